package gtfs

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
)

// addVehicles adds those of every service day that reaches the window.
func (f *feed) addVehicles() error {
	trips := f.runningTrips()
	var kept []*trip
	for _, d := range f.days {
		opensAt := f.Window.From - f.originOf(d)
		reachesWindow := func(t *trip) bool { return t.endsBy() > opensAt && t.service.runsOn(d) }
		if d < f.day && !slices.ContainsFunc(trips, reachesWindow) {
			continue
		}
		runs, err := f.runsOn(d, trips)
		if err != nil {
			return err
		}
		keptOfDay, err := f.addVehiclesOf(d, runs)
		if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		kept = append(kept, keptOfDay...)
	}

	if len(kept) == 0 && f.departuresOn(f.day) == 0 {
		return f.idleDayError()
	}
	f.noteModes(kept)
	f.Window.Serves(f.originOf(f.served.first), f.originOf(f.served.last+1))
	return nil
}

// addVehiclesOf makes a node of each vehicle of a day, and returns the trips that bear on the
// window. It is named by its first route and its number on that, and by its day if that is not the chosen one.
func (f *feed) addVehiclesOf(d serviceDay, runs []run) (kept []*trip, err error) {
	origin := f.originOf(d)
	onRoute := map[string]int{}
	for _, v := range chain(runs) {
		if err := f.Context.Err(); err != nil {
			return nil, err
		}
		route := v.runs[0].route
		onRoute[route]++
		id := fmt.Appendf(nil, "%.200s-%d", route, onRoute[route])
		if d != f.day {
			id = fmt.Appendf(id, "@%s", d.date().ISODate())
		}
		n, err := f.LocalNode(id, gather.Scripted)
		if err != nil {
			return nil, err
		}

		for _, r := range v.runs {
			if !f.Window.OfferSpan(origin+r.start(), origin+r.end()) {
				continue
			}
			if err := f.drive(n, r, origin); err != nil {
				return nil, err
			}
			kept = append(kept, r.trip)
		}
		if d == f.day || len(n.Fixes) > 0 {
			f.Store.SetRoute(n, route)
		}
	}
	return kept, nil
}

// drive adds the waypoints of a run.
func (f *feed) drive(n *gather.Node, r run, origin geo.Seconds) error {
	started := false
	for w := range r.course.follow(r.anchors) {
		w.T += origin + r.delay
		var err error
		if !started {
			err = f.startRun(n, w)
		} else if w.T > n.Fixes[len(n.Fixes)-1].T {
			err = f.Store.Script(n, w)
		}
		if err != nil {
			return err
		}
		started = true
	}
	return nil
}

// startRun moves a vehicle steadily to its next start, unless the wait is too long for a layover.
func (f *feed) startRun(n *gather.Node, start geo.Waypoint) error {
	if len(n.Fixes) > 0 {
		if last := n.Fixes[len(n.Fixes)-1]; start.T-last.T > longestLayover {
			return f.Store.Add(n, gather.Fix{Waypoint: start, Part: last.Part + 1})
		}
	}
	return f.Store.Script(n, start)
}
