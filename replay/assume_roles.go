package replay

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// groupsThat returns the indexes of the groups of which something holds.
func (l *loader) groupsThat(holds func(*Group) bool) []int {
	var groups []int
	for i := range l.Groups {
		if holds(&l.Groups[i]) {
			groups = append(groups, i)
		}
	}
	return groups
}

func (l *loader) allGroups() []int { return l.groupsThat(func(*Group) bool { return true }) }

func (l *loader) movingGroups() []int {
	return slices.DeleteFunc(l.allGroups(), func(group int) bool { return !l.moves(group) })
}

func (l *loader) groupsWithRole(role string) []int {
	return l.groupsThat(func(g *Group) bool { return g.hasRole(role) })
}

// groupInWords names a group in a message, before as well as after the nameless ones get their names.
func (l *loader) groupInWords(group int) string {
	if name := l.Groups[group].Name; name != "" {
		return fmt.Sprintf("%.60q", name)
	}
	return "group " + strconv.Itoa(group+1)
}

func (l *loader) groupsInWords(groups []int) string {
	return strings.Join(namesOf(groups, l.groupInWords), " and ")
}

// eachNodeOf is the subject of a sentence about some groups.
func (l *loader) eachNodeOf(groups []int) string {
	if len(groups) == len(l.Groups) {
		return "each node"
	}
	return "each node of " + l.groupsInWords(groups)
}

func (g *Group) onlyProduces() bool {
	return g.hasRole(roleProducer) && !g.hasRole(roleConsumer) && !g.hasRole(roleStation)
}

// assumeRoles makes consumers of some groups, but stations of those that stand beside others that move.
func (l *loader) assumeRoles(groups []int) {
	anyMove := slices.ContainsFunc(l.allGroups(), l.moves)
	for _, i := range groups {
		role := roleConsumer
		if anyMove && !l.moves(i) {
			role = roleStation
		}
		l.Groups[i].Roles = []string{role}
	}
}

// assumeConsumers has the vehicles ask, or all nodes if none moves, where the roles leave nobody to.
func (l *loader) assumeConsumers() {
	namesNobody := func(r Requests) bool { return len(r.Consumers) == 0 }
	needsRole := len(l.Requests) == 0 || slices.ContainsFunc(l.Requests, namesNobody)
	if !needsRole || len(l.groupsWithRole(roleConsumer)) > 0 {
		return
	}
	askers := l.movingGroups()
	if len(askers) == 0 {
		askers = l.allGroups()
	}
	l.addRole(askers, roleConsumer)
	l.assume("no group has the role consumer, so %s is one", l.eachNodeOf(askers))
}

// hasProducers reports whether every class of contents has some, by name or by their role.
func (l *loader) hasProducers() bool {
	namesNobody := func(c Contents) bool { return len(c.Producers) == 0 && !c.isLive() }
	needsRole := len(l.Contents) == 0 || slices.ContainsFunc(l.Contents, namesNobody)
	return !needsRole || len(l.groupsWithRole(roleProducer)) > 0
}

// assumePeersProduce has the groups that were given no roles produce or, if there are none, all.
func (l *loader) assumePeersProduce(withoutRoles []int) {
	producers := withoutRoles
	if len(producers) == 0 {
		producers = l.allGroups()
	}
	l.addRole(producers, roleProducer)
	l.assume("there are no roadside units, so %s produces a share of the contents", l.eachNodeOf(producers))
}

func (l *loader) addRole(groups []int, role string) {
	for _, i := range groups {
		l.Groups[i].Roles = append(slices.Clip(l.Groups[i].Roles), role)
	}
}
