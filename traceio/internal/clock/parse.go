package clock

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// ParseMoment reads a date, a time of day, or both with perhaps a zone.
func ParseMoment(text string) (m Moment, ok bool) {
	text = strings.TrimSpace(text)
	if text != "" && (text[0] < '0' || text[0] > '9') {
		text = withYearInDate(strings.Trim(text, "[]"))
	}
	if m, isDuration := parseDays(text); isDuration {
		return m, true
	}
	s := scanner{text: text}

	colon := strings.IndexByte(s.text, ':')
	startsWithTime := colon >= 0 && colon <= 3
	if !startsWithTime {
		m.HasDate = s.date(&m)
		if !m.HasDate {
			return m, false
		}
		s.skip(" ,T_:")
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
	// Access and Excel give a time of day the date from which they count. Its day and month may be either way round.
	if isDayZero := m.year == 1899 || m.year == 1900 && max(m.month, m.day) == 1; isDayZero && m.HasTime {
		return Moment{OfDay: m.OfDay, HasTime: true}, s.text == ""
	}
	return m, s.text == ""
}

// withYearInDate mends "Mon May 13 10:00:00 CEST 2024", as C and Java write it.
func withYearInDate(text string) string {
	words := strings.Fields(text)
	const timeWord = 3
	if len(words) <= timeWord+1 || !strings.Contains(words[timeWord], ":") || len(words[len(words)-1]) != fullYearWidth {
		return text
	}
	last := len(words) - 1
	return strings.Join(slices.Concat(words[:timeWord], words[last:], words[timeWord:last]), " ")
}

// parseDays reads "1 days 10:00:00", as pandas writes a length of time.
func parseDays(text string) (m Moment, ok bool) {
	const mostDigits = 4
	s := scanner{text: text}
	days, width := s.digits(mostDigits)
	if width == 0 || !s.take(" days ") && !s.take(" day, ") && !s.take(" days, ") {
		return m, false
	}
	m.HasTime = s.timeOfDay(&m)
	m.OfDay += geo.Seconds(days) * Day
	return m, m.HasTime && s.text == ""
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
		m.mayBeYearFirst = m.eitherOrder && third.width == shortYearWidth && first.width == shortYearWidth
	}

	m.year = third.value
	if third.width == shortYearWidth {
		m.year = fullYear(m.year)
	}
	return third.width == shortYearWidth || third.width == fullYearWidth
}

// fullYear returns a year from 1970 to 2069.
func fullYear(twoDigits int) int { return 1970 + (twoDigits+30)%100 }

func (s *scanner) timeOfDay(m *Moment) bool {
	hours, hoursWidth := s.digits(2)
	separator := ":"
	if isOracles := m.HasDate && len(s.text) >= len(".00.00") && s.text[0] == '.' && s.text[3] == '.'; isOracles {
		separator = "."
	}
	s.take(separator)
	minutes, minutesWidth := s.digits(2)
	s.take(separator)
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
