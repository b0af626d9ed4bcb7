package graph

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/ndnroam/ndnroam/internal/progress"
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

const (
	// The work of measuring a network grows as its nodes squared, so large ones get fewer draws.
	mostDraws = 20_000
	mostWork  = 200_000_000

	meanDistanceTolerance = 0.05
	randomStream          = 0x7a
)

// Generate draws networks until one has the figures asked for. The transit nodes come first.
func (t TransitStub) Generate(ctx context.Context) (Graph, error) {
	random := rand.New(rand.NewPCG(t.Seed, randomStream))
	nodes := t.nodes()
	if max(t.MeanDistance, float64(t.Diameter), float64(t.MaxDegree)) >= float64(nodes) {
		return nil, fmt.Errorf("mean_distance, diameter and max_degree must be below the %d nodes; lower them", nodes)
	}
	show, end := progress.Begin(ctx, "drawing networks")
	defer end()

	draws := min(mostDraws, 1+mostWork/(nodes*nodes))
	for i := range draws {
		ofDraw := progress.Part(show, float64(i)/float64(draws), float64(i+1)/float64(draws))
		g := t.draw(random, progress.Part(ofDraw, 0, t.shareOfDrawing()))
		if t.fits(g, progress.Part(ofDraw, t.shareOfDrawing(), 1)) || ctx.Err() != nil {
			return g, ctx.Err()
		}
	}
	return nil, fmt.Errorf("none of %d networks had the mean_distance, diameter and max_degree asked for; "+
		"change or remove them", draws)
}

func (t TransitStub) nodes() int { return t.Transit * (1 + t.StubNodes) }

func (t TransitStub) needsDistances() bool { return t.MeanDistance > 0 || t.Diameter > 0 }

// shareOfDrawing is of the time for one network. An edge is drawn among a stub's nodes, and distances among all.
func (t TransitStub) shareOfDrawing() float64 {
	if !t.needsDistances() {
		return 1
	}
	const edgesPerDraw = 6 // that can be followed in the time
	return edgesPerDraw / float64(edgesPerDraw+t.Transit)
}

func (t TransitStub) draw(random *rand.Rand, show func(share float64)) Graph {
	g := make(Graph, t.nodes())
	g.addDomain(random, 0, t.Transit, t.Degree)
	for transit := range t.Transit {
		firstInStub := t.Transit + transit*t.StubNodes
		g.addDomain(random, firstInStub, t.StubNodes, t.Degree)
		gateway := firstInStub + random.IntN(t.StubNodes)
		g.Join(int32(transit), int32(gateway))
		show(float64(transit+1) / float64(t.Transit))
	}
	return g
}

// fits measures the distances only if it must, since they cost the most.
func (t TransitStub) fits(g Graph, show func(share float64)) bool {
	if t.MaxDegree > 0 && g.maxDegree() != t.MaxDegree {
		return false
	}
	if !t.needsDistances() {
		return true
	}
	f := g.figures(show)
	distanceFits := t.MeanDistance == 0 || math.Abs(t.MeanDistance-f.MeanDistance) <= meanDistanceTolerance
	diameterFits := t.Diameter == 0 || t.Diameter == f.Diameter
	return distanceFits && diameterFits
}

// A domain is the core or one stub: some nodes in a row, scattered over a unit square.
type domain struct {
	graph  Graph
	first  int
	places []complex128 // counted from first
	random *rand.Rand
}

// addDomain joins some nodes by a spanning tree, and then by further edges until they have the mean degree.
func (g Graph) addDomain(random *rand.Rand, first, count int, degree float64) {
	d := domain{graph: g, first: first, places: make([]complex128, count), random: random}
	for i := range d.places {
		d.places[i] = complex(random.Float64(), random.Float64())
	}

	for node := 1; node < count; node++ {
		d.link(node, node)
	}

	wanted := int(math.Round(degree * float64(count) / 2))
	possible := count * (count - 1) / 2
	edges := count - 1
	for edges < min(wanted, possible) {
		linked := d.link(random.IntN(count), count)
		if linked {
			edges++
		}
	}
}

// link joins a node to one of the first so many, and reports whether any was free.
// As in Waxman's model, the chance of an edge falls with its length.
func (d *domain) link(node, among int) bool {
	const reach = 0.06
	const none = -1
	neighbours := d.graph[d.first+node]

	// Of exponential waits, each is the shortest in proportion to its rate.
	chosen := none
	shortest := math.Inf(1)
	for other := range among {
		length := cmplx.Abs(d.places[node] - d.places[other])
		wait := d.random.ExpFloat64() * math.Exp(length/reach)
		if wait < shortest && other != node && !slices.Contains(neighbours, int32(d.first+other)) {
			chosen = other
			shortest = wait
		}
	}

	if chosen == none {
		return false
	}
	d.graph.Join(int32(d.first+node), int32(d.first+chosen))
	return true
}
