package gtfs

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
)

// daysBack is the number of service days before a date whose trips may still be running on it.
const daysBack = 2

// chooseDay settles the service day.
func (f *feed) chooseDay() error {
	for _, t := range f.trips {
		if !t.unwanted {
			t.service.departures += t.departures()
		}
	}
	served, err := f.surveyDays()
	if err != nil {
		return err
	}
	f.served = served

	asked, wasAsked := f.Window.Date()
	switch {
	case served.mostDepartures == 0:
		return fmt.Errorf("%s: no trip runs on any day; check calendar.txt, calendar_dates.txt and trips.txt", f.Name)
	case wasAsked:
		f.day = serviceDayOf(asked)
	default:
		f.day = served.busiest
		f.Ledger.Note("%s: took %s, the first of its busiest days, with %s (--date picks another)",
			f.Name, f.day.date().ISODate(), text.Counted(served.mostDepartures, "trip"))
	}
	return nil
}

// placeWindow puts the window on the day, and marks the trips of every service day that may reach it.
func (f *feed) placeWindow() error {
	const mostDays = 62
	f.UseUnixTimes()
	f.Window.StartOn(f.day.date(), f.originOf(f.day))
	f.Window.NeedMargin(longestLayover)

	first, last := f.day, f.day
	if f.Window.From > f.originOf(f.day)-clock.Year {
		first = min(first, serviceDayOf(clock.DateOf(f.Window.From, f.zone)))
	}
	if f.Window.HasEnd() {
		last = max(last, serviceDayOf(clock.DateOf(min(f.Window.To, f.originOf(f.day)+clock.Year), f.zone)))
	}
	if last-first >= mostDays {
		return fmt.Errorf("%s: a timetable is read for %d days at most; bring --from and --to closer", f.Name, mostDays)
	}
	for d := first - daysBack; d <= last; d++ {
		f.days = append(f.days, d)
	}
	for _, t := range f.trips {
		t.running = !t.unwanted && slices.ContainsFunc(f.days, t.service.runsOn)
		if t.unwanted && t.service.runsOn(f.day) {
			f.Ledger.Drop(otherRouteType)
		}
	}
	return nil
}

// originOf returns the time from which a day's times count. It is twelve
// hours before noon, which differs from midnight when the clocks change.
func (f *feed) originOf(d serviceDay) geo.Seconds { return d.date().DayOrigin(f.zone) }

// idleDayError is for a day on which no trip of its own starts, and none of the days before is still running.
func (f *feed) idleDayError() error {
	return fmt.Errorf("%s: no trip runs on %s; the feed covers %s to %s, so change --date",
		f.Name, f.day.date().ISODate(), f.served.first.date().ISODate(), f.served.last.date().ISODate())
}

// servedDays sums up the days on which any trip runs.
type servedDays struct {
	first, last serviceDay
	// busiest is the first day with the most departures.
	busiest        serviceDay
	mostDepartures int
}

func (f *feed) surveyDays() (served servedDays, err error) {
	for _, d := range f.candidateDays() {
		if err := f.Context.Err(); err != nil {
			return served, err
		}
		departures := f.departuresOn(d)
		if departures <= 0 {
			continue
		}
		if isFirst := served.mostDepartures == 0; isFirst {
			served.first = d
		}
		served.last = d
		if departures > served.mostDepartures {
			served.busiest = d
			served.mostDepartures = departures
		}
	}
	return served, nil
}

// candidateDays returns, in order, days among which is the first of the busiest.
// Service changes only at the ends of periods and at exceptions, so the week
// after each is enough, however many years the feed claims to cover.
func (f *feed) candidateDays() []serviceDay {
	days := map[serviceDay]bool{}
	addWeek := func(from serviceDay) {
		for d := from; d <= from+daysInWeek; d++ {
			days[d] = true
		}
	}
	for _, s := range f.services {
		for _, p := range s.periods {
			addWeek(p.first)
			addWeek(p.last - daysInWeek)
			addWeek(p.last)
		}
		for d := range s.exceptions {
			addWeek(d)
		}
	}
	return slices.Sorted(maps.Keys(days))
}

func (f *feed) departuresOn(d serviceDay) int {
	sum := 0
	for _, s := range f.services {
		if s.runsOn(d) {
			sum += s.departures
		}
	}
	return sum
}
