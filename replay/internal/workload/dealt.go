package workload

import (
	"math/rand/v2"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/traceio"
)

// A dealtPattern replays a log from elsewhere, such as a web server's, as if its clients were riding with the consumers.
// The Node of its listed requests is the client.
type dealtPattern struct {
	listedPattern
	consumers []int32
	clients   int
	presence  Presence
}

func dealsLog(plan *Plan) bool { return hasLog(plan) && plan.Log.IsDealt }

func newDealtPattern(plan *Plan) (Pattern, error) {
	// Such a log is often far longer than the replay, and only what is replayed need be in the catalogue.
	isOutside := func(row traceio.Request) bool { return plan.isOutside(plan.Log.timeOf(row)) }
	rows := slices.DeleteFunc(slices.Clone(plan.Log.Requests), isOutside)
	if outside := len(plan.Log.Requests) - len(rows); outside > 0 {
		plan.Dropped[OutsideReplay] += outside
	}
	requests, err := plan.requestsOf(rows)
	if err != nil {
		return nil, err
	}

	anyIsPresent := func(r Request) bool {
		return slices.ContainsFunc(plan.Consumers, func(node int32) bool { return plan.isPresent(node, r.At) })
	}
	made := plan.thoseMade(requests, anyIsPresent)
	return dealtPattern{
		listedPattern: plan.listed(made, made),
		consumers:     plan.Consumers,
		clients:       len(plan.Log.Tracks),
		presence:      plan.Presence,
	}, nil
}

func (p dealtPattern) Sources(run Run) []Source {
	return []Source{&dealer{
		listSource: listSource{rest: p.made},
		pattern:    p,
		rideOf:     slices.Repeat([]int32{noRide}, p.clients),
		rand:       Stream(run.Seed, "dealing", run.Demand),
	}}
}

// A dealer keeps each client with one consumer for as long as that is present when the client asks.
type dealer struct {
	listSource
	pattern dealtPattern
	rideOf  []int32 // by client
	rand    *rand.Rand
}

const noRide = -1

func (d *dealer) Next(notBefore ndncache.Time) Request {
	request := d.listSource.Next(notBefore)
	if request.At == ndncache.Never {
		return request
	}
	ride := &d.rideOf[request.Node]
	for *ride == noRide || d.pattern.presence(*ride, request.At) != request.At {
		*ride = d.pattern.consumers[d.rand.IntN(len(d.pattern.consumers))] // some consumer is present
	}
	request.Node = *ride
	return request
}
