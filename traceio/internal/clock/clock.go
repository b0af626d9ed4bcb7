// Package clock reads dates and times in the forms that files and users write them.
package clock

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

const (
	// EarliestUnix is in 1973. It parts Unix times from seconds since a trace began.
	EarliestUnix = 1e8
	// Farthest is the limit on a time in seconds, some 3,000 years from 0.
	Farthest = 1e11
)

// The orders of a date such as 03/04/2015.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
	yearFirst  = "ymd"
)

// ErrUnsettled means that a date could be read two ways, so far.
var ErrUnsettled = errors.New("its day and month could be either way round, and no other date settles it; " +
	"pass --date-order dmy or --date-order mdy")

// A Clock reads times, and keeps what the files have shown about theirs.
type Clock struct {
	Zone *time.Location
	// Dated is set once a time has been Unix time or had a date.
	Dated bool

	zoneFrom zoneSource
	// sawLocalTime is set once a date and time had no offset.
	sawLocalTime bool
	dateOrder    string
	orderGiven   bool
	// neededOrder is set once a date could have been read two ways, and sawShortYear once in a third.
	neededOrder, sawShortYear bool
}

// A zoneSource is whoever named a clock's zone.
type zoneSource uint8

const (
	nowhere zoneSource = iota
	theFormat
	theUser
)

// New returns a clock for a zone, which is a name or an offset, and an order
// of dates, "dmy", "mdy" or "ymd". Either may be "", to go by the files.
func New(timezone, dateOrder string) (*Clock, error) {
	if timezone == "" {
		return &Clock{Zone: time.UTC, dateOrder: dateOrder, orderGiven: dateOrder != ""}, nil
	}
	zone, err := parseZone(timezone)
	if err != nil {
		return nil, settings.Errorf("timezone",
			"%.60q is not known; use a name such as Europe/Lisbon, or an offset such as +01:00", timezone)
	}
	return &Clock{Zone: zone, zoneFrom: theUser, dateOrder: dateOrder, orderGiven: dateOrder != ""}, nil
}

func parseZone(name string) (*time.Location, error) {
	s := scanner{text: strings.TrimPrefix(strings.ToUpper(name), "UTC")}
	if offset, ok := s.offset(); ok && s.text == "" {
		return fixedZone(offset), nil
	}
	return time.LoadLocation(name)
}

// fixedZone returns the zone that is some seconds east of UTC, named by its offset.
func fixedZone(offset int) *time.Location {
	if offset == 0 {
		return time.UTC
	}
	name := time.Unix(0, 0).In(time.FixedZone("", offset)).Format("-07:00")
	return time.FixedZone(name, offset)
}

// DefaultTo sets the zone unless it has been set. It is for a format that knows its own.
func (c *Clock) DefaultTo(name string) error {
	if c.zoneFrom != nowhere {
		return nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return fmt.Errorf("the time zone %.60q is not known here; give one with --timezone", name)
	}
	c.Zone = zone
	c.zoneFrom = theFormat
	return nil
}

// AssumedUTC reports whether a date and time had no zone to go with it.
func (c *Clock) AssumedUTC() bool { return c.sawLocalTime && c.zoneFrom == nowhere }

// AssumedFormatsZone reports whether a date and time had no offset, and took a zone that the user has not named.
func (c *Clock) AssumedFormatsZone() bool {
	return c.sawLocalTime && c.zoneFrom == theFormat && c.Zone != time.UTC
}

// InUTCByDefault reports whether the clock has dates, and nothing has named a zone for them.
func (c *Clock) InUTCByDefault() bool { return c.Dated && c.Zone == time.UTC && c.zoneFrom == nowhere }

// KnowsDateOrder reports whether the order of day and month is settled. See [ErrUnsettled].
func (c *Clock) KnowsDateOrder() bool { return c.dateOrder != "" }

// AssumedYearLast reports whether a date such as 24-05-13 was read without the user's word on it.
func (c *Clock) AssumedYearLast() bool { return c.sawShortYear }

// HasUsersZone reports whether the user has named the zone.
func (c *Clock) HasUsersZone() bool { return c.zoneFrom == theUser }

// NeededDateOrder reports whether any date was written like 03/04/2015.
func (c *Clock) NeededDateOrder() bool { return c.neededOrder }

// DefaultToDayFirst settles the order of day and month unless it has been. It is for a format that knows its own.
func (c *Clock) DefaultToDayFirst() { c.dateOrder = cmp.Or(c.dateOrder, dayFirst) }

// Scratch returns a copy on which times can be tried, with no effect on c.
func (c *Clock) Scratch() *Clock { return new(*c) }

// ZoneIfDated returns the zone if the clock is Unix time, and otherwise nil.
func (c *Clock) ZoneIfDated() *time.Location {
	if !c.Dated {
		return nil
	}
	return c.Zone
}

// Describe writes a reading of the clock for a person.
func (c *Clock) Describe(t geo.Seconds) string { return Describe(t, c.ZoneIfDated()) }

// Describe writes a time for a person: as a date and time in a zone, or as seconds if that is nil.
func Describe(t geo.Seconds, zone *time.Location) string {
	if zone == nil {
		toTheMillisecond := math.Round(float64(t)*1000) / 1000
		return strconv.FormatFloat(toTheMillisecond, 'f', -1, 64) + " s"
	}
	return time.Unix(int64(t), 0).In(zone).Format("2006-01-02 15:04:05 MST")
}

// Read takes a time that stands by itself, in any form that its own text shows.
func (c *Clock) Read(field []byte, mark number.Mark) (geo.Seconds, error) {
	r := Reader{Clock: c, Mark: mark}
	s, err := r.stampOfField(field)
	return s.at, err
}

// learnZone takes the offset of the first dated time for the zone, unless one was given.
func (c *Clock) learnZone(m *Moment) {
	switch {
	case !m.hasOffset:
		c.sawLocalTime = true
	case c.zoneFrom == nowhere && !c.Dated:
		c.Zone = fixedZone(m.offset)
	}
}

// orderDate puts the day and month of a date such as 03/04/2015 in their places.
func (c *Clock) orderDate(m *Moment) error {
	c.neededOrder = c.neededOrder || m.eitherOrder
	if m.mayBeYearFirst && c.dateOrder == yearFirst {
		m.year, m.day = fullYear(m.day), m.year%100
		return nil
	}
	c.sawShortYear = c.sawShortYear || m.mayBeYearFirst && !c.orderGiven
	if !m.eitherOrder || m.day == m.month {
		return nil
	}
	if c.dateOrder == yearFirst {
		return ledger.Damaged("its year does not come first; give --date-order dmy or mdy")
	}
	if c.dateOrder == "" {
		firstCouldBeMonth := m.day <= monthsInYear
		secondCouldBeMonth := m.month <= monthsInYear
		switch {
		case firstCouldBeMonth && secondCouldBeMonth:
			return ErrUnsettled
		case firstCouldBeMonth:
			c.dateOrder = monthFirst
		case secondCouldBeMonth:
			c.dateOrder = dayFirst
		}
	}
	if c.dateOrder == monthFirst {
		m.day, m.month = m.month, m.day
	}
	return nil
}
