package graph

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// A TransitStub describes a network of a connected core, each of whose nodes
// has one edge to a stub network of its own (Calvert, Doar and Zegura 1997).
type TransitStub struct {
	Transit, StubNodes int
	Degree             float64
	// The figures to meet. Each may be 0.
	MeanDistance        float64
	Diameter, MaxDegree int
	Seed                uint64
}

// Figures are those by which papers describe a graph.
type Figures struct {
	MeanDistance, MeanDegree float64
	Diameter, MaxDegree      int
}

// Figures measures a connected graph.
func (g Graph) Figures() (f Figures) {
	n := float64(len(g))
	for from, neighbours := range g {
		f.MeanDegree, f.MaxDegree = f.MeanDegree+float64(len(neighbours))/n, max(f.MaxDegree, len(neighbours))
		hops, _ := g.Distances(int32(from))
		for _, distance := range hops {
			f.MeanDistance, f.Diameter = f.MeanDistance+float64(distance)/(n*max(1, n-1)), max(f.Diameter, int(distance))
		}
	}
	return f
}

// Generate draws networks until one has the figures asked for. The transit nodes come first.
func (t TransitStub) Generate(ctx context.Context) (Graph, error) {
	random, nodes := rand.New(rand.NewPCG(t.Seed, 0x7a)), t.Transit*(1+t.StubNodes)
	draws := min(20_000, 1+200_000_000/(nodes*nodes))
	for range draws {
		g := make(Graph, nodes)
		g.addDomain(random, 0, t.Transit, t.Degree)
		for i := range t.Transit {
			first := t.Transit + i*t.StubNodes
			g.addDomain(random, first, t.StubNodes, t.Degree)
			g.Join(int32(i), int32(first+random.IntN(t.StubNodes)))
		}
		if t.fits(g) || ctx.Err() != nil {
			return g, ctx.Err()
		}
	}
	return nil, fmt.Errorf("none of %d networks had the mean_distance, diameter and max_degree asked for; change or remove them", draws)
}

func (t TransitStub) fits(g Graph) bool {
	if t.MaxDegree > 0 && len(slices.MaxFunc(g, func(a, b []int32) int { return len(a) - len(b) })) != t.MaxDegree {
		return false
	}
	if t.MeanDistance == 0 && t.Diameter == 0 {
		return true
	}
	f := g.Figures()
	return math.Abs(cmp.Or(t.MeanDistance, f.MeanDistance)-f.MeanDistance) <= 0.05 && cmp.Or(t.Diameter, f.Diameter) == f.Diameter
}

// addDomain joins some nodes, scattered over a unit square, by a spanning tree
// and further edges. As in Waxman's model, the chance of an edge falls with its length.
func (g Graph) addDomain(random *rand.Rand, first, count int, degree float64) {
	const reach = 0.06
	places := make([]complex128, count)
	for i := range places {
		places[i] = complex(random.Float64(), random.Float64())
	}
	// link joins a node to one of the first so many. Of exponential waits, each is the shortest in proportion to its rate.
	link := func(a, among int) bool {
		chosen, shortest := -1, math.Inf(1)
		for b := range among {
			wait := random.ExpFloat64() * math.Exp(cmplx.Abs(places[a]-places[b])/reach)
			if wait < shortest && a != b && !slices.Contains(g[first+a], int32(first+b)) {
				chosen, shortest = b, wait
			}
		}
		if chosen >= 0 {
			g.Join(int32(first+a), int32(first+chosen))
		}
		return chosen >= 0
	}
	for node := 1; node < count; node++ {
		link(node, node)
	}
	for edges := count - 1; edges < min(int(math.Round(degree*float64(count)/2)), count*(count-1)/2); {
		if link(random.IntN(count), count) {
			edges++
		}
	}
}
