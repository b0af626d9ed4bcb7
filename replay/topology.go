package replay

import (
	"iter"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// routers returns the nodes of a group that is a wired network.
func (l *loader) routers(i int) (tracks []geo.Track, err error) {
	g := &l.Groups[i]
	if g.Pick > 0 || g.Part != "" || len(g.Radios) > 0 {
		return nil, settings.Errorf(path("groups", i, "name"), "the routers of a topology come whole and have no places; remove pick, part and radios")
	}
	if g.TransitStub == nil {
		if l.topologies[i], err = graph.ReadAlt(l.ctx, g.Topology); err != nil {
			return nil, settings.Errorf(path("groups", i, "topology"), "%v", err)
		}
	} else {
		s := *g.TransitStub
		if err = settings.Complete(&s); err == nil {
			l.topologies[i], err = graph.TransitStub(s).Generate(l.ctx)
		}
		if err != nil {
			return nil, settings.Errorf(path("groups", i, "transit_stub"), "%v", err)
		}
	}
	for j := range l.topologies[i] {
		tracks = append(tracks, geo.Track{ID: strconv.Itoa(j)})
	}
	return tracks, nil
}

// wireTopologies gives the usual wires to each topology that the scenario sets none for.
func (l *loader) wireTopologies() error {
	for i, g := range l.Groups {
		if l.topologies[i] != nil && !slices.ContainsFunc(l.Wires, func(w Wires) bool { return w.From == g.Name && w.To == "" && w.Pattern == "" }) {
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
