package gtfs

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

type trip struct {
	route, block string
	service      *service
	shape        *shape // may be nil
	calls        []call
	frequencies  []frequency
	// lastTime is the latest of its calls, once they are in order.
	lastTime geo.Seconds
	// unwanted is set if its route is of a type that is left out, and running if it runs on a day that is read.
	unwanted, running bool
	// isFlexible is set if it calls anywhere in a zone, or at any time in a window.
	isFlexible bool
}

// A call is a trip's visit to a stop. A blank time is NaN.
type call struct {
	sequence           float64
	stop               *stop
	arrival, departure geo.Seconds
}

// A frequency repeats a trip through part of the day.
type frequency struct{ from, to, headway geo.Seconds }

func (f frequency) departures() int { return int(math.Ceil(float64((f.to - f.from) / f.headway))) }

// departures returns the number of times that the trip runs on each of its days.
func (t *trip) departures() int {
	if len(t.frequencies) == 0 {
		return 1
	}
	count := 0
	for _, f := range t.frequencies {
		count += f.departures()
	}
	return count
}

func (f *feed) readTrips() error {
	return f.eachRow("trips.txt", "trip_id route_id service_id shape_id? block_id?", func(row [][]byte) error {
		id := row[0]
		route := row[1]
		serviceID := row[2]
		shapeID := row[3]
		block := row[4]
		s := f.services[string(serviceID)]
		if s == nil {
			return ledger.Damaged("the service %.40q is in neither calendar", serviceID)
		}
		f.trips[string(id)] = &trip{route: string(route), block: string(block), service: s, shape: f.shape(shapeID)}
		return nil
	})
}

func (f *feed) readFrequencies() error {
	return f.eachRow("frequencies.txt?", "trip_id start_time end_time headway_secs", func(row [][]byte) error {
		id := row[0]
		start, end := row[1], row[2]
		headway := row[3]
		next, ok := parseFrequency(start, end, headway)
		if !ok {
			return ledger.Damaged("the row needs a start, a later end and a headway of 1 s or more")
		}
		if t := f.trips[string(id)]; t != nil && !slices.Contains(t.frequencies, next) {
			t.frequencies = append(t.frequencies, next)
		}
		return nil
	})
}

func parseFrequency(start, end, headway []byte) (f frequency, ok bool) {
	from, fromErr := parseTime(start)
	to, toErr := parseTime(end)
	seconds, _ := number.Parse(headway, number.EitherMark)
	if passesMidnight := to < from-clock.Day/2; passesMidnight {
		to += clock.Day
	}
	isSpan := fromErr == nil && toErr == nil && from <= to // and so neither is blank
	if !isSpan || seconds < 1 {
		return frequency{}, false
	}
	return frequency{from: from, to: to, headway: geo.Seconds(seconds)}, true
}

// parseTime reads H:MM:SS, whose hours may pass 24. A blank is NaN.
func parseTime(field []byte) (geo.Seconds, error) {
	if len(field) == 0 {
		return geo.Seconds(math.NaN()), nil
	}
	m, ok := clock.ParseMoment(string(field))
	if !ok || m.HasDate {
		return 0, ledger.Damaged("%.40q is not a time such as 6:40:00", field)
	}
	return m.OfDay, nil
}

func (f *feed) readCalls() error {
	const columns = "trip_id arrival_time? departure_time? stop_id? stop_sequence " +
		"location_id? location_group_id? start_pickup_drop_off_window?"
	return f.eachRow("stop_times.txt", columns, func(row [][]byte) (err error) {
		tripID := row[0]
		arrival, departure := row[1], row[2]
		stopID := row[3]
		sequence := row[4:5]
		onDemand := row[5:]
		t := f.trips[string(tripID)]
		if t == nil {
			return ledger.Damaged("the trip %.40q is not in trips.txt", tripID)
		}
		if !t.running {
			return nil
		}

		if slices.ContainsFunc(onDemand, func(cell []byte) bool { return len(cell) > 0 }) {
			t.isFlexible = true
			return nil
		}

		c := call{stop: f.stops[string(stopID)]}
		if c.stop == nil {
			return ledger.Damaged("the stop %.40q has no place in stops.txt", stopID)
		}
		c.arrival, err = parseTime(arrival)
		if err != nil {
			return err
		}
		c.departure, err = parseTime(departure)
		if err != nil {
			return err
		}
		if err := number.ParseInto(sequence, &c.sequence); err != nil {
			return err
		}
		t.calls = append(t.calls, c)
		return nil
	})
}

// putCallsInOrder also mends the times of a trip that passes midnight and starts again from 00:00.
func (t *trip) putCallsInOrder() {
	slices.SortStableFunc(t.calls, func(a, b call) int { return cmp.Compare(a.sequence, b.sequence) })
	t.calls = slices.CompactFunc(t.calls, func(a, b call) bool { return a.sequence == b.sequence })

	var latest geo.Seconds
	for i := range t.calls {
		for _, at := range [...]*geo.Seconds{&t.calls[i].arrival, &t.calls[i].departure} {
			if *at < latest-clock.Day/2 {
				*at += clock.Day
			}
			if *at > latest { // and so not blank
				latest = *at
			}
		}
	}
	t.lastTime = latest
	// A frequency gives the times of leaving the first stop.
	if len(t.frequencies) > 0 && len(t.calls) > 0 && t.calls[0].departure > t.calls[0].arrival {
		t.calls[0].arrival = t.calls[0].departure
	}
}

// endsBy returns a time of its day by which every run of the trip has ended.
func (t *trip) endsBy() geo.Seconds {
	end := t.lastTime
	for _, f := range t.frequencies {
		end = max(end, f.to+t.lastTime-t.firstTime())
	}
	return end
}

func (t *trip) firstTime() geo.Seconds {
	for _, c := range t.calls {
		if c.departure >= 0 { // and so not blank
			return c.departure
		}
	}
	return 0
}
