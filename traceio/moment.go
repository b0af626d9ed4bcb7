package traceio

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// A moment is a date, a time of day, or both, as written.
type moment struct {
	year, month, day int
	ofDay            geo.Seconds
	offset           int // seconds east of UTC

	hasDate, hasTime, hasOffset bool
	// eitherOrder is set if day and month were taken in that order only because they came in it.
	eitherOrder bool
}

func (m moment) valid() bool {
	return m.month >= 1 && m.month <= 12 && time.Date(m.year, time.Month(m.month), m.day, 0, 0, 0, 0, time.UTC).Day() == m.day
}

// in returns the Unix time of a moment with a date. Its own offset outranks the zone.
func (m moment) in(zone *time.Location) geo.Seconds {
	if m.hasOffset {
		zone = time.UTC
	}
	whole := int(m.ofDay)
	t := time.Date(m.year, time.Month(m.month), m.day, 0, 0, whole, 0, zone).Unix() - int64(m.offset)
	return geo.Seconds(t) + (m.ofDay - geo.Seconds(whole))
}

func dateOf(t geo.Seconds, zone *time.Location) moment {
	year, month, day := time.Unix(int64(math.Floor(float64(t))), 0).In(zone).Date()
	return moment{year: year, month: int(month), day: day, hasDate: true}
}

// at returns the given time of day on m's date. It may be past 24:00 or negative.
func (m moment) at(ofDay geo.Seconds) moment {
	m.ofDay = ofDay
	return m
}

func (m moment) date() string { return fmt.Sprintf("%04d-%02d-%02d", m.year, m.month, m.day) }

func parseMoment(text string) (m moment, ok bool) {
	s := scanner{strings.TrimSpace(text)}
	if colon := strings.IndexByte(s.text, ':'); colon < 0 || colon > 3 {
		if m.hasDate = s.date(&m); !m.hasDate {
			return m, false
		}
		s.skip(" ,T_")
	}
	if s.text != "" {
		if m.hasTime = s.timeOfDay(&m); !m.hasTime {
			return m, false
		}
	}
	if s.skip(" "); s.text != "" && m.hasDate {
		m.hasOffset = s.word("z") || s.word("utc") || s.word("gmt")
		if offset, found := s.offset(); found {
			m.offset, m.hasOffset = offset, true
		}
	}
	return m, s.text == ""
}

// A scanner holds the text that is still to be read.
type scanner struct{ text string }

func (s *scanner) skip(chars string) { s.text = strings.TrimLeft(s.text, chars) }

func (s *scanner) word(w string) bool {
	found := len(s.text) >= len(w) && strings.EqualFold(s.text[:len(w)], w)
	if found {
		s.text = s.text[len(w):]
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

// name reads one of the names, whole or as three letters, and returns its number from 1.
func (s *scanner) name(count int, nameOf func(int) string) int {
	for i := 1; i <= count && s.text != "" && s.text[0] > '9'; i++ {
		if s.word(nameOf(i)) || s.word(nameOf(i)[:3]) {
			return i
		}
	}
	return 0
}

func (s *scanner) date(m *moment) bool {
	if s.name(7, func(i int) string { return time.Weekday(i - 1).String() }) > 0 {
		s.skip(", ")
	}
	var parts, widths [3]int
	named, dotted := -1, strings.Count(s.text[:min(len(s.text), 6)], ".") == 2
	for i := range parts {
		most := 4
		if i > 0 && widths[0] == 4 {
			most = 2 // so that 20150307 comes apart
		}
		if i > 0 {
			s.skip("-/., ")
		}
		if parts[i] = s.name(12, func(i int) string { return time.Month(i).String() }); parts[i] > 0 {
			named = i
		} else if parts[i], widths[i] = s.digits(most); widths[i] == 0 {
			return false
		}
	}
	switch {
	case widths[0] == 4:
		m.year, m.month, m.day = parts[0], parts[1], parts[2]
		return named != 2
	case named == 0:
		m.month, m.day, m.year = parts[0], parts[1], parts[2]
	default:
		m.day, m.month, m.year = parts[0], parts[1], parts[2]
		m.eitherOrder = named < 0 && !dotted
	}
	if widths[2] == 2 {
		m.year = 1970 + (m.year+30)%100
	}
	return widths[2] == 2 || widths[2] == 4
}

func (s *scanner) timeOfDay(m *moment) bool {
	hours, width := s.digits(2)
	s.word(":")
	minutes, minutesWidth := s.digits(2)
	s.word(":")
	seconds, _ := s.digits(2)
	fraction := 0.0
	if s.word(".") || s.word(",") {
		value, count := s.digits(9)
		fraction = float64(value) / powersOfTen[count]
	}
	s.skip(" \u202f\u00a0")
	if pm := s.word("pm"); pm || s.word("am") {
		if hours %= 12; pm {
			hours += 12
		}
	}
	m.ofDay = geo.Seconds(float64(hours*3600+minutes*60+seconds) + fraction)
	return width > 0 && minutesWidth == 2 && minutes < 60 && seconds <= 60 && (hours <= 24 || !m.hasDate)
}

// offset reads +01, -0600 or +05:30.
func (s *scanner) offset() (seconds int, ok bool) {
	sign := 1
	if s.word("-") {
		sign = -1
	} else if !s.word("+") {
		return 0, false
	}
	hours, width := s.digits(2)
	s.word(":")
	minutes, _ := s.digits(2)
	return sign * (hours*3600 + minutes*60), width > 0 && hours <= 18 && minutes < 60
}
