// Package window decides, as rows stream by in any order, which of them bear
// on the stretch of time that was asked for.
package window

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
)

// A Window is the stretch of time to keep. Its Span is final only after [Window.Close].
type Window struct {
	Span
	// margin is how far beyond the window a fix may bear on motion inside it.
	margin geo.Seconds

	clock  *clock.Clock
	asked  bounds
	date   clock.Moment
	placed bool
	search daySearch

	// Covered spans all the times that were offered, kept or not.
	Covered Span
	offers  int
}

// A daySearch looks for the first day that has a fix between two times of day.
type daySearch struct {
	active bool
	// nearby is the window of the day last looked at, and nextStart the start of the next day's.
	nearby    Span
	nextStart geo.Seconds
}

// New returns the window between two bounds on a date, all as the user wrote them. Any may be "".
func New(from, to, date string, c *clock.Clock) (*Window, error) {
	asked, err := parseBounds(from, to)
	if err != nil {
		return nil, err
	}
	day, err := asked.parseDate(date)
	if err != nil {
		return nil, err
	}
	return &Window{Span: Always(), clock: c, asked: asked, date: day, Covered: Never()}, nil
}

// NeedMargin says that a fix this far outside the window may bear on motion inside it.
func (w *Window) NeedMargin(margin geo.Seconds) { w.margin = max(w.margin, margin) }

// Needed returns the window with its margins.
func (w *Window) Needed() Span { return Span{From: w.From - w.margin, To: w.To + w.margin} }

// SawTimes reports whether any time has been offered.
func (w *Window) SawTimes() bool { return w.offers > 0 }

// HasStart reports whether the user gave the window a start.
func (w *Window) HasStart() bool { return w.asked.first.set }

// HasEnd reports whether the user gave the window an end.
func (w *Window) HasEnd() bool { return w.asked.last.set }

// Date returns the window's day, if that has been fixed and not merely searched for.
func (w *Window) Date() (date clock.Moment, fixed bool) {
	return w.date, w.date.HasDate && !w.search.active
}

// MayMoveEarlier reports whether the window is on the first day found so far, which a later row may better.
func (w *Window) MayMoveEarlier() bool { return w.search.active && w.date.HasDate }

// StartOn places the window on a day that a format has chosen, unless it has been
// placed. Without an end from the user, it runs on past midnight.
func (w *Window) StartOn(date clock.Moment) {
	if w.placed {
		return
	}
	w.date = date
	w.place()
	if !w.HasEnd() {
		w.To = Always().To
	}
}

// place fixes the window once the kind of clock is known, or starts the search for its day.
func (w *Window) place() {
	w.placed = true
	w.search.active = w.clock.Dated && !w.date.HasDate && w.asked.hasTimeOfDay()
	if !w.search.active {
		w.Span = w.on(w.date)
	}
}

func (w *Window) on(date clock.Moment) Span { return w.asked.on(w.clock, date) }

// Offer notes that the file has something at t, and reports whether it may be needed.
func (w *Window) Offer(t geo.Seconds) bool {
	if !w.placed {
		w.place()
	}
	w.offers++
	if t < w.Covered.From {
		w.Covered.From = t
	}
	if t > w.Covered.To {
		w.Covered.To = t
	}

	if w.couldMoveTo(t) {
		return w.searchAt(t)
	}
	return w.Needed().Holds(t)
}

// OfferSpan is [Window.Offer] for anything that lasts from one time to another.
func (w *Window) OfferSpan(from, to geo.Seconds) bool {
	startNeeded := w.Offer(from)
	endNeeded := w.Offer(to)
	if w.couldMoveTo(from) {
		return startNeeded || endNeeded || w.dateBefore(from) != w.dateBefore(to)
	}
	needed := w.Needed()
	return from <= needed.To && to >= needed.From
}

// couldMoveTo reports whether t may be on an earlier day than any that the search has found.
func (w *Window) couldMoveTo(t geo.Seconds) bool {
	return w.search.active && (!w.date.HasDate || t < w.From)
}

// searchAt moves the window to t's day if t is in it there, and reports whether t is near any day's window.
func (w *Window) searchAt(t geo.Seconds) bool {
	search := &w.search
	if t < search.nearby.From || t >= search.nextStart {
		date := w.dateBefore(t)
		search.nearby = w.on(date)
		search.nextStart = w.on(date.DayAfter(w.clock.Zone)).From
	}
	if search.nearby.Holds(t) {
		w.date = w.dateBefore(t)
		w.Span = search.nearby
	}
	return t <= search.nearby.To+w.margin || t >= search.nextStart-w.margin
}

// dateBefore returns the last date whose window starts by t.
func (w *Window) dateBefore(t geo.Seconds) clock.Moment {
	const mostDaysBack = 6
	date := clock.DateOf(t, w.clock.Zone)
	for range mostDaysBack {
		if w.on(date).From <= t {
			break
		}
		date = date.DayBefore(w.clock.Zone)
	}
	return date
}

// Close settles the window when all has been read.
func (w *Window) Close() {
	if !w.placed {
		w.place()
	}
	if w.search.active && !w.date.HasDate {
		w.date = clock.DateOf(w.Covered.From, w.clock.Zone)
		w.Span = w.on(w.date)
	}
}

// Midnight returns the reading from which times of day count on the window's
// first day, or on that of start. It is exact at the window's own start even
// on a day when the clocks change.
func (w *Window) Midnight(start geo.Seconds) geo.Seconds {
	switch {
	case !w.clock.Dated:
		return 0
	case w.asked.first.isTimeOfDay():
		return w.From - w.asked.first.OfDay
	case w.date.HasDate:
		return w.date.DayOrigin(w.clock.Zone)
	}
	return clock.DateOf(start, w.clock.Zone).DayOrigin(w.clock.Zone)
}
