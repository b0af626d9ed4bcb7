package enroute_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/coordination/enroute"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// routeOf numbers its stops from 1. Each costs 1.
func routeOf(lifetimes ...time.Duration) (route []enroute.Stop) {
	for i, lifetime := range lifetimes {
		route = append(route, enroute.Stop{Node: ndncache.NodeID(i + 1), Lifetime: lifetime, Cost: 1})
	}
	return route
}

// LT takes the two longest lifetimes, and SLT the longest in each half of the route.
func ExampleSLT() {
	route := routeOf(9, 8, 7, 1, 2, 3)
	const budget = 2

	longest := enroute.LT(route, budget)
	fmt.Println(longest[0].Node, longest[1].Node)

	spread := enroute.SLT(route, budget)
	fmt.Println(spread[0].Node, spread[1].Node)
	// Output:
	// 1 2
	// 1 6
}

func TestPLTDrawsInProportion(t *testing.T) {
	const draws = 20_000
	random := rand.New(rand.NewPCG(1, 1))
	var shares [4]float64 // by node
	for range draws {
		chosen := enroute.PLT(routeOf(10, 30, 60), 1, random)
		shares[chosen[0].Node] += 1.0 / draws
	}
	for node, want := range []float64{0, 0.1, 0.3, 0.6} {
		fixture.Near(t, "share", shares[node], want, 0.01)
	}
}

const latestReturn = 10

// The stops are on a line, with the source at 0. The user returns at a whole time from 1 to 10, anywhere.
func expectedHops(chosen []enroute.Stop, places []ndncache.NodeID) (mean float64) {
	for at := range time.Duration(latestReturn) {
		for _, place := range places {
			nearest := float64(place)
			for _, s := range chosen {
				if s.Lifetime > at {
					nearest = min(nearest, math.Abs(float64(s.Node)-float64(place)))
				}
			}
			mean += nearest / latestReturn / float64(len(places))
		}
	}
	return mean
}

// fewestHops tries every set of stops.
func fewestHops(route []enroute.Stop, budget float64, places []ndncache.NodeID) float64 {
	fewest := math.Inf(1)
	for set := range 1 << len(route) {
		var stops []enroute.Stop
		for i, s := range route {
			if set&(1<<i) != 0 {
				stops = append(stops, s)
			}
		}
		if costOf(stops) <= budget {
			fewest = min(fewest, expectedHops(stops, places))
		}
	}
	return fewest
}

func costOf(stops []enroute.Stop) (sum float64) {
	for _, s := range stops {
		sum += s.Cost
	}
	return sum
}

func hasRepeats(stops []enroute.Stop) bool {
	for i, s := range stops {
		if slices.Contains(stops[:i], s) {
			return true
		}
	}
	return false
}

func TestBudgetsHoldAndTheOptimumIsTheBest(t *testing.T) {
	back := enroute.Return{
		Places: []ndncache.NodeID{0, 2, 3, 5, 8, 9},
		Hops:   func(a, b ndncache.NodeID) int { return int(max(a, b) - min(a, b)) },
		Within: func(d time.Duration) float64 { return float64(d) / latestReturn },
	}
	random := rand.New(rand.NewPCG(2, 2))

	for range 300 {
		route := routeOf(make([]time.Duration, random.IntN(8))...)
		budget := float64(random.IntN(24)) / 4
		for i := range route {
			route[i].Lifetime = time.Duration(random.IntN(latestReturn + 1))
			route[i].Cost = float64(1+random.IntN(8)) / 4
		}

		fewest := fewestHops(route, budget, back.Places)
		optimal, hops, err := enroute.Optimal(route, budget, back)
		fixture.Check(t, err)
		fixture.Near(t, "the figure given", hops, fewest, 1e-9)
		fixture.Near(t, "the set given", expectedHops(optimal, back.Places), fewest, 1e-9)

		checkChoice := func(strategy string, chosen []enroute.Stop) {
			if costOf(chosen) > budget || hasRepeats(chosen) {
				t.Fatalf("%s chooses %v within %v", strategy, chosen, budget)
			}
		}
		checkChoice("Optimal", optimal)
		checkChoice("LT", enroute.LT(route, budget))
		checkChoice("SLT", enroute.SLT(route, budget))
		checkChoice("PLT", enroute.PLT(route, budget, random))
		checkChoice("Random", enroute.Random(route, budget, random))
	}

	long := routeOf(make([]time.Duration, 40)...)
	_, _, err := enroute.Optimal(long, 20, back)
	fixture.Equal(t, "a long route", errors.Is(err, enroute.ErrTooManySets), true)
}
