// Package window decides, as rows stream by in any order, which of them bear
// on the stretch of time that was asked for, and which are strays from another decade.
package window

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
)

// A Window is the stretch of time to keep. Until [Window.Close], its Span and
// Covered are those of the era of the time last offered.
type Window struct {
	*era
	eras   []*era
	strays []stray
	served Span
}

// terms are what every era's window is made from.
type terms struct {
	clock *clock.Clock
	asked bounds
	// day is the date that the user or a format has fixed, if any.
	day clock.Moment
	// runsOn is set if the window goes on past the end of its day.
	runsOn bool
	// dawn, if set, is its start in place of that day's midnight.
	dawn *geo.Seconds
	// margin is how far beyond the window a fix may bear on motion inside it.
	margin geo.Seconds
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
	first := newEra(&terms{clock: c, asked: asked, day: day})
	return &Window{era: first, eras: []*era{first}, served: Never()}, nil
}

// NeedMargin says that a fix this far outside the window may bear on motion inside it.
func (w *Window) NeedMargin(margin geo.Seconds) { w.margin = max(w.margin, margin) }

// SawTimes reports whether any time has been offered.
func (w *Window) SawTimes() bool { return w.offers > 0 }

// Offered returns the number of things that were offered, kept or not. It is final after [Window.Close].
func (w *Window) Offered() int { return w.offers }

// HasStart reports whether the user gave the window a start.
func (w *Window) HasStart() bool { return w.asked.first.set }

// HasEnd reports whether the user gave the window an end.
func (w *Window) HasEnd() bool { return w.asked.last.set }

// Date returns the window's day, if that has been fixed and not merely searched for.
func (w *Window) Date() (date clock.Moment, fixed bool) { return w.day, w.day.HasDate }

// StartOn places the window on a day that a format has chosen, unless it has been
// placed. Without an end from the user, it runs on past midnight. If the user has
// said nothing of it, it starts at the format's own dawn, whatever the zone.
func (w *Window) StartOn(date clock.Moment, dawn geo.Seconds) {
	if w.placed {
		return
	}
	if isUnasked := !w.day.HasDate && !w.HasStart() && !w.HasEnd(); isUnasked {
		w.dawn = &dawn
	}
	w.day = date
	w.runsOn = !w.HasEnd()
	w.place()
}

// Offer notes that the file has something at t, and reports whether it may be needed.
func (w *Window) Offer(t geo.Seconds) bool {
	w.turnTo(t)
	w.offers++
	return w.offer(t)
}

// OfferSpan is [Window.Offer] for anything that lasts from one time to another.
func (w *Window) OfferSpan(from, to geo.Seconds) bool {
	startNeeded := w.Offer(from)
	if spansEras := !w.isNear(to); spansEras {
		w.Offer(to)
		return true
	}
	endNeeded := w.offer(to)
	if w.couldMoveTo(from) {
		return startNeeded || endNeeded || w.dateBefore(from) != w.dateBefore(to)
	}
	needed := w.Needed()
	return from <= needed.To && to >= needed.From
}

// Serves says that the files could have been read for any day between two times, as a timetable can.
func (w *Window) Serves(from, to geo.Seconds) { w.served.Include(from, to) }

// Extent bounds all that the files have times for, once the window is closed.
func (w *Window) Extent() Span {
	extent := w.Covered
	extent.Include(w.served.From, w.served.To)
	return extent
}

// Vouch says that the time last offered is exact, so that its era is no stray.
func (w *Window) Vouch() { w.exact = true }

// IsExact reports whether any of the times has been vouched for.
func (w *Window) IsExact() bool { return w.exact }

// turnTo makes t's era the present one.
func (w *Window) turnTo(t geo.Seconds) {
	if w.offers == 0 || w.isNear(t) {
		return
	}
	for _, e := range w.eras {
		if e.isNear(t) {
			w.era = e
			return
		}
	}
	w.era = newEra(w.terms)
	w.eras = append(w.eras, w.era)
}

// Close settles the window when all has been read.
func (w *Window) Close() {
	kept := w.setStraysAside()
	if len(w.strays) > 0 && kept[len(kept)-1].Covered.To < clock.EarliestUnix {
		w.clock.Dated = false // only strays had dates
	}

	whole := kept[0]
	for _, later := range kept[1:] {
		whole = joined(whole, later)
	}
	w.era = whole
	if !w.search.active {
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
