package window

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

const (
	// gpsCycle is the 1,024 weeks after which a receiver's count of weeks rolls over.
	gpsCycle = 1024 * 7 * clock.Day
	// earliestFix is in 1981. A clock that was never set shows 1970, or the start of GPS in 1980.
	earliestFix = 11 * clock.Year
)

// A stray is an era that is left out.
type stray struct {
	*era
	// cause ends a sentence about its times.
	cause string
}

// setStraysAside returns the eras that are kept, in order.
func (w *Window) setStraysAside() (kept []*era) {
	eras := joinNeighbours(w.eras)
	main := mainEra(eras)
	for _, e := range eras {
		cause := e.whyStray(main)
		if e == main || cause == "" || e.exact || e.wasAskedFor() {
			kept = append(kept, e)
		} else {
			w.strays = append(w.strays, stray{era: e, cause: cause})
		}
	}
	return kept
}

// joinNeighbours puts eras in order, and joins those that have grown together.
func joinNeighbours(eras []*era) []*era {
	slices.SortFunc(eras, func(a, b *era) int { return cmp.Compare(a.Covered.From, b.Covered.From) })
	apart := []*era{eras[0]}
	for _, e := range eras[1:] {
		last := len(apart) - 1
		if apart[last].isNear(e.Covered.From) {
			apart[last] = joined(apart[last], e)
		} else {
			apart = append(apart, e)
		}
	}
	return apart
}

// mainEra returns the era with the most times, unless another shows those to be the work of a faulty clock.
func mainEra(eras []*era) *era {
	main := slices.MaxFunc(eras, func(a, b *era) int { return cmp.Compare(a.offers, b.offers) })
	for _, e := range eras {
		if !e.isSmallBeside(main) && (main.wasNeverSet(e) || main.rolledOverFrom(e)) {
			return e
		}
	}
	return main
}

// whyStray returns "" for an era that may be as true as the main one.
func (e *era) whyStray(main *era) (cause string) {
	switch {
	case e.rolledOverFrom(main):
		return "1,024 weeks before the rest, as when a GPS receiver's week rolls over"
	case e.wasNeverSet(main):
		return "as from a clock that was never set"
	case e.areFewBeside(main):
		return "years from the rest"
	}
	return ""
}

func (e *era) isSmallBeside(main *era) bool { return 3*e.offers <= main.offers }

func (e *era) areFewBeside(main *era) bool {
	const handful, oneIn = 10, 50
	return e.isSmallBeside(main) && e.offers <= max(handful, main.offers/oneIn)
}

func (e *era) wasNeverSet(main *era) bool {
	return e.Covered.To < earliestFix && main.Covered.From > earliestFix
}

func (e *era) rolledOverFrom(main *era) bool {
	const slack = 7 * clock.Day
	return e.Covered.From+gpsCycle < main.Covered.To+slack && e.Covered.To+gpsCycle > main.Covered.From-slack
}

// wasAskedFor reports whether the user has put the window on a date in the era.
func (e *era) wasAskedFor() bool { return e.day.HasDate && e.isNear(e.day.In(e.clock.Zone)) }

// HasStrays reports whether any times are strays, once the window is closed.
func (w *Window) HasStrays() bool { return len(w.strays) > 0 }

// IsStray reports whether t is one of the times that are left out, and counted, as years from the rest.
func (w *Window) IsStray(t geo.Seconds) bool {
	return slices.ContainsFunc(w.strays, func(s stray) bool { return s.Covered.Holds(t) })
}

func (w *Window) accountForStrays(l *ledger.Ledger) {
	const fewIn = 100
	for _, s := range w.strays {
		l.Dropped[ledger.StrayTime] += s.offers
		say := l.Note
		if areMany := s.offers > 1 && s.offers*fewIn > w.offers; areMany {
			say = l.Warn
		}
		say("dropped %s with times near %s, %s", text.Counted(s.offers, "row"), w.clock.Describe(s.Covered.From), s.cause)
	}
}
