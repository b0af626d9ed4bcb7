package gtfs

import (
	"fmt"
	"maps"
	"slices"
)

// chooseDay settles the service day, and marks the trips that run on it.
func (f *feed) chooseDay() error {
	for _, t := range f.trips {
		t.service.departures += t.departures()
	}
	served, err := f.surveyDays()
	if err != nil {
		return err
	}

	asked, wasAsked := f.Window.Date()
	switch {
	case served.mostDepartures == 0:
		return fmt.Errorf("%s: no trip runs on any day; check calendar.txt, calendar_dates.txt and trips.txt", f.Name)
	case !wasAsked:
		f.day = served.busiest
		f.Ledger.Note("%s: took %s, the first of its busiest days, with %d trips (--date picks another)",
			f.Name, f.day.date().ISODate(), served.mostDepartures)
	case f.departuresOn(serviceDayOf(asked)) == 0:
		return fmt.Errorf("%s: no trip runs on %s; the feed covers %s to %s, so change --date",
			f.Name, asked.ISODate(), served.first.date().ISODate(), served.last.date().ISODate())
	default:
		f.day = serviceDayOf(asked)
	}

	for _, t := range f.trips {
		t.running = t.service.runsOn(f.day)
	}
	return nil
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
