package bounds

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func covered(options []option) int {
	requests := map[int32]bool{}
	for _, o := range options {
		for _, request := range o.covers {
			requests[request] = true
		}
	}
	return len(requests)
}

func fits(options []option, room []int) bool {
	left := slices.Clone(room)
	for _, o := range options {
		left[o.node] -= o.cost
	}
	return slices.Min(left) >= 0
}

// drawProblem has an option for each of four contents at each of three nodes.
func drawProblem(random *rand.Rand) *problem {
	const nodes, contents, requestsEach = 3, 4, 6
	p := &problem{
		room:    []int{1, 1 + random.IntN(2), random.IntN(3)},
		covered: make([]bool, contents*requestsEach),
	}
	for i := range int32(nodes * contents) {
		o := option{placement: placement{node: i % nodes, item: i / nodes}, cost: 1}
		for range random.IntN(requestsEach) {
			o.covers = append(o.covers, o.item*requestsEach+random.Int32N(requestsEach))
		}
		p.add(o)
	}
	return p
}

// mostCovered tries every set of options.
func mostCovered(p *problem) (most int) {
	for set := range 1 << p.options.Len() {
		var subset []option
		for i := range p.options.Issued() {
			if set>>i&1 == 1 {
				subset = append(subset, *p.options.At(i))
			}
		}
		if fits(subset, p.room) {
			most = max(most, covered(subset))
		}
	}
	return most
}

func TestGreedyAgainstExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var sumGreedy, sumBest int
	for range 200 {
		p := drawProblem(random)
		best := mostCovered(p)
		room := slices.Clone(p.room)
		chosen := p.greedy()
		got := covered(chosen)
		if !fits(chosen, room) || got > best || 2*got < best {
			t.Fatalf("greedy covers %d with %v, and the best is %d", got, chosen, best)
		}
		sumGreedy += got
		sumBest += best
	}
	fixture.Near(t, "greedy over best, on average", float64(sumGreedy)/float64(sumBest), 1, 0.05)
}
