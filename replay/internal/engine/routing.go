package engine

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Routing finds shortest paths over the wires. All the runs of a replay share it.
type Routing struct {
	graph    graph.Graph
	stations []int32
	trees    []tree // by root, each made at its first use
}

// A tree holds the shortest paths from every node to one root.
type tree struct {
	once sync.Once
	hops []int32
	// next is each node's neighbour towards the root, and stationBeyond whether
	// a station's path passes through the node.
	next          []int32
	stationBeyond []bool
}

// NewRouting prepares routing over the graph of a world's wires.
func NewRouting(wired graph.Graph, nodes []Node) *Routing {
	r := &Routing{graph: wired}
	for i := range nodes {
		if len(wired[i]) > 0 && r.trees == nil {
			r.trees = make([]tree, len(nodes))
		}
		if len(wired[i]) > 0 && nodes[i].Station {
			r.stations = append(r.stations, int32(i))
		}
	}
	return r
}

// Wired returns the nodes that a node has a wire to.
func (r *Routing) Wired(node int32) []int32 { return r.graph[node] }

func (r *Routing) wired(node int32) bool {
	return uint32(node) < uint32(len(r.graph)) && len(r.graph[node]) > 0
}

func (r *Routing) tree(root int32) *tree {
	t := &r.trees[root]
	t.once.Do(func() {
		var reached []int32
		t.hops, reached = r.graph.Distances(root)
		t.next, t.stationBeyond = r.graph.Towards(t.hops), make([]bool, len(r.graph))
		for _, station := range r.stations {
			t.stationBeyond[station] = true
		}
		for _, node := range slices.Backward(reached[1:]) {
			t.stationBeyond[t.next[node]] = t.stationBeyond[t.next[node]] || t.stationBeyond[node]
		}
	})
	return t
}

// hops returns the length of the wired path between two nodes, if there is one.
func (r *Routing) hops(from, to int32) (int, bool) {
	if !r.wired(from) || !r.wired(to) {
		return 0, from == to
	}
	hops := r.tree(to).hops[from]
	return int(hops), hops != graph.Unreachable
}

// nearest returns the node among some others that the fewest wires lead to.
func (r *Routing) nearest(from int32, among []int32) (nearest int32, found bool) {
	least := math.MaxInt
	for _, node := range among {
		if hops, reachable := r.hops(from, node); reachable && hops > 0 && hops < least {
			nearest, least, found = node, hops, true
		}
	}
	return nearest, found
}

// wireTowards returns the node's face on the shortest wired path to another.
func (n *node) wireTowards(to int32) (forward.Face, bool) {
	if hops, reachable := n.run.Routing.hops(n.index(), to); !reachable || hops == 0 {
		return forward.Face{}, false
	}
	next := ndncache.NodeID(n.run.Routing.tree(to).next[n.index()])
	return n.faces[slices.IndexFunc(n.faces, func(f forward.Face) bool { return f.Kind == forward.Wire && f.Peer == next })], true
}

// route follows an Interest's forwarding hint or, if the scenario says so, the shortest path to a producer.
func (n *node) route(in *ndncache.Interest, b baggage) (forward.Face, bool) {
	if to, hinted := in.Tags.Get(ndncache.Toward); hinted && to <= math.MaxInt32 {
		if face, found := n.wireTowards(int32(to)); found {
			return face, true
		}
	}
	if r := n.run; r.ShortestPaths {
		if producer, found := r.Routing.nearest(n.index(), r.Catalogue.Contents[b.content].Producers); found {
			return n.wireTowards(producer)
		}
	}
	return forward.Face{}, false
}

// A cell is the station that serves a device, as of some second.
type cell struct {
	station int32
	until   ndncache.Time
}

// serving returns the nearest station in reach of the node's cellular link.
func (n *node) serving(now ndncache.Time) (station int32, found bool) {
	if n.cellular == nil || n.spec.Station {
		return 0, false
	}
	if now >= n.cell.until {
		n.cell = cell{-1, now.Add(time.Second)}
		here, least := n.place(now), geo.Metres(math.Inf(1))
		for _, c := range n.cellular.neighbours.Of(now, n.index()) {
			if distance := here.Distance(n.run.nodes[c.Peer].place(now)); distance < least {
				n.cell, least = cell{c.Peer, min(c.Down, now.Add(time.Second))}, distance
			}
		}
	}
	return n.cell.station, n.cell.station >= 0
}

func (n *node) place(at ndncache.Time) geo.Point {
	place, _, _ := n.spec.Track.At(geo.Seconds(min(at, n.run.Duration).Seconds()))
	return place
}
