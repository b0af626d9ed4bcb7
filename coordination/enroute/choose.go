// Package enroute parks a personal file on its route when its user disconnects.
//
// [LT], [SLT], [PLT], [Random] and [Optimal] choose the nodes that keep it, and
// never spend more than the budget. [New] is the policy that runs them.
//
// Source: Shinkuma, Jain and Yates, "Network caching strategies for
// intermittently connected mobile users", PIMRC 2009.
package enroute

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Stop is one node on a file's route. The source is not one: it keeps its copy anyway.
type Stop struct {
	Node ndncache.NodeID
	// Lifetime is how long the node is expected to keep a file.
	Lifetime time.Duration
	// Cost is its price for that, in the unit of the budget.
	Cost float64
}

func totalCost(stops []Stop) (cost float64) {
	for _, s := range stops {
		cost += s.Cost
	}
	return cost
}

// affordable takes each stop in turn that still fits the budget.
func affordable(stops []Stop, budget float64) (chosen []Stop) {
	spent := 0.0
	for _, s := range stops {
		if spent+s.Cost <= budget {
			chosen = append(chosen, s)
			spent += s.Cost
		}
	}
	return chosen
}

func longestFirst(a, b Stop) int { return cmp.Compare(b.Lifetime, a.Lifetime) }

// byLifetime returns a copy of a route with the longest first, and ties in the route's order.
func byLifetime(route []Stop) []Stop {
	return slices.SortedStableFunc(slices.Values(route), longestFirst)
}

// LT chooses the longest lifetimes. It passes over a stop that the budget cannot bear.
func LT(route []Stop, budget float64) []Stop {
	return affordable(byLifetime(route), budget)
}

// largest returns the choice of the most stops that fits the budget.
func largest(route []Stop, budget float64, choose func(count int) []Stop) []Stop {
	for count := len(route); count > 0; count-- {
		chosen := choose(count)
		if totalCost(chosen) <= budget {
			return chosen
		}
	}
	return nil
}

// SLT splits the route into as many near-equal stretches as the budget allows,
// and chooses the longest lifetime in each.
func SLT(route []Stop, budget float64) []Stop {
	return largest(route, budget, func(count int) (chosen []Stop) {
		for i := range count {
			start := i * len(route) / count
			end := (i + 1) * len(route) / count
			longest := slices.MinFunc(route[start:end], longestFirst)
			chosen = append(chosen, longest)
		}
		return chosen
	})
}

// PLT draws as many distinct stops as the budget allows, in proportion to their lifetimes.
func PLT(route []Stop, budget float64, random *rand.Rand) []Stop {
	return largest(route, budget, func(count int) []Stop {
		stops := slices.Clone(route)
		for i := range count {
			winner := i + drawByLifetime(stops[i:], random)
			stops[i], stops[winner] = stops[winner], stops[i]
		}
		return stops[:count]
	})
}

// drawByLifetime returns the index of one stop. Of exponential waits, each is the shortest in proportion to its rate.
func drawByLifetime(stops []Stop, random *rand.Rand) int {
	winner := 0
	shortest := math.Inf(1)
	for i, s := range stops {
		rate := float64(max(1, s.Lifetime))
		wait := random.ExpFloat64() / rate
		if wait < shortest {
			winner = i
			shortest = wait
		}
	}
	return winner
}

// Random chooses stops without regard to their lifetimes.
func Random(route []Stop, budget float64, random *rand.Rand) []Stop {
	stops := slices.Clone(route)
	random.Shuffle(len(stops), func(i, j int) { stops[i], stops[j] = stops[j], stops[i] })
	return affordable(stops, budget)
}
