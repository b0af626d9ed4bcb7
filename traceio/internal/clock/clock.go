// Package clock reads dates and times in the forms that files and users write them.
package clock

import (
	"bytes"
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
)

// ErrUnsettled means that a date could be read two ways, so far.
var ErrUnsettled = errors.New("its day and month could be either way round, and no other date settles it; " +
	"pass --date-order dmy or --date-order mdy")

// A Clock reads times, and keeps what the files have shown about theirs.
type Clock struct {
	Zone *time.Location
	// Dated is set once a time has been Unix time or had a date.
	Dated bool

	// zoneGiven is set if the user or the format set the zone.
	zoneGiven bool
	// assumedUTC is set once a date and time had no zone to go with it.
	assumedUTC bool
	dateOrder  string
}

// New returns a clock for a zone, which is a name or an offset, and an order
// of dates, "dmy" or "mdy". Either may be "", to go by the files.
func New(timezone, dateOrder string) (*Clock, error) {
	if timezone == "" {
		return &Clock{Zone: time.UTC, dateOrder: dateOrder}, nil
	}
	zone, err := parseZone(timezone)
	if err != nil {
		return nil, settings.Errorf("timezone",
			"%.60q is not known; use a name such as Europe/Lisbon, or an offset such as +01:00", timezone)
	}
	return &Clock{Zone: zone, zoneGiven: true, dateOrder: dateOrder}, nil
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
	if c.zoneGiven {
		return nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return fmt.Errorf("the time zone %.60q is not known here; give one with --timezone", name)
	}
	c.Zone = zone
	c.zoneGiven = true
	return nil
}

// AssumedUTC reports whether a date and time had no zone to go with it.
func (c *Clock) AssumedUTC() bool { return c.assumedUTC }

// InUTCByDefault reports whether the clock has dates, and nothing has named a zone for them.
func (c *Clock) InUTCByDefault() bool { return c.Dated && c.Zone == time.UTC && !c.zoneGiven }

// KnowsDateOrder reports whether the order of day and month is settled. See [ErrUnsettled].
func (c *Clock) KnowsDateOrder() bool { return c.dateOrder != "" }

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

// Read takes a time in any form that a file may hold.
func (c *Clock) Read(field []byte, mark number.Mark) (geo.Seconds, error) {
	if !startsWithISODate(field) {
		if x, ok := number.Parse(field, mark); ok && !isCompactDate(field) {
			return c.fromNumber(x, field)
		}
	}

	m, ok := ParseMoment(string(field))
	if !ok {
		return 0, ledger.Damaged("%.40q is not a time", field)
	}
	if !m.HasDate {
		return m.OfDay, nil
	}
	if err := c.orderDate(&m); err != nil {
		return 0, err
	}
	if !m.valid() {
		return 0, ledger.Damaged("%.40q is not a date", field)
	}
	c.learnZone(&m)
	c.Dated = true
	return m.In(c.Zone), nil
}

// learnZone takes the offset of the first dated time for the zone, unless one was given.
func (c *Clock) learnZone(m *Moment) {
	switch {
	case c.zoneGiven:
	case !m.hasOffset:
		c.assumedUTC = true
	case !c.Dated:
		c.Zone = fixedZone(m.offset)
	}
}

// startsWithISODate spares the usual date and time a slow failure as a number.
func startsWithISODate(field []byte) bool {
	return len(field) > len("2006-01-02") && field[len("2006")] == '-'
}

// isCompactDate recognises 20150307100334, which as milliseconds would be in the 27th century.
func isCompactDate(field []byte) bool {
	if len(field) != len("20060102150405") {
		return false
	}
	century := string(field[:2])
	return (century == "19" || century == "20") && !bytes.ContainsAny(field, ".,")
}

// fromNumber tells seconds from milliseconds, microseconds and nanoseconds by size.
func (c *Clock) fromNumber(x float64, field []byte) (geo.Seconds, error) {
	if x < EarliestUnix && x > -EarliestUnix {
		return geo.Seconds(x), nil
	}
	const shortestWholeMantissa = 9
	if exponentAt := bytes.IndexAny(field, "eE"); exponentAt >= 0 && exponentAt < shortestWholeMantissa {
		return 0, ledger.Damaged("the time %.40q was rounded, probably by a spreadsheet", field)
	}
	for _, perSecond := range [...]float64{1, 1e3, 1e6, 1e9} {
		if x > 0 && x/perSecond < Farthest {
			c.Dated = true
			return geo.Seconds(x / perSecond), nil
		}
	}
	return 0, ledger.Damaged("%.40q is too large for a time", field)
}

// orderDate puts the day and month of a date such as 03/04/2015 in their places.
func (c *Clock) orderDate(m *Moment) error {
	if !m.eitherOrder || m.day == m.month {
		return nil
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
