package clock

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A Direction is the way that time goes down a file.
type Direction int

// The directions. Those that are known are also the signs of their steps.
const (
	Falling  Direction = -1
	Shuffled Direction = 0
	Rising   Direction = 1
)

// An Order is how the rows of a file follow one another.
type Order struct {
	// Direction is that of each node's rows, and of all the rows together if ByTime is set.
	Direction Direction
	ByTime    bool
	// DayStart is the time of day before which a time without a date is on the second day.
	DayStart geo.Seconds
}

// A trail is the time of the last row, of a node or of a file.
type trail struct {
	last  geo.Seconds
	isSet bool
}

// A Reader reads the times of one file. Where a time can mean two instants,
// at midnight or when summer time ends, the rows before it decide.
type Reader struct {
	Clock *Clock
	Form  Form
	Mark  number.Mark
	Order Order
	// InUTC is set if dates and times without an offset are known to be in UTC, or so many seconds East of it.
	InUTC bool
	East  int

	Ledger *ledger.Ledger
	// Name is what notes call the file.
	Name string

	// NodeOfRow says whose the present row is.
	NodeOfRow func() []byte

	trails  map[string]*trail
	lastRow trail
	// These are set once the ledger has been told.
	saidMidnight, saidSameDay, saidRepeatedHour bool
}

// Read takes the time of the present row. The date is nil unless it is in a field of its own.
func (r *Reader) Read(field, date []byte) (geo.Seconds, error) {
	s, err := r.stamp(field, date)
	if err != nil || s.kind == certain {
		return s.at, err
	}

	own := r.trailOfRow()
	before := *own
	at := s.at
	if s.kind == ofDay {
		at = r.onItsDay(at, before)
	} else {
		at = r.inItsHour(at, before)
	}
	r.checkForLostHour(at, before)
	*own = trail{last: at, isSet: true}
	return at, nil
}

// trailOfRow returns that of the whole file if its rows are in order of time, and otherwise that of the row's node.
func (r *Reader) trailOfRow() *trail {
	const mostNodes = 1_000_000
	if r.Order.ByTime {
		return &r.lastRow
	}
	if r.trails == nil || len(r.trails) > mostNodes {
		r.trails = map[string]*trail{}
	}
	node := r.NodeOfRow()
	own := r.trails[string(node)]
	if own == nil {
		own = new(trail)
		r.trails[string(node)] = own
	}
	return own
}

// ReadEnd takes the end of something that began at start. A time of day may be on the next day.
func (r *Reader) ReadEnd(field, date []byte, start geo.Seconds) (geo.Seconds, error) {
	s, err := r.stamp(field, date)
	if err != nil || s.kind == certain {
		return s.at, err
	}
	if s.kind == ofDay && s.at < Day || date != nil {
		for s.at < start-Day/2 {
			s.at += Day
		}
	}
	if twin, isRepeated := twinOf(s.at, r.Clock.Zone); isRepeated {
		first, second := min(s.at, twin), max(s.at, twin)
		if first < start {
			return second, nil
		}
		return first, nil
	}
	return s.at, nil
}

// Try takes a time without regard to other rows, and says whether it is only a time of day.
func (r *Reader) Try(field, date []byte) (at geo.Seconds, isOfDay bool, err error) {
	s, err := r.stamp(field, date)
	return s.at, s.kind == ofDay, err
}

// LongestNight is the longest step between two times of day that is taken to pass midnight.
const LongestNight = 3 * Hour

// lateness is how far out of order a row may be, in a file that is in order.
const lateness = 5 * Minute

// onItsDay counts a time of day from the first midnight.
func (r *Reader) onItsDay(at geo.Seconds, before trail) geo.Seconds {
	placed := at
	switch {
	case at >= Day:
		// The file counts its own days.
	case before.isSet && r.Order.Direction != Shuffled:
		placed = r.following(at, before.last)
	case at < r.Order.DayStart:
		placed += Day
	}
	if placed != at && !r.saidMidnight {
		r.saidMidnight = true
		r.Ledger.Note("%s: its times of day pass midnight, and were taken to run on into the next day", r.Name)
	}
	staysBehind := before.isSet && placed < before.last-Day/2 && r.Order.Direction != Falling && r.Order.DayStart == 0
	if staysBehind && !r.saidSameDay {
		r.saidSameDay = true
		r.Ledger.Note("%s: a time of day goes back by over 12 hours, and was taken for the same day; "+
			"if it is the next, add a column of dates", r.Name)
	}
	return placed
}

// following returns the time of day on the day of the last time, or on the
// next in the file's direction if that is just over midnight.
func (r *Reader) following(at, last geo.Seconds) geo.Seconds {
	at += Day * geo.Seconds(math.Floor(float64(last/Day)))
	sign := geo.Seconds(r.Order.Direction)
	step := sign * (at - last)
	isLate := step > Day-lateness && at-sign*Day >= 0
	switch {
	case step <= LongestNight-Day:
		return at + sign*Day
	case isLate:
		return at - sign*Day
	}
	return at
}

// inItsHour picks between the two instants of a local time in the hour that comes twice.
func (r *Reader) inItsHour(at geo.Seconds, before trail) geo.Seconds {
	twin, isRepeated := twinOf(at, r.Clock.Zone)
	if !isRepeated {
		return at
	}
	r.sayRepeatedHour()

	first, second := min(at, twin), max(at, twin)
	if r.Order.Direction == Falling {
		first, second = second, first
	}
	step := geo.Seconds(r.Order.Direction) * (first - before.last)
	if before.isSet && step < -lateness {
		return second
	}
	return first
}

func (r *Reader) sayRepeatedHour() {
	if r.saidRepeatedHour {
		return
	}
	r.saidRepeatedHour = true
	if r.Order.Direction == Shuffled {
		r.Ledger.Warn("%s has times in the hour that comes twice when summer time ends, in no order that tells "+
			"which is which; all were put in the first, so save them in UTC if that hour matters", r.Name)
		return
	}
	r.Ledger.Note("%s has times in the hour that comes twice when summer time ends; the order of the rows settled them",
		r.Name)
}

// twinOf returns the other instant at which a zone's clocks show what they show at one.
func twinOf(at geo.Seconds, zone *time.Location) (twin geo.Seconds, found bool) {
	if zone == time.UTC {
		return 0, false
	}
	offsetAt := func(t geo.Seconds) geo.Seconds {
		_, offset := time.Unix(int64(t), 0).In(zone).Zone()
		return geo.Seconds(offset)
	}
	const largestChange = 2 * Hour
	own := offsetAt(at)
	for _, other := range [...]geo.Seconds{offsetAt(at - largestChange), offsetAt(at + largestChange)} {
		if other != own && offsetAt(at+own-other) == other {
			return at + own - other, true
		}
	}
	return 0, false
}

// checkForLostHour notices the end of summer time in a file whose zone is not known.
func (r *Reader) checkForLostHour(at geo.Seconds, before trail) {
	step := geo.Seconds(r.Order.Direction) * (at - before.last)
	goesBackAnHour := before.isSet && step >= -Hour && step < -Hour/2
	if !goesBackAnHour || r.saidRepeatedHour || r.Clock.Zone != time.UTC {
		return
	}
	hour := math.Mod(float64(at), float64(Day)) / float64(Hour)
	if isAtNight := hour < 4 || hour >= 23; isAtNight {
		r.saidRepeatedHour = true
		r.Ledger.Warn("%s: time goes back by an hour, to %s; if summer time ended then, name the zone with --timezone",
			r.Name, r.Clock.Describe(at))
	}
}
