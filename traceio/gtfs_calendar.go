package traceio

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// A serviceDay is a date, as days since 1970.
type serviceDay int

func serviceDayOf(m moment) serviceDay {
	return serviceDay(math.Floor(float64(m.at(0).in(time.UTC) / day)))
}

func (d serviceDay) date() moment { return dateOf(geo.Seconds(d)*day, time.UTC) }

// A service is the set of days on which some trips run.
type service struct {
	periods    []period
	exceptions map[serviceDay]bool
	departures int // on each of its days
}

type period struct {
	first, last serviceDay
	weekdays    [7]bool // from Monday
}

func (s *service) runsOn(d serviceDay) bool {
	if runs, found := s.exceptions[d]; found {
		return runs
	}
	const thursday = 3 // day 0
	return slices.ContainsFunc(s.periods, func(p period) bool { return p.first <= d && d <= p.last && p.weekdays[((d+thursday)%7+7)%7] })
}

func (f *feed) service(id []byte) *service {
	if f.services[string(id)] == nil {
		f.services[string(id)] = &service{exceptions: map[serviceDay]bool{}}
	}
	return f.services[string(id)]
}

func parseServiceDay(field []byte) (serviceDay, error) {
	m, ok := parseMoment(string(field))
	if !ok || !m.hasDate || m.eitherOrder || !m.valid() {
		return 0, damaged("%.40q is not a date such as 20240318", field)
	}
	return serviceDayOf(m), nil
}

func (f *feed) readCalendar() error {
	const columns = "monday tuesday wednesday thursday friday saturday sunday service_id start_date end_date"
	return f.each("calendar.txt?", columns, func(row [][]byte) error {
		var p period
		for i := range p.weekdays {
			p.weekdays[i] = string(row[i]) == "1"
			if !p.weekdays[i] && string(row[i]) != "0" {
				return damaged("%.40q is neither 0 nor 1", row[i])
			}
		}
		var errFirst, errLast error
		p.first, errFirst = parseServiceDay(row[8])
		p.last, errLast = parseServiceDay(row[9])
		if s := f.service(row[7]); errFirst == nil && errLast == nil && !slices.Contains(s.periods, p) {
			s.periods = append(s.periods, p)
		}
		return cmp.Or(errFirst, errLast)
	})
}

func (f *feed) readExceptions() error {
	return f.each("calendar_dates.txt?", "service_id date exception_type", func(row [][]byte) error {
		d, err := parseServiceDay(row[1])
		if kind := string(row[2]); err == nil && kind != "1" && kind != "2" {
			err = damaged("the exception_type %.40q is neither 1 nor 2", kind)
		}
		if err == nil {
			f.service(row[0]).exceptions[d] = string(row[2]) == "1"
		}
		return err
	})
}

// candidateDays returns, in order, days among which is the first of the busiest.
// Service changes only at the ends of periods and at exceptions, so the week
// after each is enough, however many years the feed claims to cover.
func (f *feed) candidateDays() []serviceDay {
	days := map[serviceDay]bool{}
	week := func(from serviceDay) {
		for d := range serviceDay(8) {
			days[from+d] = true
		}
	}
	for _, s := range f.services {
		for _, p := range s.periods {
			week(p.first)
			week(p.last - 7)
			week(p.last)
		}
		for d := range s.exceptions {
			week(d)
		}
	}
	return slices.Sorted(maps.Keys(days))
}

// chooseDay settles the service day, and marks the trips that run on it.
func (f *feed) chooseDay() (moment, error) {
	for _, t := range f.trips {
		for _, frequency := range t.frequencies {
			t.service.departures += frequency.departures()
		}
		if len(t.frequencies) == 0 {
			t.service.departures++
		}
	}
	departuresOn := func(d serviceDay) (sum int) {
		for _, s := range f.services {
			if s.runsOn(d) {
				sum += s.departures
			}
		}
		return sum
	}
	var served []serviceDay
	var chosen serviceDay
	most := 0
	for _, d := range f.candidateDays() {
		count := departuresOn(d)
		if count > 0 {
			served = append(served, d)
		}
		if count > most {
			chosen, most = d, count
		}
		if err := f.ctx.Err(); err != nil {
			return moment{}, err
		}
	}
	switch w := f.window; {
	case most == 0:
		return moment{}, fmt.Errorf("%s: no trip runs on any day; check calendar.txt, calendar_dates.txt and trips.txt", f.name)
	case !w.date.hasDate || w.searching:
		f.note("%s: took %s, the first of its busiest days, with %d trips (--date picks another)", f.name, chosen.date().date(), most)
	case departuresOn(serviceDayOf(w.date)) == 0:
		return moment{}, fmt.Errorf("%s: no trip runs on %s; the feed covers %s to %s, so change --date",
			f.name, w.date.date(), served[0].date().date(), served[len(served)-1].date().date())
	default:
		chosen = serviceDayOf(w.date)
	}
	for _, t := range f.trips {
		t.running = t.service.runsOn(chosen)
	}
	return chosen.date(), nil
}
