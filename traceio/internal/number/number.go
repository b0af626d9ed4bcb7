// Package number reads numbers as programs and spreadsheets write them.
package number

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"

	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A Mark is what a file puts before the fraction of a number.
type Mark byte

// EitherMark is for a file that has not shown which it uses.
const (
	EitherMark Mark = 0
	DotMark    Mark = '.'
	CommaMark  Mark = ','
)

// groupSize is the number of digits between two separators of thousands.
const groupSize = 3

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// ScanDecimal reads a plain decimal of up to 15 digits from the start of b,
// and returns its length, or 0. One division rounds such a number correctly.
func ScanDecimal(b []byte) (x float64, length int) {
	negative := len(b) > 0 && b[0] == '-'
	first := 0
	if negative {
		first = 1
	}

	var digits uint64
	point := -1
	end := first
	for ; end < len(b); end++ {
		if digit := b[end] - '0'; digit <= 9 {
			digits = digits*10 + uint64(digit)
		} else if b[end] == '.' && point < 0 {
			point = end
		} else {
			break
		}
	}

	count := end - first
	decimals := 0
	if point >= 0 {
		count--
		decimals = end - point - 1
	}
	if count == 0 || count >= len(powersOfTen) {
		return 0, 0
	}
	x = float64(digits) / powersOfTen[decimals]
	if negative {
		x = -x
	}
	return x, end
}

// Parse reads a finite number.
func Parse(b []byte, mark Mark) (float64, bool) {
	if mark != CommaMark {
		if x, length := ScanDecimal(b); length == len(b) && length > 0 {
			return x, true
		}
		if x, err := strconv.ParseFloat(string(b), 64); err == nil {
			isHexadecimal := bytes.IndexByte(b, 'x') >= 0
			return x, isFinite(x) && !isHexadecimal
		}
	}
	return parseFormatted(string(b), mark)
}

func isFinite(x float64) bool { return x-x == 0 }

// parseFormatted reads a number that was laid out for people, such as −1 234,5°.
func parseFormatted(s string, mark Mark) (float64, bool) {
	s = strings.TrimSpace(strings.Map(plainRune, s))
	whole, fraction := cutFraction(s, mark)
	groups := strings.FieldsFunc(whole, isSeparator)
	if !areThousands(groups) {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Join(groups, "")+fraction, 64)
	return x, err == nil && isFinite(x) && !strings.ContainsAny(s, "xX")
}

// plainRune replaces a typographer's sign by a programmer's, or by −1 to drop it.
func plainRune(r rune) rune {
	switch {
	case r == '−':
		return '-'
	case r == '°':
		return -1
	case r == '\'' || r == '’' || unicode.IsSpace(r):
		return ' '
	}
	return r
}

// cutFraction parts a number at its decimal mark, and returns the fraction with a dot in front.
// The mark that the number itself shows outranks that of its file.
func cutFraction(s string, mark Mark) (whole, fraction string) {
	if shown := MarkOf(s); shown != EitherMark {
		mark = shown
	}
	if mark == EitherMark {
		if signs := strings.Trim(s, "+-0123456789 "); signs != "" {
			mark = Mark(signs[0])
		}
	}
	at := strings.LastIndexByte(s, byte(mark))
	isMark := mark == DotMark || mark == CommaMark
	if at < 0 || !isMark {
		return s, ""
	}
	return s[:at], "." + s[at+1:]
}

func isSeparator(r rune) bool { return r == ',' || r == '.' || r == ' ' }

// areThousands reports whether digits that are grouped at all are grouped in threes.
func areThousands(groups []string) bool {
	if len(groups) <= 1 {
		return true
	}
	for _, group := range groups[1:] {
		if len(group) != groupSize {
			return false
		}
	}
	return len(strings.TrimLeft(groups[0], "+-")) <= groupSize
}

// MarkOf returns the decimal mark that a number shows its file to use. 1,234 shows neither.
func MarkOf(s string) Mark {
	last := strings.LastIndexAny(s, ".,")
	if last < 0 {
		return EitherMark
	}
	mark := Mark(s[last])
	before, after := strings.TrimLeft(s[:last], "+-"), s[last+1:]

	if strings.IndexByte(before, byte(mark)) >= 0 {
		return mark.other() // only a separator of thousands comes twice
	}
	couldLeadThousands := before != "" && len(before) <= groupSize && before[0] != '0'
	if couldLeadThousands && len(after) == groupSize {
		return EitherMark
	}
	return mark
}

func (m Mark) other() Mark {
	if m == DotMark {
		return CommaMark
	}
	return DotMark
}

// Is reports whether a word is a number, with either mark.
func Is(word []byte) bool {
	_, ok := Parse(word, EitherMark)
	return ok
}

// All reports whether every word is a number.
func All(words [][]byte) bool {
	for _, word := range words {
		if !Is(word) {
			return false
		}
	}
	return true
}

// ParseInto reads the first words, one into each variable. A word that is no number is a damaged row.
func ParseInto(words [][]byte, into ...*float64) error {
	for i, variable := range into {
		x, ok := Parse(words[i], EitherMark)
		if !ok {
			return ledger.Damaged("%.40q is not a number", words[i])
		}
		*variable = x
	}
	return nil
}
