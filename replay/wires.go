package replay

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

const maxWires = 2_000_000

func (l *loader) addWires() error {
	joined := map[[2]int32]bool{}
	if err := l.wireTopologies(); err != nil {
		return err
	}
	for i, w := range l.Wires {
		pairs, err := l.pairsOf(i)
		if err != nil {
			return err
		}
		name := cmp.Or(w.Name, "wires")
		if !slices.Contains(l.world.Links, name) {
			l.world.Links = append(l.world.Links, name)
		}
		wire := engine.Wire{Link: slices.Index(l.world.Links, name), WireSettings: link.WireSettings{Mbps: w.Mbps, Delay: *w.Delay, Queue: w.Queue}}
		for a, b := range pairs {
			if pair := [2]int32{min(a, b), max(a, b)}; a != b && !joined[pair] {
				joined[pair], wire.A, wire.B = true, a, b
				l.world.Wires = append(l.world.Wires, wire)
			}
			if len(l.world.Wires) > maxWires {
				return settings.Errorf(path("wires", i, "pattern"), "there are over %d wires, the limit; use fewer", maxWires)
			}
		}
	}
	return nil
}

func (l *loader) pairsOf(i int) (iter.Seq2[int32, int32], error) {
	w := l.Wires[i]
	from, err := l.nodesCalled(path("wires", i, "from"), w.From)
	if err != nil {
		return nil, err
	}
	to, err := l.nodesCalled(path("wires", i, "to"), cmp.Or(w.To, w.From))
	if err != nil {
		return nil, err
	}
	pattern := cmp.Or(w.Pattern, map[bool]string{true: "line", false: "spread"}[w.To == ""])
	if topology := l.topologies[l.world.Nodes[from[0]].Group]; w.To == "" && w.Pattern == "" && len(topology) == len(from) {
		return edgesOf(topology, from), nil
	}
	if pattern != "all" && (pattern == "spread" || pattern == "attach") != (w.To != "") {
		return nil, settings.Errorf(path("wires", i, "pattern"), `"spread" and "attach" join from and to; "line", "ring" and "tree" stay within from`)
	}
	if pattern == "spread" {
		if from, to = l.westToEast(from), l.westToEast(to); len(from) < len(to) {
			from, to = to, from
		}
	}
	return func(yield func(int32, int32) bool) {
		for j, a := range from {
			partners := to
			switch pattern {
			case "spread":
				partners = to[j*len(to)/len(from):][:1]
			case "attach":
				partners = to[(2*j+1)*len(to)/(2*len(from)):][:1]
			case "line":
				partners = to[max(0, j-1):j]
			case "ring":
				partners = to[(j+1)%len(to):][:1]
			case "tree":
				partners = to[(j-1)/2:][:1]
			}
			for _, b := range partners {
				if !yield(a, b) {
					return
				}
			}
		}
	}, nil
}

func (l *loader) westToEast(nodes []int32) []int32 {
	east := func(node int32) float64 {
		place, _, _ := l.world.Nodes[node].Track.At(0)
		return place.X
	}
	return slices.SortedStableFunc(slices.Values(nodes), func(a, b int32) int { return cmp.Compare(east(a), east(b)) })
}

func wiredGraph(w *engine.World) graph.Graph {
	g := make(graph.Graph, len(w.Nodes))
	for _, wire := range w.Wires {
		g.Join(wire.A, wire.B)
	}
	return g
}
