package traceio

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// A clock reads times, and keeps what the files have shown about theirs.
type clock struct {
	zone  *time.Location
	given bool // the zone was set by the user or by the format
	// dated is set once a time has been Unix time or had a date.
	dated bool
	// assumedUTC is set once a date and time had no zone to go with it.
	assumedUTC bool
	order      string
}

// earliestUnix, in 1973, parts Unix times from seconds since a trace began.
const earliestUnix = 1e8

func newClock(o Options) (*clock, error) {
	c := &clock{zone: time.UTC, order: o.DateOrder}
	if o.Timezone == "" {
		return c, nil
	}
	c.given = true
	s := scanner{text: strings.TrimPrefix(strings.ToUpper(o.Timezone), "UTC")}
	if offset, ok := s.offset(); ok && s.text == "" {
		c.zone = fixedZone(offset)
		return c, nil
	}
	var err error
	if c.zone, err = time.LoadLocation(o.Timezone); err != nil {
		return nil, settings.Errorf("timezone", "%.60q is not known; use a name such as Europe/Lisbon, or an offset such as +01:00", o.Timezone)
	}
	return c, nil
}

func fixedZone(offset int) *time.Location {
	if offset == 0 {
		return time.UTC
	}
	return time.FixedZone(time.Unix(0, 0).In(time.FixedZone("", offset)).Format("-07:00"), offset)
}

// defaultTo sets the zone unless it has been set.
func (c *clock) defaultTo(name string) error {
	if c.given {
		return nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return fmt.Errorf("the time zone %.60q is not known here; give one with --timezone", name)
	}
	c.zone, c.given = zone, true
	return nil
}

// errUnsettled means that a date could be read two ways, so far.
var errUnsettled = errors.New("its day and month could be either way round, and no other date settles it; pass --date-order dmy or --date-order mdy")

// read takes a time in any form that a file may hold.
func (c *clock) read(field []byte, mark decimalMark) (geo.Seconds, error) {
	if len(field) < 11 || field[4] != '-' {
		if x, ok := parseNumber(field, mark); ok && !isCompactDate(field) {
			return c.fromNumber(x, field)
		}
	}
	m, ok := parseMoment(string(field))
	if !ok {
		return 0, damaged("%.40q is not a time", field)
	}
	if !m.hasDate {
		return m.ofDay, nil
	}
	if err := c.orderDate(&m); err != nil {
		return 0, err
	}
	if !m.valid() {
		return 0, damaged("%.40q is not a date", field)
	}
	if m.hasOffset && !c.given && !c.dated {
		c.zone = fixedZone(m.offset)
	}
	c.assumedUTC = c.assumedUTC || !m.hasOffset && !c.given
	c.dated = true
	return m.in(c.zone), nil
}

// isCompactDate recognises 20150307100334, which as milliseconds would be in the 27th century.
func isCompactDate(field []byte) bool {
	return len(field) == 14 && (field[0] == '2' && field[1] == '0' || field[0] == '1' && field[1] == '9') && !bytes.ContainsAny(field, ".,")
}

// fromNumber tells seconds from milliseconds, microseconds and nanoseconds by size.
func (c *clock) fromNumber(x float64, field []byte) (geo.Seconds, error) {
	if x < earliestUnix && x > -earliestUnix {
		return geo.Seconds(x), nil
	}
	if exponent := bytes.IndexAny(field, "eE"); exponent >= 0 && exponent < 9 {
		return 0, damaged("the time %.40q was rounded, probably by a spreadsheet", field)
	}
	for _, unit := range [...]float64{1, 1e3, 1e6, 1e9} {
		if x > 0 && x/unit < 1e11 {
			c.dated = true
			return geo.Seconds(x / unit), nil
		}
	}
	return 0, damaged("%.40q is too large for a time", field)
}

// orderDate puts the day and month of a date such as 03/04/2015 in their places.
func (c *clock) orderDate(m *moment) error {
	switch {
	case !m.eitherOrder || m.day == m.month:
		return nil
	case c.order == "" && m.day > 12 && m.month <= 12:
		c.order = "dmy"
	case c.order == "" && m.month > 12 && m.day <= 12:
		c.order = "mdy"
	case c.order == "" && m.day <= 12:
		return errUnsettled
	}
	if c.order == "mdy" {
		m.day, m.month = m.month, m.day
	}
	return nil
}
