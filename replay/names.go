package replay

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

// The roles of a [Group].
const (
	roleConsumer = "consumer"
	roleProducer = "producer"
	roleStation  = "station"
	roleLeaf     = "leaf"
)

func (g *Group) hasRole(role string) bool { return slices.Contains(g.Roles, role) }

// tablePath returns the path of the i-th table in a list.
func tablePath(list string, i int) string { return settings.Join(list, strconv.Itoa(i)) }

// keyPath returns the path of a key of the i-th table in a list.
func keyPath(list string, i int, key string) string { return settings.Join(tablePath(list, i), key) }

// within puts the path of a table before that of a faulty setting. Other errors stay as they are.
func within(table string, err error) error {
	fault, isSetting := errors.AsType[*settings.Error](err)
	if !isSetting {
		return err
	}
	return &settings.Error{Path: settings.Join(table, fault.Path), Problem: fault.Problem}
}

// giveNames names the groups and radios that have no name, and checks that all names differ.
func (l *loader) giveNames() error {
	for i := range l.Groups {
		if g := &l.Groups[i]; g.Name == "" {
			g.Name = fmt.Sprint("group", i+1)
		}
	}
	for i := range l.Radios {
		if r := &l.Radios[i]; r.Name == "" {
			r.Name = r.Standard
		}
	}

	if err := checkDistinct("groups", l.groupNames()); err != nil {
		return err
	}
	if err := checkDistinct("radios", l.radioNames()); err != nil {
		return err
	}
	return checkDistinct("contents", l.classNames())
}

func checkDistinct(list string, names []string) error {
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return settings.Errorf(keyPath(list, i, "name"), "two [[%s]] are called %.60q; give each its own name", list, name)
		}
	}
	return nil
}

func namesOf[T any](items []T, nameOf func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = nameOf(item)
	}
	return names
}

func (l *loader) groupNames() []string {
	return namesOf(l.Groups, func(g Group) string { return g.Name })
}

func (l *loader) radioNames() []string {
	return namesOf(l.Radios, func(r Radio) string { return r.Name })
}

func (l *loader) classNames() []string {
	return namesOf(l.Contents, func(c Contents) string { return c.Name })
}

// lookUp finds the name given by the setting at a path. An empty name finds the only one, if there is only one.
func lookUp(at, what, name string, names []string) (int, error) {
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	switch {
	case len(names) == 0:
		plural := strings.TrimSuffix(what, "s") + "s"
		return 0, settings.Errorf(at, "the scenario has no %s; add a [[%s]] table", what, plural)
	case name != "":
		return 0, settings.Errorf(at, "%.60q names no %s; %s", name, what, suggest.Remedy(name, names))
	case len(names) > 1:
		return 0, settings.Errorf(at, "is missing; %s", suggest.Choice(names))
	}
	return 0, nil
}

func (l *loader) radioCalled(at, name string) (int, error) {
	return lookUp(at, "radio", name, l.radioNames())
}

// nodesCalled returns the nodes of a group, or the one called "group/id".
func (l *loader) nodesCalled(at, name string) ([]int32, error) {
	owner, _, mayBeNode := strings.Cut(name, "/")
	if mayBeNode {
		node := slices.IndexFunc(l.world.Nodes, func(n engine.Node) bool { return n.Name == name })
		if node >= 0 {
			return []int32{int32(node)}, nil
		}
	}
	group, err := lookUp(at, "group", name, l.groupNames())
	switch {
	case err == nil:
		return l.members[group], nil
	case mayBeNode:
		return nil, l.noSuchNode(at, owner, name)
	}
	return nil, err
}

// noSuchNode says which half of a "group/id" is wrong.
func (l *loader) noSuchNode(at, owner, name string) error {
	group, err := lookUp(at, "group", owner, l.groupNames())
	if err != nil {
		return err
	}
	members := namesOf(l.members[group], func(node int32) string { return l.world.Nodes[node].Name })
	_, err = lookUp(at, "node", name, members)
	return err
}

// nodesIn returns the nodes named, or if none are, those that have the role.
func (l *loader) nodesIn(at string, names []string, role string) ([]int32, error) {
	var nodes []int32
	for _, name := range names {
		named, err := l.nodesCalled(at, name)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, named...)
	}
	if len(names) == 0 {
		nodes = l.nodesWithRole(role)
	}
	if len(nodes) == 0 {
		return nil, l.noneWithRole(at, role)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes), nil
}

func (l *loader) noneWithRole(at, role string) error {
	if l.Assume != nil {
		return settings.Errorf(at, "there are none, and no roles are assumed in a scenario "+
			"that has its own [[radios]] or [[wires]]; give a group the role %q", role)
	}
	return settings.Errorf(at, "there are none; name groups here, or give one the role %q", role)
}

func (l *loader) nodesWithRole(role string) []int32 {
	var nodes []int32
	for i := range l.Groups {
		if l.Groups[i].hasRole(role) {
			nodes = append(nodes, l.members[i]...)
		}
	}
	return nodes
}
