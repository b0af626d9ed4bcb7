package ns2

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
)

// isSUMOExport recognises what SUMO's traceExporter writes. It introduces each
// vehicle as it departs, and then gives it a setdest at every step, to where it is at that step.
func (r *reader) isSUMOExport() bool {
	startsInPlace := func(p *plan) bool {
		return len(p.orders) > 0 && p.orders[0].axis == noAxis && p.orders[0].x == p.start.X && p.orders[0].y == p.start.Y
	}
	if !every(r.plans, startsInPlace) || !r.movesStepByStep() {
		return false
	}
	if !every(r.plans, func(p *plan) bool { return p.isIntroduced }) {
		r.Ledger.Warn("%s is like SUMO's export, but not in its order, so its nodes exist from start to end as in ns-2; "+
			"if they should come and go, give the export as it was written, or its floating-car data", r.Name)
		return false
	}
	r.Ledger.Note("%s is SUMO's export, so each node exists only from its first command to its last", r.Name)
	return true
}

func every(plans []*plan, holds func(*plan) bool) bool {
	return !slices.ContainsFunc(plans, func(p *plan) bool { return !holds(p) })
}

// movesStepByStep reports whether most orders follow the last at one interval, and lead no farther than that allows.
func (r *reader) movesStepByStep() bool {
	const laneChange = 5 // metres
	pairs := 0
	byInterval := map[float64]int{}
	for _, p := range r.plans {
		for i := 1; i < len(p.orders); i++ {
			from, to := p.orders[i-1], p.orders[i]
			interval := math.Round(1000*(to.at-from.at)) / 1000
			reach := 2*max(from.speed, to.speed)*interval + laneChange
			pairs++
			if to.axis == noAxis && interval > 0 && math.Hypot(to.x-from.x, to.y-from.y) <= reach {
				byInterval[interval]++
			}
		}
	}
	for _, count := range byInterval {
		if 5*count >= 4*pairs {
			return true
		}
	}
	return false
}

// addSamples takes each order for a fix, as in the floating-car data that it was made from.
func (r *reader) addSamples() error {
	if err := r.UseUnits(gather.Unlabelled); err != nil {
		return err
	}
	steps := r.steps()
	for _, p := range r.plans {
		n, err := r.LocalNode(p.id, gather.Sampled)
		if err != nil {
			return fmt.Errorf("%s: %w", r.Name, err)
		}
		n.Steps = &steps
		if err := r.Store.Count(-len(p.orders)); err != nil {
			return err
		}
		for _, o := range p.orders {
			fix := gather.Fix{Waypoint: geo.Waypoint{T: geo.Seconds(o.at), Point: geo.Point{X: o.x, Y: o.y}}}
			if err := r.Source.Settle(o.line, r.Store.Add(n, fix)); err != nil {
				return err
			}
		}
		p.orders = nil
	}
	return nil
}

// steps returns the times of the orders, each once and in order.
func (r *reader) steps() []geo.Seconds {
	seen := map[geo.Seconds]bool{}
	for _, p := range r.plans {
		for _, o := range p.orders {
			seen[geo.Seconds(o.at)] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}
