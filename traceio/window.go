package traceio

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

const day geo.Seconds = 24 * 60 * 60

// A span is a stretch of the trace's clock, ends included.
type span struct{ from, to geo.Seconds }

var always = span{geo.Seconds(math.Inf(-1)), geo.Seconds(math.Inf(1))}

func (s span) holds(t geo.Seconds) bool { return s.from <= t && t <= s.to }

func (s span) widened(by geo.Seconds) span { return span{s.from - by, s.to + by} }

// A bound is one end of a window, as the user wrote it.
type bound struct {
	moment
	set     bool
	onClock bool // ofDay is a reading of the trace's own clock
}

func (b bound) isTimeOfDay() bool { return b.set && !b.onClock && !b.hasDate }

// A window decides, as the rows stream by in any order, which to keep.
type window struct {
	clock       *clock
	first, last bound
	date        moment
	// margin is how far beyond the window a fix may bear on motion inside it.
	margin geo.Seconds

	span
	placed bool
	// searching is set while the window belongs on the first day that has a fix in it.
	searching bool
	// nearby is the window of the day last looked at, and the start of the next one's.
	nearby    span
	nextStart geo.Seconds

	covered span // by all that was offered
	seen    int
}

func newWindow(o Options, c *clock) (w *window, err error) {
	w = &window{clock: c, span: always, covered: span{always.to, always.from}, margin: geo.Seconds(o.MaxGap.Seconds()) + 60}
	if o.Gaps != "absent" {
		w.margin = max(w.margin, day)
	}
	if w.first, err = parseBound("from", o.From); err != nil {
		return nil, err
	}
	if w.last, err = parseBound("to", o.To); err != nil {
		return nil, err
	}
	if o.Date != "" {
		var ok bool
		if w.date, ok = parseMoment(o.Date); !ok || w.date.hasTime || w.date.eitherOrder || !w.date.valid() {
			return nil, settings.Errorf("date", "%.40q is not a date; write it as 2013-07-01", o.Date)
		}
	}
	for _, b := range []bound{w.first, w.last} {
		if b.hasDate && !w.date.hasDate {
			w.date = moment{year: b.year, month: b.month, day: b.day, hasDate: true}
		}
	}
	return w, nil
}

func parseBound(key, text string) (bound, error) {
	if text == "" {
		return bound{}, nil
	}
	if x, ok := parseNumber([]byte(text), dotMark); ok {
		return bound{moment{ofDay: geo.Seconds(x)}, true, true}, nil
	}
	if d, err := time.ParseDuration(text); err == nil {
		return bound{moment{ofDay: geo.Seconds(d.Seconds())}, true, true}, nil
	}
	if m, ok := parseMoment(text); ok && (!m.hasDate || m.valid() && !m.eitherOrder) {
		return bound{moment: m, set: true}, nil
	}
	return bound{}, settings.Errorf(key, `%.40q is not a time; write 09:00, "2013-07-01 09:00", or seconds on the trace's clock`, text)
}

// on returns the window as it falls on a date.
func (w *window) on(date moment) span {
	place := func(b bound, later geo.Seconds) geo.Seconds {
		switch {
		case b.hasDate:
			return b.in(w.clock.zone)
		case b.onClock || !w.clock.dated:
			return b.ofDay + later
		}
		return date.at(b.ofDay + later).in(w.clock.zone)
	}
	s := always
	if w.clock.dated && (w.first.isTimeOfDay() || w.last.isTimeOfDay() || date.hasDate && !w.first.set && !w.last.set) {
		s = span{place(bound{}, 0), place(bound{}, day)}
	}
	if w.first.set {
		s.from = place(w.first, 0)
	}
	if w.last.set {
		if s.to = place(w.last, 0); s.to < s.from && w.last.isTimeOfDay() {
			s.to = place(w.last, day)
		}
	}
	return s
}

// place fixes the window once the kind of clock is known.
func (w *window) place() {
	w.placed = true
	w.searching = w.clock.dated && !w.date.hasDate && (w.first.isTimeOfDay() || w.last.isTimeOfDay())
	if !w.searching {
		w.span = w.on(w.date)
	}
}

// keeps notes that the file has something at t, and reports whether it may be needed.
func (w *window) keeps(t geo.Seconds) bool {
	if !w.placed {
		w.place()
	}
	if w.seen++; t < w.covered.from {
		w.covered.from = t
	}
	if t > w.covered.to {
		w.covered.to = t
	}
	if !w.searching || w.date.hasDate && t >= w.from {
		return w.from-w.margin <= t && t <= w.to+w.margin
	}
	if t < w.nearby.from || t >= w.nextStart {
		date := w.dateBefore(t)
		w.nearby, w.nextStart = w.on(date), w.on(dateOf(date.at(1.5*day).in(w.clock.zone), w.clock.zone)).from
	}
	if w.nearby.holds(t) {
		w.date, w.span = w.dateBefore(t), w.nearby
	}
	return t <= w.nearby.to+w.margin || t >= w.nextStart-w.margin
}

// dateBefore returns the last date whose window starts by t.
func (w *window) dateBefore(t geo.Seconds) moment {
	date := dateOf(t, w.clock.zone)
	for range 6 {
		if w.on(date).from <= t {
			break
		}
		date = dateOf(date.at(-day/2).in(w.clock.zone), w.clock.zone)
	}
	return date
}

// close settles the window when all has been read.
func (w *window) close() {
	if !w.placed {
		w.place()
	}
	if w.searching && !w.date.hasDate {
		w.date = dateOf(w.covered.from, w.clock.zone)
		w.span = w.on(w.date)
	}
}

// midnight returns the reading from which times of day count on the window's
// first day, or on that of start. It is exact at the window's own start even
// on a day when the clocks change.
func (w *window) midnight(start geo.Seconds) geo.Seconds {
	switch {
	case !w.clock.dated:
		return 0
	case w.first.isTimeOfDay():
		return w.from - w.first.ofDay
	case w.date.hasDate:
		return w.date.at(day/2).in(w.clock.zone) - day/2
	}
	return dateOf(start, w.clock.zone).at(day/2).in(w.clock.zone) - day/2
}

// touches is keeps for anything from one time to another.
func (w *window) touches(from, to geo.Seconds) bool {
	first, last := w.keeps(from), w.keeps(to)
	if w.searching && (!w.date.hasDate || from < w.from) {
		return first || last || w.dateBefore(from) != w.dateBefore(to)
	}
	return from <= w.to+w.margin && to >= w.from-w.margin
}
