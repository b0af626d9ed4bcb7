// Package graph measures wired networks.
package graph

import "slices"

// A Graph lists the neighbours of each node.
type Graph [][]int32

// Join adds an edge.
func (g Graph) Join(a, b int32) {
	g[a] = append(g[a], b)
	g[b] = append(g[b], a)
}

// Unreachable is the distance between nodes with no path.
const Unreachable = -1

// Distances returns the hops from a node to each other, and the nodes reached, the nearest first.
func (g Graph) Distances(from int32) (hops, reached []int32) {
	hops = slices.Repeat([]int32{Unreachable}, len(g))
	hops[from] = 0
	reached = []int32{from}

	// A breadth-first search, whose queue is reached.
	for i := 0; i < len(reached); i++ {
		node := reached[i]
		for _, next := range g[node] {
			if hops[next] == Unreachable {
				hops[next] = hops[node] + 1
				reached = append(reached, next)
			}
		}
	}
	return hops, reached
}

// Towards returns, given the distances from a root, each node's first neighbour that is nearer to it.
func (g Graph) Towards(hops []int32) []int32 {
	next := slices.Repeat([]int32{Unreachable}, len(g))
	for node, neighbours := range g {
		isNearer := func(neighbour int32) bool { return hops[neighbour] == hops[node]-1 }
		if i := slices.IndexFunc(neighbours, isNearer); i >= 0 {
			next[node] = neighbours[i]
		}
	}
	return next
}

// Betweenness returns, for each node, the number of pairs of other nodes whose
// shortest paths pass through it, each pair shared among its paths (Brandes 2001).
func (g Graph) Betweenness() []float64 { return g.BetweennessShown(func(float64) {}) }

// BetweennessShown is Betweenness, and tells show the share done.
func (g Graph) BetweennessShown(show func(share float64)) []float64 {
	centrality := make([]float64, len(g))
	paths := make([]float64, len(g))      // the number of shortest ones from the source
	dependency := make([]float64, len(g)) // of the source on each node
	for source := range int32(len(g)) {
		if len(g[source]) == 0 {
			continue
		}
		show(float64(source) / float64(len(g)))
		hops, reached := g.Distances(source)
		others := reached[1:]

		// Count the paths outwards.
		paths[source] = 1
		dependency[source] = 0
		for _, node := range others {
			paths[node] = 0
			dependency[node] = 0
			for _, before := range g[node] {
				if hops[before] == hops[node]-1 {
					paths[node] += paths[before]
				}
			}
		}

		// Gather the dependencies inwards. Each pair is met from both its ends.
		for _, node := range slices.Backward(others) {
			centrality[node] += dependency[node] / 2
			for _, before := range g[node] {
				if hops[before] == hops[node]-1 {
					dependency[before] += paths[before] / paths[node] * (1 + dependency[node])
				}
			}
		}
	}
	return centrality
}

// Figures are those by which papers describe a graph.
type Figures struct {
	MeanDistance, MeanDegree float64
	Diameter, MaxDegree      int
}

// Figures measures a connected graph.
func (g Graph) Figures() Figures { return g.figures(func(float64) {}) }

func (g Graph) figures(show func(share float64)) Figures {
	nodes := float64(len(g))
	orderedPairs := nodes * max(1, nodes-1)
	f := Figures{MaxDegree: g.maxDegree()}
	for from, neighbours := range g {
		show(float64(from) / nodes)
		f.MeanDegree += float64(len(neighbours)) / nodes
		hops, _ := g.Distances(int32(from))
		for _, distance := range hops {
			f.MeanDistance += float64(distance) / orderedPairs
			f.Diameter = max(f.Diameter, int(distance))
		}
	}
	return f
}

func (g Graph) maxDegree() (degree int) {
	for _, neighbours := range g {
		degree = max(degree, len(neighbours))
	}
	return degree
}
