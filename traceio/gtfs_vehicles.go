package traceio

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
)

// The rule by which trips are chained into vehicles.
const (
	longestLayover geo.Seconds = 45 * 60
	farthestTurn               = 500 // metres from the end of one trip to the start of the next
)

// A run is one departure of a trip.
type run struct {
	*trip
	course  *course
	anchors []anchor
	delay   geo.Seconds // from the times of the trip's calls
}

func (r run) start() geo.Seconds { return r.anchors[0].at + r.delay }
func (r run) end() geo.Seconds   { return r.anchors[len(r.anchors)-1].at + r.delay }

// leadsTo reports whether a vehicle that ends r in time is near enough to start next.
func (r run) leadsTo(next run) bool {
	return groundDistance(r.course.places[r.anchors[len(r.anchors)-1].place], next.course.places[next.anchors[0].place]) <= farthestTurn
}

// runs returns the day's departures in order.
func (f *feed) runs() ([]run, error) {
	var runs []run
	courses := map[string]*course{}
	for _, id := range slices.Sorted(maps.Keys(f.trips)) {
		t := f.trips[id]
		if err := f.ctx.Err(); err != nil {
			return nil, err
		}
		if !t.running {
			continue
		}
		slices.SortStableFunc(t.calls, func(a, b call) int { return cmp.Compare(a.sequence, b.sequence) })
		t.calls = slices.CompactFunc(t.calls, func(a, b call) bool { return a.sequence == b.sequence })
		r := run{trip: t}
		if len(t.calls) > 1 {
			key := t.courseKey()
			if courses[key] == nil {
				courses[key] = newCourse(t)
			}
			r.course, r.anchors = courses[key], courses[key].anchors(t.calls)
		}
		if len(r.anchors) < 2 {
			f.drop(unusableTrip, 1)
			continue
		}
		if len(t.frequencies) == 0 {
			runs = append(runs, r)
		}
		for _, frequency := range t.frequencies {
			// Each departure is counted ahead, so that a feed past the limit is refused at once.
			if err := f.count(frequency.departures() * 20); err != nil {
				return nil, fmt.Errorf("%s: %w", f.name, err)
			}
			for i := range frequency.departures() {
				r.delay = frequency.from + geo.Seconds(i)*frequency.headway - r.anchors[0].at
				runs = append(runs, r)
			}
		}
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.start(), b.start()) })
	return runs, nil
}

func (t *trip) courseKey() string {
	var key strings.Builder
	if t.shape != nil {
		key.WriteString(t.shape.id)
	}
	for _, c := range t.calls {
		key.WriteByte(0)
		key.WriteString(c.stop.id)
	}
	return key.String()
}

// chainByBlock makes a vehicle of each block. It returns nil unless every trip
// has a block and no two trips of one block overlap, since some feeds use the
// field for something else.
func chainByBlock(runs []run) [][]run {
	var vehicles [][]run
	byBlock := map[string]int{}
	for _, r := range runs {
		i, found := byBlock[r.block]
		if r.block == "" || found && vehicles[i][len(vehicles[i])-1].end() > r.start() {
			return nil
		}
		if !found {
			i, byBlock[r.block], vehicles = len(vehicles), len(vehicles), append(vehicles, nil)
		}
		vehicles[i] = append(vehicles[i], r)
	}
	return vehicles
}

// chainByRoute gives each departure to the vehicle of its route that has
// waited longest near its first stop, or else to a new one.
func chainByRoute(runs []run) [][]run {
	var vehicles [][]run
	lastRun := func(vehicle int) run { return vehicles[vehicle][len(vehicles[vehicle])-1] }
	inService := map[string][]int{} // by route, in order of the end of the last run
	for _, r := range runs {
		fleet := inService[r.route]
		for len(fleet) > 0 && lastRun(fleet[0]).end() < r.start()-longestLayover {
			fleet = fleet[1:]
		}
		vehicle := len(vehicles)
		for i := 0; i < len(fleet) && lastRun(fleet[i]).end() <= r.start(); i++ {
			if lastRun(fleet[i]).leadsTo(r) {
				vehicle = fleet[i]
				fleet = slices.Delete(fleet, i, i+1)
				break
			}
		}
		if vehicle == len(vehicles) {
			vehicles = append(vehicles, nil)
		}
		vehicles[vehicle] = append(vehicles[vehicle], r)
		at := sort.Search(len(fleet), func(i int) bool { return lastRun(fleet[i]).end() > r.end() })
		inService[r.route] = slices.Insert(fleet, at, vehicle)
	}
	return vehicles
}

func (f *feed) addVehicles(date moment) error {
	runs, err := f.runs()
	if err != nil {
		return err
	}
	w := f.window
	if f.clock.dated = true; !w.placed {
		w.date = date
		if w.place(); !w.last.set {
			w.to = always.to // a service day runs past midnight
		}
	}
	w.margin = max(w.margin, longestLayover)
	// GTFS counts from twelve hours before noon, which differs from midnight when the clocks change.
	origin := date.at(day/2).in(f.clock.zone) - day/2

	vehicles := chainByBlock(runs)
	if vehicles == nil {
		vehicles = chainByRoute(runs)
	}
	if f.trace.Routes == nil {
		f.trace.Routes = map[string]string{}
	}
	onRoute := map[string]int{}
	for _, vehicle := range vehicles {
		route := vehicle[0].route
		onRoute[route]++
		n, err := f.localNode(fmt.Appendf(nil, "%.200s-%d", route, onRoute[route]), scripted)
		if err == nil {
			f.trace.Routes[n.id] = route
			err = cmp.Or(f.ctx.Err(), f.drive(n, vehicle, origin))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
	}
	return nil
}

// drive adds the runs of a vehicle that bear on the window. Between runs it
// moves steadily to its next start, unless the wait is too long for a layover.
func (f *feed) drive(n *node, runs []run, origin geo.Seconds) error {
	for _, r := range runs {
		if !f.window.touches(origin+r.start(), origin+r.end()) {
			continue
		}
		first := true
		for w := range r.course.follow(r.anchors) {
			w.T += origin + r.delay
			var err error
			switch last := len(n.fixes) - 1; {
			case last >= 0 && first && w.T-n.fixes[last].T > longestLayover:
				err = f.add(n, fix{w, n.fixes[last].part + 1})
			case last < 0 || first || w.T > n.fixes[last].T:
				err = f.script(n, w)
			}
			if first = false; err != nil {
				return err
			}
		}
	}
	return nil
}
