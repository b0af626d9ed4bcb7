package engine

import (
	"math"
	"slices"
	"sync"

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
	// parent is each node's neighbour towards the root.
	parent []int32
	// leadsToStation tells, by node, whether a station's path passes through it.
	leadsToStation []bool
}

// NewRouting prepares routing over the graph of a world's wires.
func NewRouting(wired graph.Graph, nodes []Node) *Routing {
	r := &Routing{graph: wired}
	for node := range int32(len(nodes)) {
		if !r.isWired(node) {
			continue
		}
		if r.trees == nil {
			r.trees = make([]tree, len(nodes))
		}
		if nodes[node].Station {
			r.stations = append(r.stations, node)
		}
	}
	return r
}

// Wired returns the nodes that a node has a wire to.
func (r *Routing) Wired(node int32) []int32 { return r.graph[node] }

// isWired takes any number, since a policy may name a node that does not exist.
func (r *Routing) isWired(node int32) bool {
	return uint32(node) < uint32(len(r.graph)) && len(r.graph[node]) > 0
}

func (r *Routing) tree(root int32) *tree {
	t := &r.trees[root]
	t.once.Do(func() { r.grow(t, root) })
	return t
}

func (r *Routing) grow(t *tree, root int32) {
	hops, nearestFirst := r.graph.Distances(root)
	t.hops = hops
	t.parent = r.graph.Towards(hops)

	t.leadsToStation = make([]bool, len(r.graph))
	for _, station := range r.stations {
		t.leadsToStation[station] = true
	}
	for _, node := range slices.Backward(nearestFirst[1:]) {
		if t.leadsToStation[node] {
			t.leadsToStation[t.parent[node]] = true
		}
	}
}

// hops returns the length of the wired path between two nodes, if there is one.
func (r *Routing) hops(from, to int32) (int, bool) {
	if !r.isWired(from) || !r.isWired(to) {
		return 0, from == to
	}
	hops := r.tree(to).hops[from]
	return int(hops), hops != graph.Unreachable
}

// nearest returns the node among some others that the fewest wires lead to.
func (r *Routing) nearest(from int32, among []int32) (nearest int32, found bool) {
	least := math.MaxInt
	for _, node := range among {
		hops, reachable := r.hops(from, node)
		if reachable && hops > 0 && hops < least {
			nearest = node
			least = hops
		}
	}
	return nearest, least < math.MaxInt
}

// wireTowards returns the node's face on the shortest wired path to another.
func (n *node) wireTowards(to int32) (forward.Face, bool) {
	routing := n.run.Routing
	if hops, reachable := routing.hops(n.index(), to); !reachable || hops == 0 {
		return forward.Face{}, false
	}
	nextHop := ndncache.NodeID(routing.tree(to).parent[n.index()])
	i := slices.IndexFunc(n.faces, func(f forward.Face) bool { return f.Kind == forward.Wire && f.Peer == nextHop })
	return n.faces[i], true
}

// route follows a last resort, an Interest's forwarding hint or, if the scenario says so, the shortest path to a producer.
func (n *node) route(in *ndncache.Interest, b baggage) (forward.Face, bool) {
	if face, found := n.routeByCellular(in, b); found {
		return face, true
	}
	if hint, hinted := in.Tags.Get(ndncache.Toward); hinted && hint <= math.MaxInt32 {
		if face, found := n.wireTowards(int32(hint)); found {
			return face, true
		}
	}
	if content := &n.run.Catalogue.Contents[b.content]; n.run.ShortestPaths && content.Site == nil {
		if producer, found := n.run.Routing.nearest(n.index(), content.Producers); found {
			return n.wireTowards(producer)
		}
	}
	return forward.Face{}, false
}
