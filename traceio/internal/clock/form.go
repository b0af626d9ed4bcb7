package clock

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A Form says what a time is that is written as a plain number. Its text is its name in --time-form.
type Form string

// The forms.
const (
	// BySize is seconds from any start, or else Unix time in the unit that its size shows.
	BySize       Form = ""
	Nanoseconds  Form = "nanoseconds"
	Microseconds Form = "microseconds"
	Milliseconds Form = "milliseconds"
	Seconds      Form = "seconds"
	Minutes      Form = "minutes"
	Hours        Form = "hours"
	// Days count as a spreadsheet's do, from 30 December 1899 in local time.
	Days Form = "days"
	// These are times of day, whose leading zeros may be lost.
	HHMMSS Form = "hhmmss"
	HHMM   Form = "hhmm"
	// These are dates and times, which may end at the day, the hour or the minute.
	YYYYMMDDHHMMSS Form = "yyyymmddhhmmss"
	YYMMDDHHMMSS   Form = "yymmddhhmmss"
)

// A spreadsheet's day numbers of 1970 and 2100.
const (
	FirstSpreadsheetDay = 25_569
	LastSpreadsheetDay  = 73_051
)

// unitsPerSecond holds the forms that count from a start.
var unitsPerSecond = map[Form]float64{
	Nanoseconds: 1e9, Microseconds: 1e6, Milliseconds: 1e3, Seconds: 1, Minutes: 1.0 / 60, Hours: 1.0 / 3600,
}

// bySize tells seconds from milliseconds, microseconds and nanoseconds.
func (c *Clock) bySize(x float64, field []byte) (geo.Seconds, error) {
	if x < EarliestUnix && x > -EarliestUnix {
		return geo.Seconds(x), nil
	}
	const shortestWholeMantissa = 9
	if exponentAt := bytes.IndexAny(field, "eE"); exponentAt >= 0 && exponentAt < shortestWholeMantissa {
		return 0, ledger.Damaged("the time %.40q was rounded, probably by a spreadsheet", field)
	}
	at, ok := Unix(x)
	if !ok {
		return 0, ledger.Damaged("%.40q is too large for a time", field)
	}
	c.Dated = true
	return at, nil
}

// Unix returns the seconds of a Unix time in the unit that its size shows.
func Unix(x float64) (at geo.Seconds, ok bool) {
	for _, perSecond := range [...]float64{1, 1e3, 1e6, 1e9} {
		if x > 0 && x/perSecond < Farthest {
			return geo.Seconds(x / perSecond), true
		}
	}
	return 0, false
}

// Moment reads a field whose value is x, in a form that is a date, a time of day or both.
func (f Form) Moment(x float64, field []byte) (m Moment, ok bool) {
	switch f {
	case Days:
		return spreadsheetMoment(x)
	case HHMMSS:
		return digitsOfDay(x)
	case HHMM:
		return digitsOfDay(100 * x)
	case YYYYMMDDHHMMSS:
		return compactDate(digitsOf(x, field))
	case YYMMDDHHMMSS:
		return compactDate("20" + digitsOf(x, field))
	}
	return Moment{}, false
}

// digitsOf undoes what a spreadsheet has done to a whole number. One too long for that to be exact stays as it is.
func digitsOf(x float64, field []byte) string {
	const exactBelow = 1e15
	if x != math.Trunc(x) || x >= exactBelow || bytes.HasPrefix(field, []byte("0")) {
		return string(field)
	}
	return strconv.FormatFloat(x, 'f', 0, 64)
}

func spreadsheetMoment(days float64) (m Moment, ok bool) {
	if days < 0 || days > LastSpreadsheetDay {
		return Moment{}, false
	}
	// A spreadsheet keeps no more than milliseconds.
	const perDay = 1000 * float64(Day)
	if days < FirstSpreadsheetDay {
		return Moment{OfDay: geo.Seconds(math.Round(days*perDay) / 1000), HasTime: true}, true
	}
	whole, fraction := math.Modf(days - FirstSpreadsheetDay)
	m = DateOf(geo.Seconds(whole)*Day, time.UTC)
	m.OfDay = geo.Seconds(math.Round(fraction*perDay) / 1000)
	m.HasTime = true
	return m, true
}

func digitsOfDay(x float64) (m Moment, ok bool) {
	const mostHours = 47 // a timetable's day runs past 24
	hours := math.Floor(x / 1e4)
	minutes := math.Floor(math.Mod(x, 1e4) / 100)
	seconds := math.Mod(x, 100)
	m = Moment{OfDay: geo.Seconds(hours*3600 + minutes*60 + seconds), HasTime: true}
	return m, x >= 0 && hours <= mostHours && minutes < 60 && seconds < 60
}

// compactDate reads 20240513, and as much of 100050 and a fraction as follows it.
func compactDate(text string) (m Moment, ok bool) {
	const toTheDay, toTheHour, toTheMinute, toTheSecond = 8, 10, 12, 14
	digits, fraction, _ := strings.Cut(text, ".")
	switch {
	case len(digits) > toTheSecond && fraction == "":
		digits, fraction = digits[:toTheSecond], digits[toTheSecond:]
	case len(digits) == toTheHour:
		digits += "00"
	case len(digits) != toTheDay && len(digits) != toTheMinute && len(digits) != toTheSecond:
		return Moment{}, false
	}
	if strings.Trim(fraction, "0") != "" {
		digits += "." + fraction
	}
	m, ok = ParseMoment(digits)
	const earliestYear, latestYear = 1970, 2099
	return m, ok && m.valid() && m.year >= earliestYear && m.year <= latestYear
}

// fullCompactDate recognises 202405131000, with or without seconds and milliseconds.
// As Unix time, those would be in 1976 or in the 27th century.
func fullCompactDate(field []byte) (m Moment, ok bool) {
	digits, _, _ := bytes.Cut(field, []byte("."))
	isLongEnough := len(digits) == len("200601021504") || len(digits) == len("20060102150405") ||
		len(digits) == len("20060102150405000")
	if !isLongEnough || !bytes.HasPrefix(digits, []byte("19")) && !bytes.HasPrefix(digits, []byte("20")) {
		return Moment{}, false
	}
	return compactDate(string(field))
}

// Describe names a form for a person.
func (f Form) Describe() string {
	if f == Days {
		return "a spreadsheet's day numbers"
	}
	return string(f)
}
