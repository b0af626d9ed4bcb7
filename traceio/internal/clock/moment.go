package clock

import (
	"fmt"
	"math"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// Day is one on which the clocks do not change, and Year is the mean of four.
const (
	Minute geo.Seconds = 60
	Hour               = 60 * Minute
	Day                = 24 * Hour
	Year               = 365.25 * Day
)

const (
	noon         = Day / 2
	monthsInYear = 12
	daysInWeek   = 7
)

// A Moment is a date, a time of day, or both, as written.
type Moment struct {
	year, month, day int
	// OfDay is the time of day.
	OfDay  geo.Seconds
	offset int // seconds east of UTC

	HasDate, HasTime bool
	hasOffset        bool
	// eitherOrder is set if day and month were taken in that order only because they came in it.
	eitherOrder bool
	// mayBeYearFirst is set for a date such as 24-05-13, and hasUnknownZone for letters such as CST.
	mayBeYearFirst, hasUnknownZone bool
}

// DateOf returns the date on which a Unix time falls.
func DateOf(t geo.Seconds, zone *time.Location) Moment {
	wholeSeconds := int64(math.Floor(float64(t)))
	year, month, day := time.Unix(wholeSeconds, 0).In(zone).Date()
	return Moment{year: year, month: int(month), day: day, HasDate: true}
}

// valid reports whether the calendar has m's date.
func (m Moment) valid() bool {
	if m.month < 1 || m.month > monthsInYear {
		return false
	}
	return time.Date(m.year, time.Month(m.month), m.day, 0, 0, 0, 0, time.UTC).Day() == m.day
}

// HasCertainDate reports whether m has a date that exists, and can be read only one way.
func (m Moment) HasCertainDate() bool { return m.HasDate && !m.eitherOrder && m.valid() }

// In returns the Unix time of a moment with a date. Its own offset outranks the zone.
func (m Moment) In(zone *time.Location) geo.Seconds {
	if m.hasOffset {
		zone = time.UTC
	}
	whole := int(m.OfDay)
	fraction := m.OfDay - geo.Seconds(whole)
	unix := time.Date(m.year, time.Month(m.month), m.day, 0, 0, whole, 0, zone).Unix() - int64(m.offset)
	return geo.Seconds(unix) + fraction
}

// At returns the given time of day on m's date. It may be past 24:00 or negative.
func (m Moment) At(ofDay geo.Seconds) Moment {
	m.OfDay = ofDay
	return m
}

// Date returns m without its time and offset.
func (m Moment) Date() Moment {
	return Moment{year: m.year, month: m.month, day: m.day, HasDate: true}
}

// DayBefore returns the date before m's.
func (m Moment) DayBefore(zone *time.Location) Moment { return DateOf(m.At(noon-Day).In(zone), zone) }

// DayAfter returns the date after m's.
func (m Moment) DayAfter(zone *time.Location) Moment { return DateOf(m.At(noon+Day).In(zone), zone) }

// DayOrigin returns the Unix time twelve hours before noon on m's date, from which the
// times of that day count. It differs from midnight when the clocks change.
func (m Moment) DayOrigin(zone *time.Location) geo.Seconds { return m.At(noon).In(zone) - noon }

// ISODate writes m's date as 2013-07-01.
func (m Moment) ISODate() string { return fmt.Sprintf("%04d-%02d-%02d", m.year, m.month, m.day) }
