package gtfs

import (
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
)

// addVehicles makes a node of each vehicle, named by its first route and its number on that.
func (f *feed) addVehicles() error {
	runs, err := f.runs()
	if err != nil {
		return err
	}
	date := f.day.date()
	f.UseUnixTimes()
	f.Window.StartOn(date)
	f.Window.NeedMargin(longestLayover)
	// GTFS counts from twelve hours before noon, which differs from midnight when the clocks change.
	origin := date.DayOrigin(f.Clock.Zone)

	if f.Store.Routes == nil {
		f.Store.Routes = map[string]string{}
	}
	onRoute := map[string]int{}
	for _, v := range chain(runs) {
		route := v.runs[0].route
		onRoute[route]++
		id := fmt.Appendf(nil, "%.200s-%d", route, onRoute[route])
		if err := f.addVehicle(id, v, origin); err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	return nil
}

// addVehicle adds the runs of a vehicle that bear on the window.
func (f *feed) addVehicle(id []byte, v *vehicle, origin geo.Seconds) error {
	n, err := f.lastFile.LocalNode(id, gather.Scripted)
	if err != nil {
		return err
	}
	if err := f.Context.Err(); err != nil {
		return err
	}
	f.Store.Routes[n.ID] = v.runs[0].route
	for _, r := range v.runs {
		if !f.Window.OfferSpan(origin+r.start(), origin+r.end()) {
			continue
		}
		if err := f.drive(n, r, origin); err != nil {
			return err
		}
	}
	return nil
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
