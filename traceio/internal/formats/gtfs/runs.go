package gtfs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A run is one departure of a trip.
type run struct {
	*trip
	course  *course
	anchors []anchor
	delay   geo.Seconds // from the times of the trip's calls
}

func (r run) firstAnchor() anchor { return r.anchors[0] }
func (r run) lastAnchor() anchor  { return r.anchors[len(r.anchors)-1] }

func (r run) start() geo.Seconds { return r.firstAnchor().at + r.delay }
func (r run) end() geo.Seconds   { return r.lastAnchor().at + r.delay }

// flexibleTrip is the reason for dropping a trip on demand, which has no fixed course.
const flexibleTrip = "flexible_trip"

// runningTrips returns the trips of the days that are read, by their IDs, with their calls in order.
func (f *feed) runningTrips() (trips []*trip) {
	for _, id := range slices.Sorted(maps.Keys(f.trips)) {
		if t := f.trips[id]; t.running {
			t.putCallsInOrder()
			trips = append(trips, t)
		}
	}
	return trips
}

// runsOn returns the departures of a service day in order.
func (f *feed) runsOn(d serviceDay, trips []*trip) ([]run, error) {
	var runs []run
	for _, t := range trips {
		if err := f.Context.Err(); err != nil {
			return nil, err
		}
		if !t.service.runsOn(d) {
			continue
		}
		r, usable := f.newRun(t)
		if !usable {
			f.dropTrip(t, d)
			continue
		}
		var err error
		runs, err = f.appendDepartures(runs, r)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.start(), b.start()) })
	return runs, nil
}

// dropTrip counts a trip, unless it is of an earlier day that only runs on into the window.
func (f *feed) dropTrip(t *trip, d serviceDay) {
	switch {
	case d < f.day:
	case t.isFlexible:
		f.Ledger.Drop(flexibleTrip)
	default:
		f.Ledger.Drop(ledger.UnusableTrip)
	}
}

// newRun returns a trip's run at the times of its calls. It takes its course from those known, or adds it.
func (f *feed) newRun(t *trip) (r run, usable bool) {
	if len(t.calls) < 2 {
		return run{}, false
	}
	key := t.courseKey()
	if f.courses[key] == nil {
		f.courses[key] = newCourse(t)
	}
	r = run{trip: t, course: f.courses[key], anchors: f.courses[key].anchors(t.calls)}
	return r, len(r.anchors) >= 2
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

// appendDepartures appends a run, or its repeats if its trip has frequencies.
func (f *feed) appendDepartures(runs []run, r run) ([]run, error) {
	const pointsPerDeparture = 20
	if len(r.frequencies) == 0 {
		return append(runs, r), nil
	}
	for _, repeat := range r.frequencies {
		// Each departure is counted ahead, so that a feed past the limit is refused at once.
		if err := f.Store.Count(repeat.departures() * pointsPerDeparture); err != nil {
			return nil, err
		}
		for i := range repeat.departures() {
			r.delay = repeat.from + geo.Seconds(i)*repeat.headway - r.firstAnchor().at
			runs = append(runs, r)
		}
	}
	return runs, nil
}
