package gtfs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
)

// unusableTrip is the reason for dropping a trip without two times at which it is somewhere.
const unusableTrip = "unusable_trip"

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

// runs returns the day's departures in order.
func (f *feed) runs() ([]run, error) {
	var runs []run
	courses := map[string]*course{}
	for _, id := range slices.Sorted(maps.Keys(f.trips)) {
		if err := f.Context.Err(); err != nil {
			return nil, err
		}
		t := f.trips[id]
		if !t.running {
			continue
		}
		r, usable := newRun(t, courses)
		if !usable {
			f.Ledger.Drop(unusableTrip)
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

// newRun returns a trip's run at the times of its calls. It takes its course from those known, or adds it.
func newRun(t *trip, courses map[string]*course) (r run, usable bool) {
	slices.SortStableFunc(t.calls, func(a, b call) int { return cmp.Compare(a.sequence, b.sequence) })
	t.calls = slices.CompactFunc(t.calls, func(a, b call) bool { return a.sequence == b.sequence })
	if len(t.calls) < 2 {
		return run{}, false
	}
	key := t.courseKey()
	if courses[key] == nil {
		courses[key] = newCourse(t)
	}
	r = run{trip: t, course: courses[key], anchors: courses[key].anchors(t.calls)}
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
