// Package graph measures wired networks.
package graph

import "slices"

// A Graph lists the neighbours of each node.
type Graph [][]int32

// Join adds an edge.
func (g Graph) Join(a, b int32) { g[a], g[b] = append(g[a], b), append(g[b], a) }

// Unreachable is the distance between nodes with no path.
const Unreachable = -1

// Distances returns the hops from a node to each other, and the nodes reached, the nearest first.
func (g Graph) Distances(from int32) (hops, reached []int32) {
	hops, reached = slices.Repeat([]int32{Unreachable}, len(g)), []int32{from}
	hops[from] = 0
	for i := 0; i < len(reached); i++ {
		for _, next := range g[reached[i]] {
			if hops[next] == Unreachable {
				hops[next], reached = hops[reached[i]]+1, append(reached, next)
			}
		}
	}
	return hops, reached
}

// Towards returns, given the distances from a root, each node's first neighbour that is nearer to it.
func (g Graph) Towards(hops []int32) []int32 {
	next := slices.Repeat([]int32{Unreachable}, len(g))
	for node, neighbours := range g {
		if i := slices.IndexFunc(neighbours, func(n int32) bool { return hops[n] == hops[node]-1 }); i >= 0 {
			next[node] = neighbours[i]
		}
	}
	return next
}

// Betweenness returns, for each node, the number of pairs of other nodes whose
// shortest paths pass through it, each pair shared among its paths (Brandes 2001).
func (g Graph) Betweenness() []float64 {
	centrality, paths, owed := make([]float64, len(g)), make([]float64, len(g)), make([]float64, len(g))
	for from := range int32(len(g)) {
		if len(g[from]) == 0 {
			continue
		}
		hops, reached := g.Distances(from)
		paths[from], owed[from] = 1, 0
		for _, node := range reached[1:] {
			paths[node], owed[node] = 0, 0
			for _, before := range g[node] {
				if hops[before] == hops[node]-1 {
					paths[node] += paths[before]
				}
			}
		}
		for _, node := range slices.Backward(reached[1:]) {
			centrality[node] += owed[node] / 2
			for _, before := range g[node] {
				if hops[before] == hops[node]-1 {
					owed[before] += paths[before] / paths[node] * (1 + owed[node])
				}
			}
		}
	}
	return centrality
}
