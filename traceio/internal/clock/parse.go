package clock

import (
	"math"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// ParseMoment reads a date, a time of day, or both with perhaps an offset.
func ParseMoment(text string) (m Moment, ok bool) {
	s := scanner{text: strings.TrimSpace(text)}

	colon := strings.IndexByte(s.text, ':')
	startsWithTime := colon >= 0 && colon <= 3
	if !startsWithTime {
		m.HasDate = s.date(&m)
		if !m.HasDate {
			return m, false
		}
		s.skip(" ,T_")
	}

	if s.text != "" {
		m.HasTime = s.timeOfDay(&m)
		if !m.HasTime {
			return m, false
		}
	}

	s.skip(" ")
	if s.text != "" && m.HasDate {
		s.zone(&m)
	}
	return m, s.text == ""
}

// A scanner holds the text that is still to be read. Each method takes what it reads from the front.
type scanner struct{ text string }

func (s *scanner) skip(chars string) { s.text = strings.TrimLeft(s.text, chars) }

// take reads a word in any case, and reports whether it was there.
func (s *scanner) take(word string) bool {
	found := len(s.text) >= len(word) && strings.EqualFold(s.text[:len(word)], word)
	if found {
		s.text = s.text[len(word):]
	}
	return found
}

// digits reads up to most digits, and says how many there were.
func (s *scanner) digits(most int) (value, count int) {
	for ; count < min(most, len(s.text)) && s.text[count]-'0' <= 9; count++ {
		value = value*10 + int(s.text[count]-'0')
	}
	s.text = s.text[count:]
	return value, count
}

// name reads one of count names, whole or as three letters, and returns its number from 1, or 0.
func (s *scanner) name(count int, nameOf func(number int) string) int {
	if s.text == "" || s.text[0] <= '9' {
		return 0
	}
	for number := 1; number <= count; number++ {
		name := nameOf(number)
		if s.take(name) || s.take(name[:3]) {
			return number
		}
	}
	return 0
}

func weekdayName(number int) string { return time.Weekday(number - 1).String() }
func monthName(number int) string   { return time.Month(number).String() }

// A datePart is a year, a month or a day, before it is known which.
type datePart struct {
	value int
	// width is the number of its digits, and 0 for the name of a month.
	width int
}

const (
	fullYearWidth  = 4
	shortYearWidth = 2
)

func (p datePart) isName() bool { return p.width == 0 }

// dateParts reads the three parts of a date.
func (s *scanner) dateParts(parts *[3]datePart) bool {
	mostDigits := fullYearWidth
	for i := range parts {
		if i > 0 {
			s.skip("-/., ")
		}
		part := &parts[i]
		part.value = s.name(monthsInYear, monthName)
		if part.value > 0 {
			continue
		}
		part.value, part.width = s.digits(mostDigits)
		if part.width == 0 {
			return false
		}
		if i == 0 && part.width == fullYearWidth {
			mostDigits = 2 // so that 20150307 comes apart
		}
	}
	return true
}

func (s *scanner) date(m *Moment) bool {
	if weekday := s.name(daysInWeek, weekdayName); weekday > 0 {
		s.skip(", ")
	}
	// A date with dots always has its day first.
	dotted := strings.Count(s.text[:min(len(s.text), len("31.12."))], ".") == 2
	var parts [3]datePart
	if !s.dateParts(&parts) {
		return false
	}

	first, second, third := parts[0], parts[1], parts[2]
	switch {
	case first.width == fullYearWidth:
		m.year, m.month, m.day = first.value, second.value, third.value
		return !third.isName()
	case first.isName() && !second.isName():
		m.month, m.day = first.value, second.value
	default:
		m.day, m.month = first.value, second.value
		m.eitherOrder = !second.isName() && !dotted
	}

	m.year = third.value
	if third.width == shortYearWidth {
		m.year = 1970 + (m.year+30)%100 // from 1970 to 2069
	}
	return third.width == shortYearWidth || third.width == fullYearWidth
}

func (s *scanner) timeOfDay(m *Moment) bool {
	hours, hoursWidth := s.digits(2)
	s.take(":")
	minutes, minutesWidth := s.digits(2)
	s.take(":")
	seconds, _ := s.digits(2)

	fraction := 0.0
	if s.take(".") || s.take(",") {
		const nanosecondDigits = 9
		value, count := s.digits(nanosecondDigits)
		fraction = float64(value) / math.Pow10(count)
	}

	s.skip(" \u202f\u00a0")
	if s.take("pm") {
		hours = hours%12 + 12
	} else if s.take("am") {
		hours %= 12
	}
	m.OfDay = geo.Seconds(float64(hours*3600+minutes*60+seconds) + fraction)

	// Without a date, the hours may run on past midnight. A minute may have a leap second.
	hoursFit := hoursWidth > 0 && (hours <= 24 || !m.HasDate)
	minutesFit := minutesWidth == 2 && minutes < 60
	return hoursFit && minutesFit && seconds <= 60
}

// zone reads Z, UTC or GMT, an offset, or both.
func (s *scanner) zone(m *Moment) {
	m.hasOffset = s.take("z") || s.take("utc") || s.take("gmt")
	if offset, found := s.offset(); found {
		m.offset = offset
		m.hasOffset = true
	}
}

// offset reads +01, -0600 or +05:30.
func (s *scanner) offset() (seconds int, ok bool) {
	const mostHours = 18
	sign := 1
	if s.take("-") {
		sign = -1
	} else if !s.take("+") {
		return 0, false
	}
	hours, hoursWidth := s.digits(2)
	s.take(":")
	minutes, _ := s.digits(2)
	return sign * (hours*3600 + minutes*60), hoursWidth > 0 && hours <= mostHours && minutes < 60
}
