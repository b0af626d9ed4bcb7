package replay

import (
	"iter"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// routers returns the nodes of a group that is a wired network.
func (l *loader) routers(group int, _ []geo.Track) ([]geo.Track, error) {
	g := &l.Groups[group]
	if g.Pick > 0 || g.Part != "" || len(g.Radios) > 0 {
		return nil, settings.Errorf(keyPath("groups", group, "name"),
			"the routers of a topology come whole and have no places; remove pick, part and radios")
	}
	load := l.readTopology
	if g.TransitStub != nil {
		load = l.drawTransitStub
	}
	topology, err := load(g)
	if err != nil {
		return nil, within(tablePath("groups", group), err)
	}
	l.topologies[group] = topology
	return numbered(len(topology)), nil
}

func (l *loader) readTopology(g *Group) (graph.Graph, error) {
	topology, err := graph.ReadAlt(l.ctx, g.Topology)
	if err != nil {
		return nil, settings.Errorf("topology", "%v", err)
	}
	return topology, nil
}

func (l *loader) drawTransitStub(g *Group) (graph.Graph, error) {
	s := *g.TransitStub
	if err := settings.Complete(&s); err != nil {
		return nil, settings.Errorf("transit_stub", "%v", err)
	}
	topology, err := graph.TransitStub(s).Generate(l.ctx)
	if err != nil {
		return nil, settings.Errorf("transit_stub", "%v", err)
	}
	return topology, nil
}

// followsTopology reports whether wires are those of their group's own topology, if it has one.
func (w *Wires) followsTopology() bool { return w.To == "" && w.Pattern == "" }

// wireTopologies gives the usual wires to each topology that the scenario sets none for.
func (l *loader) wireTopologies() error {
	for i, g := range l.Groups {
		isItsOwn := func(w Wires) bool { return w.From == g.Name && w.followsTopology() }
		if l.topologies[i] != nil && !slices.ContainsFunc(l.Wires, isItsOwn) {
			l.Wires = append(l.Wires, Wires{From: g.Name})
		}
	}
	return l.complete()
}

func edgesOf(topology graph.Graph, nodes []int32) iter.Seq2[int32, int32] {
	return func(yield func(int32, int32) bool) {
		for a, neighbours := range topology {
			for _, b := range neighbours {
				if !yield(nodes[a], nodes[b]) {
					return
				}
			}
		}
	}
}
