package bounds

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func covered(options []Option) int {
	requests := map[int32]bool{}
	for _, o := range options {
		for _, request := range o.Covers {
			requests[request] = true
		}
	}
	return len(requests)
}

func fits(options []Option, room []int) bool {
	left := slices.Clone(room)
	for _, o := range options {
		left[o.Node] -= o.Cost
	}
	return slices.Min(left) >= 0
}

func TestGreedyAgainstExhaustiveSearch(t *testing.T) {
	const nodes, contents, each = 3, 4, 6
	random, sumGreedy, sumBest := rand.New(rand.NewPCG(1, 1)), 0, 0
	for range 200 {
		room := []int{1, 1 + random.IntN(2), random.IntN(3)}
		var options, copies []Option
		for i := range int32(nodes * contents) {
			o := Option{Node: i % nodes, Content: i / nodes, Cost: 1}
			for range random.IntN(each) {
				o.Covers = append(o.Covers, o.Content*each+random.Int32N(each))
			}
			options = append(options, o)
			o.Covers = slices.Clone(o.Covers)
			copies = append(copies, o)
		}
		best := 0
		for set := range 1 << len(options) {
			if subset := slices.DeleteFunc(slices.Clone(options), func(o Option) bool { return set>>(o.Content*nodes+o.Node)&1 == 0 }); fits(subset, room) {
				best = max(best, covered(subset))
			}
		}
		chosen := (&Problem{copies, slices.Clone(room), make([]bool, contents*each)}).Greedy()
		if got := covered(chosen); !fits(chosen, room) || got > best || 2*got < best {
			t.Fatalf("greedy covers %d with %v, and the best is %d", got, chosen, best)
		}
		sumGreedy, sumBest = sumGreedy+covered(chosen), sumBest+best
	}
	fixture.Near(t, "greedy over best, on average", float64(sumGreedy)/float64(sumBest), 1, 0.05)
}
