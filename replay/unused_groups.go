package replay

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// reviewSources warns of the settings that mean nothing, given where the nodes come from.
// It comes before the assumptions, which may take a group away.
func (l *loader) reviewSources() error {
	l.reviewWindow()
	for i := range l.written.Groups {
		l.reviewReading(i)
		l.reviewGenerated(i)
		l.reviewPicking(i)
		l.reviewLog(i)
		l.reviewCopies(i)
	}
	return nil
}

// reviewReading passes over the options that have no line, since flags are laid over every group.
func (l *loader) reviewReading(group int) {
	if l.sourceOf[group] != nil {
		return
	}
	options := settings.Flatten(&l.written.Groups[group].Options)
	for _, key := range slices.Sorted(maps.Keys(options)) {
		if path := keyPath("groups", group, key); l.lineOf(path) > 0 {
			l.unused(path, "the group has no trace to read")
		}
	}
}

func (l *loader) reviewGenerated(group int) {
	m := l.Groups[group].Generate
	if m == nil {
		return
	}
	table := keyPath("groups", group, "generate")
	if m.Model != "direction" {
		l.unusedIn(table, `only the model "direction" turns at set times`, "turn")
	}
	if m.Model != "streets" && m.Model != "routes" {
		l.unusedIn(table, `only the models "streets" and "routes" have streets`, "block")
	}
	if geo.Seconds(m.Duration.Seconds()) != l.span {
		l.unusedIn(table, fmt.Sprintf("generated tracks last as long as the replay, %v", l.spanInWords()), "duration")
	}
}

func (l *loader) reviewPicking(group int) {
	g := &l.Groups[group]
	table := tablePath("groups", group)
	if g.Pick == 0 {
		l.unusedIn(table, "every node is kept; add pick", "pick_by")
	}

	mayGetRadios := g.Radios == nil && l.Assume != nil && len(l.Radios)+len(l.Wires) == 0
	isPlaced := g.Count > 0 && (len(g.Radios) > 0 || mayGetRadios)
	if !isPlaced {
		l.unusedIn(table, "only a group with a count and a radio is placed", "place")
	}

	s := l.sourceOf[group]
	comesAndGoes := s != nil && !s.Fixed && slices.ContainsFunc(s.Tracks, hasPosition)
	if !comesAndGoes {
		l.unusedIn(table, "only the nodes of a trace with positions come and go", "stay")
	}
}

// reviewLog is for a group whose trace is a request log, of which either the nodes or the requests may go unused.
func (l *loader) reviewLog(group int) {
	if !l.sourceOf[group].isLog() {
		return
	}
	table := tablePath("groups", group)
	becomesRequests := l.Assume != nil && len(l.Wires) == 0
	switch {
	case becomesRequests && l.hasNodesBesideLogs():
		const why = "the group's trace is a request log, whose requests are made by the nodes of the other groups"
		l.unusedIn(table, why, "pick", "part", "radios", "store", "store_bytes", "roles")
	case !becomesRequests && !l.replaysLog(l.Groups[group].Trace[0]):
		l.warn("the trace of %s is a request log, of which only the nodes are used; "+
			"to replay its requests, name it as the log of a [[requests]] table", l.groupInWords(group))
	}
}

// reviewCopies warns of a group that has the very nodes of an earlier one.
func (l *loader) reviewCopies(group int) {
	takesAll := func(g Group) bool { return g.Pick == 0 && g.Part == "" }
	s := l.sourceOf[group]
	first := slices.Index(l.sourceOf, s)
	isSecondUse := s != nil && l.moves(group) && first < group
	if isSecondUse && takesAll(l.Groups[first]) && takesAll(l.Groups[group]) {
		l.warn("%s and %s both have all the nodes of %s, so each node is there twice; remove one, or give each a part",
			l.groupInWords(first), l.groupInWords(group), s.name())
	}
}

// reviewRoles warns of a role that makes a group the default where nothing goes by default.
func (l *loader) reviewRoles() {
	asks := map[int]bool{}
	for _, node := range l.world.Nodes {
		asks[node.Group] = asks[node.Group] || node.Consumer
	}
	produces := map[int]bool{}
	for _, class := range l.world.Catalogue.Classes {
		for _, node := range slices.Concat(class.ProducerSets...) {
			produces[l.world.Nodes[node].Group] = true
		}
	}

	for i, g := range l.Groups {
		if !l.hasWrittenRoles(g) {
			continue
		}
		if g.hasRole(roleConsumer) && !asks[i] && len(l.Requests) > 0 {
			l.warn("the role consumer of %s has no effect: every [[requests]] table names other consumers", l.groupInWords(i))
		}
		if g.hasRole(roleProducer) && !produces[i] && len(l.Contents) > 0 {
			l.warn("the role producer of %s has no effect: every [[contents]] table names other producers", l.groupInWords(i))
		}
	}
}

func (l *loader) hasWrittenRoles(g Group) bool {
	for i, written := range l.written.Groups {
		if cmp.Or(written.Name, fmt.Sprint("group", i+1)) == g.Name {
			return written.Roles != nil
		}
	}
	return false
}

// reviewStores warns if the policies have nowhere to keep anything, unless the scenario says that it means that.
func (l *loader) reviewStores() {
	anySetting := slices.ContainsFunc(l.Groups, func(g Group) bool { return !g.lacksStoreSetting() })
	assumesNone := l.Assume != nil && l.Assume.Store != nil && *l.Assume.Store == 0
	if len(l.Requests) > 0 && !anySetting && !assumesNone {
		l.warn("no node has a store, so no policy can cache anything; give a group a store, or store = 0 if that is meant")
	}
}
