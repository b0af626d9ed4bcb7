package window

import (
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A bound is one end of a window, as the user wrote it.
type bound struct {
	clock.Moment
	set     bool
	onClock bool // OfDay is a reading of the trace's own clock
}

func (b bound) isTimeOfDay() bool { return b.set && !b.onClock && !b.HasDate }

func parseBound(key, text string) (bound, error) {
	if text == "" {
		return bound{}, nil
	}
	if seconds, ok := number.Parse([]byte(text), number.DotMark); ok {
		return boundOnClock(seconds), nil
	}
	if duration, err := time.ParseDuration(text); err == nil {
		return boundOnClock(duration.Seconds()), nil
	}
	m, ok := clock.ParseMoment(text)
	hasDoubtfulDate := m.HasDate && !m.HasCertainDate()
	if ok && !hasDoubtfulDate {
		return bound{Moment: m, set: true}, nil
	}
	return bound{}, settings.Errorf(key,
		`%.40q is not a time; write 09:00, "2013-07-01 09:00", or seconds on the trace's clock`, text)
}

func boundOnClock(seconds float64) bound {
	return bound{Moment: clock.Moment{OfDay: geo.Seconds(seconds)}, set: true, onClock: true}
}

// on returns the reading of a clock at the bound, as it falls on a date. Later moves any bound without its own date.
func (b bound) on(c *clock.Clock, date clock.Moment, later geo.Seconds) geo.Seconds {
	switch {
	case b.HasDate:
		return b.In(c.Zone)
	case b.onClock || !c.Dated:
		return b.OfDay + later
	}
	return date.At(b.OfDay + later).In(c.Zone)
}

// bounds are the two ends of a window. Either may be open.
type bounds struct{ first, last bound }

func parseBounds(from, to string) (b bounds, err error) {
	b.first, err = parseBound("from", from)
	if err != nil {
		return bounds{}, err
	}
	b.last, err = parseBound("to", to)
	if err != nil {
		return bounds{}, err
	}
	return b, nil
}

func (b *bounds) hasTimeOfDay() bool { return b.first.isTimeOfDay() || b.last.isTimeOfDay() }

// parseDate returns the day that the user gave, or else that of a bound, or else no date.
func (b *bounds) parseDate(text string) (clock.Moment, error) {
	switch {
	case text != "":
		date, ok := clock.ParseMoment(text)
		if !ok || date.HasTime || !date.HasCertainDate() {
			return date, settings.Errorf("date", "%.40q is not a date; write it as 2013-07-01", text)
		}
		return date, nil
	case b.first.HasDate:
		return b.first.Date(), nil
	case b.last.HasDate:
		return b.last.Date(), nil
	}
	return clock.Moment{}, nil
}

// on returns the window as it falls on a date.
func (b *bounds) on(c *clock.Clock, date clock.Moment) Span {
	span := Always()
	onlyDateGiven := date.HasDate && !b.first.set && !b.last.set
	withinOneDay := b.hasTimeOfDay() || onlyDateGiven
	if c.Dated && withinOneDay {
		span = Span{From: date.At(0).In(c.Zone), To: date.At(clock.Day).In(c.Zone)}
	}

	if b.first.set {
		span.From = b.first.on(c, date, 0)
	}
	if b.last.set {
		span.To = b.last.on(c, date, 0)
		runsPastMidnight := span.To < span.From && b.last.isTimeOfDay()
		if runsPastMidnight {
			span.To = b.last.on(c, date, clock.Day)
		}
	}
	return span
}
