package studies

import (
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

// A question is what one trial is asked.
type question struct {
	strategy string
	copies   float64
	// time is when the user asks again.
	time float64
	// exponential lifetimes are drawn, with each node's lifetime as their mean. Others are fixed.
	exponential bool
}

// trial returns the hops from the user's new place to the nearest copy left. Equal numbers draw equal trials.
func (b *backbone) trial(number uint64, q question) float64 {
	random := rand.New(rand.NewPCG(number, backboneStream))
	source := random.IntN(len(b.nodes))
	oldPlace := random.IntN(len(b.nodes))
	newPlace := random.IntN(len(b.nodes))

	route := b.route(source, oldPlace)
	lastsUntil := map[ndncache.NodeID]float64{}
	for _, stop := range route {
		lifetime := b.lifetimes[stop.Node]
		if q.exponential {
			lifetime *= random.ExpFloat64()
		}
		lastsUntil[stop.Node] = lifetime
	}

	nearest := b.hops[newPlace][source]
	for _, keeper := range b.chooseKeepers(route, source, q, random) {
		if lastsUntil[keeper.Node] >= q.time {
			nearest = min(nearest, b.hops[newPlace][keeper.Node])
		}
	}
	return float64(nearest)
}

// route lists the stops on a shortest path, without its first node.
func (b *backbone) route(from, to int) []enroute.Stop {
	var stops []enroute.Stop
	for node := int32(from); node != int32(to); {
		node = b.towards[to][node]
		stops = append(stops, enroute.Stop{
			Node:     ndncache.NodeID(node),
			Lifetime: time.Duration(b.lifetimes[node] * float64(time.Second)),
			Cost:     1,
		})
	}
	return stops
}

func (b *backbone) chooseKeepers(route []enroute.Stop, source int, q question, random *rand.Rand) []enroute.Stop {
	switch q.strategy {
	case lt:
		return enroute.LT(route, q.copies)
	case slt:
		return enroute.SLT(route, q.copies)
	case plt:
		return enroute.PLT(route, q.copies, random)
	case randomStops:
		return enroute.Random(route, q.copies, random)
	case optimal:
		return b.optimalKeepers(route, source, q)
	}
	return route
}

// optimalKeepers chooses for a request at the question's very time, from anywhere.
func (b *backbone) optimalKeepers(route []enroute.Stop, source int, q question) []enroute.Stop {
	lasting := slices.DeleteFunc(route, func(stop enroute.Stop) bool {
		return stop.Lifetime.Seconds() < q.time
	})
	keepers, _, err := enroute.Optimal(lasting, q.copies, enroute.Return{
		Source: ndncache.NodeID(source),
		Places: b.nodes,
		Hops:   func(from, to ndncache.NodeID) int { return int(b.hops[from][to]) },
		Within: func(time.Duration) float64 { return 1 },
	})
	check(err)
	return keepers
}
