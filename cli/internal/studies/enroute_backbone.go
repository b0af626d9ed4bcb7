package studies

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/coordination/enroute"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/ndncache"
)

// longestLifetime is that of a copy at the quietest node.
const longestLifetime = 1000

// A backbone is the paper's wired network, with its lifetimes by equation 2.
type backbone struct {
	nodes []ndncache.NodeID
	// hops[a][b] is the distance between two nodes, and towards[a][b] the next node on the way from b to a.
	hops      [][]int32
	towards   [][]int32
	lifetimes []float64
}

func newBackbone(g graph.Graph) *backbone {
	// A node is also on every path that ends at it.
	endingPaths := float64(len(g) - 1)
	betweenness := g.Betweenness()
	leastTraffic := slices.Min(betweenness) + endingPaths

	b := &backbone{}
	for node := range g {
		distances, _ := g.Distances(int32(node))
		traffic := betweenness[node] + endingPaths
		b.nodes = append(b.nodes, ndncache.NodeID(node))
		b.hops = append(b.hops, distances)
		b.towards = append(b.towards, g.Towards(distances))
		b.lifetimes = append(b.lifetimes, longestLifetime*leastTraffic/traffic)
	}
	return b
}

// The strategies, which choose the stops of a route that keep a copy.
const (
	everyNode   = "every"
	optimal     = "optimal"
	lt          = "lt"
	slt         = "slt"
	plt         = "plt"
	randomStops = "random"
)

// A placement is a strategy, and the copies that it may make.
type placement struct {
	strategy string
	copies   int
}

// A journey is one trial: where the file comes from, where the user was, and where it asks again.
type journey struct{ source, oldPlace, newPlace int32 }

// hopsByTime holds the hops from the user's new place to the nearest copy, at each of requestTimes.
type hopsByTime [len(requestTimes)]float64

// trial is the paper's own calculation, which sends no packet. Exponential lifetimes
// are drawn, with each node's lifetime as their mean, and others are fixed.
func (b *backbone) trial(j journey, p placement, exponential bool, random *rand.Rand) hopsByTime {
	var nearest hopsByTime
	for i := range nearest {
		nearest[i] = float64(b.hops[j.newPlace][j.source])
	}
	for _, keeper := range b.chooseKeepers(j, p, random) {
		lifetime := b.lifetimes[keeper.Node]
		if exponential {
			lifetime *= random.ExpFloat64()
		}
		for i, requestTime := range requestTimes {
			if lifetime >= requestTime {
				nearest[i] = min(nearest[i], float64(b.hops[j.newPlace][keeper.Node]))
			}
		}
	}
	return nearest
}

// route lists the stops that a file passes, without its source: the way that its Interest came, backwards.
func (b *backbone) route(j journey) []enroute.Stop {
	var stops []enroute.Stop
	for node := j.oldPlace; node != j.source; node = b.towards[j.source][node] {
		stops = append(stops, enroute.Stop{
			Node:     ndncache.NodeID(node),
			Lifetime: time.Duration(b.lifetimes[node] * float64(time.Second)),
			Cost:     1,
		})
	}
	slices.Reverse(stops)
	return stops
}

func (b *backbone) chooseKeepers(j journey, p placement, random *rand.Rand) []enroute.Stop {
	route := b.route(j)
	budget := float64(p.copies)
	switch p.strategy {
	case lt:
		return enroute.LT(route, budget)
	case slt:
		return enroute.SLT(route, budget)
	case plt:
		return enroute.PLT(route, budget, random)
	case randomStops:
		return enroute.Random(route, budget, random)
	case optimal:
		keepers, _, err := enroute.Optimal(route, budget, b.returnOf(j))
		check(err)
		return keepers
	}
	return route
}

// meanAbsence is the time after which the optimal strategy expects a request. It is about the mean of requestTimes.
const meanAbsence = 400 * time.Second

func (b *backbone) returnOf(j journey) enroute.Return {
	return enroute.Return{
		Source: ndncache.NodeID(j.source),
		Places: b.nodes,
		Hops:   func(from, to ndncache.NodeID) int { return int(b.hops[from][to]) },
		Within: func(d time.Duration) float64 { return -math.Expm1(-float64(d) / float64(meanAbsence)) },
	}
}
