package text

import (
	"strconv"
	"strings"
	"unicode"
)

const formulaStarts = "=+-@\t\r"

// Cell returns s as a CSV field that a spreadsheet shows as text. What could
// be taken for a formula gets an apostrophe in front, which [FromCell] removes.
func Cell(s string) string {
	if looksLikeFormula(s) {
		s = "'" + s
	}
	if needsQuotes(s) {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

// needsQuotes reports whether a reader would split s, trim it or take it for a comment.
func needsQuotes(s string) bool {
	return strings.ContainsAny(s, ",;\"\t\r\n") || strings.TrimSpace(s) != s || strings.HasPrefix(s, "#")
}

func looksLikeFormula(s string) bool {
	s = strings.TrimLeft(s, "'")
	if s == "" || !strings.Contains(formulaStarts, s[:1]) {
		return false
	}
	isNegativeNumber := s[0] == '-' && strings.Trim(s[1:], "0123456789.") == ""
	return !isNegativeNumber
}

// FromCell undoes the apostrophe of [Cell] in a field that has been unquoted.
func FromCell(s string) string {
	if strings.HasPrefix(s, "'") && looksLikeFormula(s) {
		return s[1:]
	}
	return s
}

// Printable spells out the characters of s that would steer a terminal.
func Printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
