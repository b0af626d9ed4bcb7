package enroute

import (
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	mostStranded = 64
	// routeWait is how long the last hop waits for the route, which travels behind the file.
	routeWait = time.Second
)

// strand sets a time to park a file that could not be delivered.
func (p *policy) strand(now ndncache.Time, name ndncache.Name) {
	t := p.passing.Get(name)
	if t == nil {
		return
	}
	alreadyStranded := t.decideAt != 0
	if alreadyStranded || len(p.stranded) >= mostStranded {
		return
	}

	if t.routed {
		t.decideAt = max(1, now) // at once, but never 0
	} else {
		t.decideAt = now.Add(routeWait)
	}
	p.stranded = append(p.stranded, name)
	p.node.Wake(t.decideAt)
}

// parkStranded parks the files whose time has come, and returns the time of the next.
func (p *policy) parkStranded(now ndncache.Time) ndncache.Time {
	next := ndncache.Never
	waiting := p.stranded[:0]
	for _, name := range p.stranded {
		t := p.passing.Get(name)
		switch {
		case t == nil: // forgotten
		case t.decideAt > now:
			next = min(next, t.decideAt)
			waiting = append(waiting, name)
		case t.decideAt == 0: // on its way again
		default:
			p.park(now, name, t)
		}
	}
	clear(p.stranded[len(waiting):])
	p.stranded = waiting
	return next
}

// park is the last hop's choice. Copies that the post office knows of count against the budget.
func (p *policy) park(now ndncache.Time, name ndncache.Name, t *transfer) {
	route := slices.Clone(t.route)
	if !t.routed {
		route = p.withSelf(now, route)
	}

	budget := t.budget
	if known := p.office.Get(name); known != nil {
		budget -= totalCost(known.copies)
		route = slices.DeleteFunc(route, func(s Stop) bool { return known.keptAt(s.Node) })
	}

	for _, keeper := range p.choose(route, budget, t.source) {
		if keeper.Node == p.node.ID {
			p.claimed = append(p.claimed, name)
			continue
		}
		p.outbox.Add(keeper.Node, control.Keep, func(w control.Writer) control.Writer {
			return w.Name(name)
		})
	}
}

func (p *policy) receiveKeep(r *control.Reader) error {
	name := r.Name()
	if err := r.End(); err != nil {
		return err
	}
	p.claimed = append(p.claimed, name)
	return nil
}

func (p *policy) choose(route []Stop, budget float64, source ndncache.NodeID) []Stop {
	switch p.Choose {
	case "slt":
		return SLT(route, budget)
	case "plt":
		return PLT(route, budget, p.rand)
	case "random":
		return Random(route, budget, p.rand)
	case "every":
		return route
	case "optimal":
		return p.optimalOrLT(route, budget, source)
	default:
		return LT(route, budget)
	}
}

// optimalOrLT expects the user at any station, after an exponential time.
func (p *policy) optimalOrLT(route []Stop, budget float64, source ndncache.NodeID) []Stop {
	sensors := &p.node.Sensors
	if sensors.Hops == nil || sensors.Stations == nil {
		return LT(route, budget)
	}

	back := Return{
		Source: source,
		Places: sensors.Stations(),
		Hops:   p.hops,
		Within: func(d time.Duration) float64 { return -math.Expm1(-float64(d) / float64(p.Away)) },
	}
	chosen, _, err := Optimal(route, budget, back)
	if err != nil {
		return LT(route, budget)
	}
	return chosen
}
