package window

import (
	"fmt"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// EmptyError returns the error for a window with nothing in it, which says what the file does cover.
func (w *Window) EmptyError() error {
	return fmt.Errorf("nothing falls %s; the file covers %s to %s, so change --from, --to or --date",
		w.describe(), w.clock.Describe(w.Covered.From), w.clock.Describe(w.Covered.To))
}

func (w *Window) describe() string {
	switch {
	case w.Span == Always():
		return "in any span of time"
	case w.To == Always().To:
		return "after " + w.clock.Describe(w.From)
	case w.From == Always().From:
		return "before " + w.clock.Describe(w.To)
	}
	return "between " + w.clock.Describe(w.From) + " and " + w.clock.Describe(w.To)
}

// NoteAssumptions says which day and which zone were taken without being asked for, and which times were strays.
func (w *Window) NoteAssumptions(l *ledger.Ledger) {
	w.accountForStrays(l)
	if w.search.active && w.Covered.To > w.From+clock.Day {
		l.Note("the file runs to %s; took %s, its first day with a fix in the window (--date picks another)",
			w.clock.Describe(w.Covered.To), w.date.ISODate())
	}
	if w.clock.AssumedYearLast() {
		l.Note("dates have years of two digits, which were taken to come last; --date-order ymd puts them first")
	}
	switch {
	case w.clock.AssumedUTC():
		l.Note("times have no zone, so they were taken as %s; --timezone sets another", w.clock.Zone)
	case w.clock.AssumedFormatsZone():
		l.Warn("times have no zone, so they were taken as local time in %s; "+
			"if they were saved from Unix times, pass --timezone UTC", w.clock.Zone)
	case w.clock.InUTCByDefault() && w.asked.hasTimeOfDay():
		l.Note("the window was taken in UTC; --timezone sets the local zone")
	}
}
