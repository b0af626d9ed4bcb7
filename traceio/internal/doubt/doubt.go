// Package doubt checks what was read as a whole, and warns of the signs that it was misread.
package doubt

import (
	"maps"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Reading checks what holds for every kind of file: the losses, and the span. Kept counts the points.
func Reading(r *input.Reading, span window.Span, kept int) {
	checkLosses(r, kept)
	checkInstants(r.Ledger, kept)
	checkSpan(r, span)
}

// checkLosses weighs what is counted over the whole of the files against all their
// rows, and what is counted only in the window against what was kept there.
func checkLosses(r *input.Reading, kept int) {
	l := r.Ledger
	sound := max(r.Window.Offered(), kept)
	if faults := l.Faults(); faults > 1 && 10*faults > sound {
		l.Warn("%s could not be read, beside %s that could; check --format and --columns",
			text.Counted(faults, "row"), text.Count(sound))
	}

	unusable, count := only(l.Dropped, ledger.NoPosition, ledger.NoTime, ledger.UnusableTrip)
	if count > sound {
		l.Warn("most rows were of no use (%s); check that this is the right file, and --columns", text.Tally(unusable))
	}
	// Both devices of a pair may log each contact, but not many times over.
	if joined := l.Dropped[ledger.RepeatedUp]; joined > 3*kept {
		l.Warn("most rows overlap another of their pair (%s, beside %s kept); check the times, which --columns names",
			text.Count(joined), text.Count(kept))
	}
	odd, count := only(l.Dropped, ledger.ZeroPosition, ledger.SameTime, ledger.OverlappingTrip, ledger.DownWithoutUp)
	if count > 1 && count >= kept {
		l.Warn("most rows were dropped (%s, beside %s kept); check the node and the time, which --columns names",
			text.Tally(odd), text.Count(kept))
	}
}

// checkInstants speaks of the sightings in a single scan, of which a Bluetooth trace has many.
func checkInstants(l *ledger.Ledger, kept int) {
	instants := l.Dropped[ledger.ZeroLength]
	say := l.Note
	if instants >= kept {
		say = l.Warn
	}
	if instants > 1 && 10*instants > kept {
		say("%s end as they start, beside %s that last; nothing can be sent in no time, so they were dropped",
			text.Counted(instants, "contact"), text.Count(kept))
	}
}

// only returns the counts of some reasons, and their sum.
func only(dropped map[string]int, reasons ...string) (counts map[string]int, sum int) {
	counts = map[string]int{}
	for _, reason := range reasons {
		counts[reason] = dropped[reason]
		sum += dropped[reason]
	}
	maps.DeleteFunc(counts, func(_ string, count int) bool { return count == 0 })
	return counts, sum
}

func checkSpan(r *input.Reading, span window.Span) {
	const (
		longest       = 10 * clock.Year
		earliest      = (1981 - 1970) * clock.Year
		latest        = (2100 - 1970) * clock.Year
		longestOfZero = clock.Year // a simulation's dates may start from 1970
	)
	const remedy = "check the column of times, and what its numbers are, with --columns and --time-form"
	from, to := r.Clock.Describe(span.From), r.Clock.Describe(span.To)
	isOutlandish := max(span.From, -span.From) > longestOfZero && span.From < earliest || span.To > latest
	switch {
	case span.To-span.From > longest:
		r.Ledger.Warn("the times span %.0f years, from %s to %s; "+remedy+", or keep fewer with --from and --to",
			float64((span.To-span.From)/clock.Year), from, to)
	case r.Clock.Dated && isOutlandish && !r.Window.IsExact():
		r.Ledger.Warn("the times run from %s to %s, which is unlikely; "+remedy, from, to)
	}
}
