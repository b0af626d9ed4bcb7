package clock

import "strings"

// abbreviations gives the hours of those with one usual meaning, which CST, IST and BST lack. EST, MST and PST are North America's.
var abbreviations = map[string]int{
	"WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "MSK": 3,
	"SGT": 8, "HKT": 8, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"BRT": -3, "EDT": -4, "EST": -5, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8,
}

// zone reads Z, UTC or GMT, an offset, an abbreviation, or several of those.
func (s *scanner) zone(m *Moment) {
	m.hasOffset = s.take("z") || s.take("utc") || s.take("gmt")
	if offset, found := s.offset(); found {
		m.offset = offset
		m.hasOffset = true
	}

	// Java adds the zone's name, as in +01:00[Europe/Paris]. The offset alone settles the instant.
	isNameInBrackets := strings.HasPrefix(s.text, "[") && strings.IndexByte(s.text, ']') == len(s.text)-1
	if m.hasOffset && isNameInBrackets {
		s.text = ""
		return
	}

	s.skip(" ")
	const shortest, longest = 3, 4
	isAbbreviation := len(s.text) >= shortest && len(s.text) <= longest &&
		strings.Trim(s.text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	if !isAbbreviation {
		return
	}
	if hours, known := abbreviations[s.text]; known && !m.hasOffset {
		m.offset = hours * int(Hour)
		m.hasOffset = true
	}
	m.hasUnknownZone = !m.hasOffset
	s.text = ""
}

// ZoneInHeading reads a heading such as time_utc or "Time (GMT+8)", and returns the seconds east of UTC.
func ZoneInHeading(heading string) (east int, found bool) {
	upper := strings.ToUpper(heading)
	at := max(strings.LastIndex(upper, "UTC"), strings.LastIndex(upper, "GMT"))
	if at < 0 {
		return 0, false
	}
	s := scanner{text: strings.TrimLeft(upper[at+len("UTC"):], " ")}
	east, ok := s.offset()
	if !ok {
		return 0, true
	}
	return east, true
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
