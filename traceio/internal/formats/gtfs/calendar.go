package gtfs

import (
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

const daysInWeek = 7

// A serviceDay is a date, as days since 1970.
type serviceDay int

func serviceDayOf(m clock.Moment) serviceDay {
	midnight := m.At(0).In(time.UTC)
	return serviceDay(math.Floor(float64(midnight / clock.Day)))
}

func parseServiceDay(field []byte) (serviceDay, error) {
	m, ok := clock.ParseMoment(string(field))
	if !ok || !m.HasCertainDate() {
		return 0, ledger.Damaged("%.40q is not a date such as 20240318", field)
	}
	return serviceDayOf(m), nil
}

func (d serviceDay) date() clock.Moment { return clock.DateOf(geo.Seconds(d)*clock.Day, time.UTC) }

// weekday counts from 0 on Monday.
func (d serviceDay) weekday() int {
	const thursday = 3 // day 0
	remainder := int(d+thursday) % daysInWeek
	return (remainder + daysInWeek) % daysInWeek // a day before 1970 leaves a negative remainder
}

// A service is the set of days on which some trips run.
type service struct {
	periods []period
	// exceptions say whether it runs on a day, whatever the periods say.
	exceptions map[serviceDay]bool
	departures int // on each of its days
}

type period struct {
	first, last serviceDay
	weekdays    [daysInWeek]bool // from Monday
}

func (s *service) runsOn(d serviceDay) bool {
	if runs, found := s.exceptions[d]; found {
		return runs
	}
	return slices.ContainsFunc(s.periods, func(p period) bool {
		return p.first <= d && d <= p.last && p.weekdays[d.weekday()]
	})
}

// service returns the service with an ID, and makes it if it is new.
func (f *feed) service(id []byte) *service {
	if f.services[string(id)] == nil {
		f.services[string(id)] = &service{exceptions: map[serviceDay]bool{}}
	}
	return f.services[string(id)]
}

func (f *feed) readCalendar() error {
	const columns = "monday tuesday wednesday thursday friday saturday sunday service_id start_date end_date"
	return f.eachRow("calendar.txt?", columns, func(row [][]byte) (err error) {
		weekdays := row[:daysInWeek]
		id := row[7]
		start, end := row[8], row[9]
		var p period
		for i, flag := range weekdays {
			p.weekdays[i] = string(flag) == "1"
			if !p.weekdays[i] && string(flag) != "0" {
				return ledger.Damaged("%.40q is neither 0 nor 1", flag)
			}
		}

		s := f.service(id) // its trips are not damaged, even if its dates are
		p.first, err = parseServiceDay(start)
		if err != nil {
			return err
		}
		p.last, err = parseServiceDay(end)
		if err != nil {
			return err
		}
		if !slices.Contains(s.periods, p) {
			s.periods = append(s.periods, p)
		}
		return nil
	})
}

func (f *feed) readExceptions() error {
	const added, removed = "1", "2"
	return f.eachRow("calendar_dates.txt?", "service_id date exception_type", func(row [][]byte) error {
		id := row[0]
		date := row[1]
		kind := string(row[2])
		d, err := parseServiceDay(date)
		if err != nil {
			return err
		}
		if kind != added && kind != removed {
			return ledger.Damaged("the exception_type %.40q is neither 1 nor 2", kind)
		}
		f.service(id).exceptions[d] = kind == added
		return nil
	})
}
