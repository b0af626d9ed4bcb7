package window

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
)

// EraGap is the least time between two eras.
const EraGap = 5 * clock.Year

// An era is times that lie within years of each other. Each has a window of its
// own, since it is not known until the end which of them are strays.
type era struct {
	*terms
	Span
	date   clock.Moment
	placed bool
	search daySearch

	// Covered spans all the times that were offered, kept or not.
	Covered Span
	offers  int
	// exact is set if any of the times is a simulator's or a timetable's.
	exact bool
}

// A daySearch looks for the first day that has a fix between two times of day.
type daySearch struct {
	active bool
	// nearby is the window of the day last looked at, and nextStart the start of the next day's.
	nearby    Span
	nextStart geo.Seconds
}

func newEra(t *terms) *era { return &era{terms: t, Span: Always(), Covered: Never()} }

func (e *era) isNear(t geo.Seconds) bool { return t > e.Covered.From-EraGap && t < e.Covered.To+EraGap }

// joined returns one era for two, with the window of the first that has found its day.
func joined(earlier, later *era) *era {
	both := *earlier
	if later.search.active && !earlier.date.HasDate {
		both = *later
	}
	both.Covered = earlier.Covered
	both.Covered.Include(later.Covered.From, later.Covered.To)
	both.offers = earlier.offers + later.offers
	both.exact = earlier.exact || later.exact
	return &both
}

// Needed returns the window with its margins.
func (e *era) Needed() Span { return Span{From: e.From - e.margin, To: e.To + e.margin} }

// IsSettled reports whether the window is sure to stay where it is.
func (e *era) IsSettled() bool { return e.placed && !e.search.active }

// MayMoveEarlier reports whether the window is on the first day found so far, which a later row may better.
func (e *era) MayMoveEarlier() bool { return e.search.active && e.date.HasDate }

// IsPast reports whether t is too late to be needed, wherever the window ends up.
func (e *era) IsPast(t geo.Seconds) bool { return t > e.Needed().To && t <= e.Covered.To }

// place fixes the window once the kind of clock is known, or starts the search for its day.
func (e *era) place() {
	e.placed = true
	e.date = e.day
	e.search.active = e.clock.Dated && !e.day.HasDate && e.asked.hasTimeOfDay()
	if e.search.active {
		return
	}
	e.Span = e.on(e.day)
	if e.runsOn {
		e.To = Always().To
	}
	if e.dawn != nil {
		e.From = *e.dawn
	}
}

func (e *era) on(date clock.Moment) Span { return e.asked.on(e.clock, date) }

func (e *era) offer(t geo.Seconds) (needed bool) {
	if !e.placed {
		e.place()
	}
	if t < e.Covered.From {
		e.Covered.From = t
	}
	if t > e.Covered.To {
		e.Covered.To = t
	}

	if e.couldMoveTo(t) {
		return e.searchAt(t)
	}
	return e.Needed().Holds(t)
}

// couldMoveTo reports whether t may be on an earlier day than any that the search has found.
func (e *era) couldMoveTo(t geo.Seconds) bool {
	return e.search.active && (!e.date.HasDate || t < e.From)
}

// searchAt moves the window to t's day if t is in it there, and reports whether t is near any day's window.
func (e *era) searchAt(t geo.Seconds) bool {
	search := &e.search
	if t < search.nearby.From || t >= search.nextStart {
		date := e.dateBefore(t)
		search.nearby = e.on(date)
		search.nextStart = e.on(date.DayAfter(e.clock.Zone)).From
	}
	if search.nearby.Holds(t) {
		e.date = e.dateBefore(t)
		e.Span = search.nearby
	}
	return t <= search.nearby.To+e.margin || t >= search.nextStart-e.margin
}

// dateBefore returns the last date whose window starts by t.
func (e *era) dateBefore(t geo.Seconds) clock.Moment {
	const mostDaysBack = 6
	date := clock.DateOf(t, e.clock.Zone)
	for range mostDaysBack {
		if e.on(date).From <= t {
			break
		}
		date = date.DayBefore(e.clock.Zone)
	}
	return date
}
