package enroute

import (
	"time"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

const mostStops = 64

// A transfer is a file that passes this node. Its route travels apart from it, and either may come first.
type transfer struct {
	source, downstream ndncache.NodeID
	route              []Stop
	budget             float64
	lastHop            bool
	// arrived is set from the coming of the file, and routed from that of its route, until the route is sent on.
	arrived, routed bool
	// decideAt is when the last hop parks the file. It is 0 unless the file could not be delivered.
	decideAt ndncache.Time
}

// restart forgets an earlier transfer of the same file.
func (t *transfer) restart(source ndncache.NodeID) {
	*t = transfer{source: source, route: t.route[:0]}
}

// answer notes a file that starts here, and so does its route.
func (p *policy) answer(now ndncache.Time, name ndncache.Name, asked *ndncache.Interest, source ndncache.NodeID) {
	t := p.passing.Put(name)
	t.restart(source)
	t.routed = true
	p.passOn(now, name, asked, t)
}

// relay notes a file from upstream. Until its route comes, its sender stands for the source.
func (p *policy) relay(now ndncache.Time, name ndncache.Name, asked *ndncache.Interest, from ndncache.NodeID) {
	t := p.passing.Put(name)
	routeCameFirst := t.routed && !t.arrived && !t.lastHop
	if !routeCameFirst {
		t.restart(from)
	}
	p.passOn(now, name, asked, t)
}

// passOn notes where a file goes next, and what its user pays.
func (p *policy) passOn(now ndncache.Time, name ndncache.Name, asked *ndncache.Interest, t *transfer) {
	t.arrived = true
	t.downstream = asked.From
	t.lastHop = p.isLastHop(asked)

	t.budget = *p.Budget
	if payment, paid := asked.Tags.Get(tags.Payment); paid {
		t.budget = float64(payment) * paymentUnit
	}
	p.sendRoute(now, name, t)
}

// isLastHop reports whether an Interest is the node's own, or came from beyond the wires.
func (p *policy) isLastHop(asked *ndncache.Interest) bool {
	if asked.Hops == 0 {
		return true
	}
	if p.node.Sensors.Hops == nil {
		return false
	}
	_, wired := p.node.Sensors.Hops(p.node.ID, asked.From)
	return !wired
}

// sendRoute sends the route on, once both it and the file have come.
func (p *policy) sendRoute(now ndncache.Time, name ndncache.Name, t *transfer) {
	bothHere := t.arrived && t.routed
	if !bothHere || t.lastHop {
		return
	}

	p.outbox.Add(t.downstream, control.Route, func(w control.Writer) control.Writer {
		w = w.Name(name)
		w = w.Uint(uint64(t.source))
		w = w.Uint(uint64(len(t.route)))
		for _, s := range t.route {
			w = w.Uint(uint64(s.Node))
			w = w.Float(s.Lifetime.Seconds())
			w = w.Float(s.Cost)
		}
		return w
	})
	t.arrived = false
	t.routed = false
	p.node.Wake(now)
}

func (p *policy) receiveRoute(now ndncache.Time, r *control.Reader) error {
	name := r.Name()
	source := r.Node()
	route := make([]Stop, r.Count(mostStops))
	for i := range route {
		route[i].Node = r.Node()
		route[i].Lifetime = lifetimeOf(r.Float())
		route[i].Cost = r.Float()
		r.Require(route[i].Node < ndncache.AllStations)
	}
	if err := r.End(); err != nil {
		return err
	}

	t := p.passing.Put(name)
	t.source = source
	t.route = p.withSelf(now, route)
	t.routed = true
	p.sendRoute(now, name, t)
	return nil
}

// withSelf adds this node to a route, if it has a store. A full route loses its first stop.
func (p *policy) withSelf(now ndncache.Time, route []Stop) []Stop {
	if p.node.Capacity == 0 {
		return route
	}
	surplus := max(0, len(route)+1-mostStops)
	return append(route[surplus:], p.ownStop(now))
}

// ownStop is this node's lifetime and price.
func (p *policy) ownStop(now ndncache.Time) Stop {
	const fewestSeconds = 1e-3 // bounds the price
	seconds := p.lifetime.Estimate(now, ndncache.Name{})

	cost := p.Price
	if p.Pricing == "load" {
		cost *= p.Initial.Seconds() / max(seconds, fewestSeconds)
	}
	cost = float64(float32(cost)) // what the others will read
	return Stop{Node: p.node.ID, Lifetime: lifetimeOf(seconds), Cost: cost}
}

func lifetimeOf(seconds float64) time.Duration {
	const mostSeconds = 1e9 // well within a Duration
	return time.Duration(min(seconds, mostSeconds) * float64(time.Second))
}
