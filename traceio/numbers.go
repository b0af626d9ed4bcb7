package traceio

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"
	"unicode"
)

// A decimalMark is what a file puts before the fraction of a number.
type decimalMark byte

const (
	eitherMark decimalMark = 0
	dotMark    decimalMark = '.'
	commaMark  decimalMark = ','
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// scanDecimal reads a plain decimal of up to 15 digits from the start of b,
// and returns its length, or 0. One division rounds such a number correctly.
func scanDecimal(b []byte) (x float64, length int) {
	i, point, digits := 0, -1, uint64(0)
	negative := len(b) > 0 && b[0] == '-'
	if negative {
		i++
	}
	first := i
	for ; i < len(b); i++ {
		if d := b[i] - '0'; d <= 9 {
			digits = digits*10 + uint64(d)
		} else if b[i] == '.' && point < 0 {
			point = i
		} else {
			break
		}
	}
	count, scale := i-first, 0
	if point >= 0 {
		count, scale = count-1, i-point-1
	}
	if count == 0 || count >= len(powersOfTen) {
		return 0, 0
	}
	if x = float64(digits) / powersOfTen[scale]; negative {
		x = -x
	}
	return x, i
}

// parseNumber reads a finite number as programs or spreadsheets write it.
func parseNumber(b []byte, mark decimalMark) (float64, bool) {
	if mark != commaMark {
		if x, length := scanDecimal(b); length == len(b) && length > 0 {
			return x, true
		}
		if x, err := strconv.ParseFloat(string(b), 64); err == nil {
			return x, x-x == 0 && bytes.IndexByte(b, 'x') < 0
		}
	}
	s := strings.Map(func(r rune) rune {
		switch {
		case r == '−':
			return '-'
		case r == '°':
			return -1
		case r == '\'' || r == '’' || unicode.IsSpace(r):
			return ' '
		}
		return r
	}, string(b))
	s = strings.TrimSpace(s)
	if shown := markOf(s); shown != eitherMark || mark == eitherMark {
		mark = shown
	}
	whole, fraction := s, ""
	if mark == eitherMark {
		mark = decimalMark(cmp.Or(strings.Trim(s, "+-0123456789 "), ".")[0])
	}
	if i := strings.LastIndexByte(s, byte(mark)); i >= 0 && (mark == dotMark || mark == commaMark) {
		whole, fraction = s[:i], "."+s[i+1:]
	}
	groups := strings.FieldsFunc(whole, func(r rune) bool { return r == ',' || r == '.' || r == ' ' })
	for i, group := range groups {
		if len(groups) > 1 && (i > 0 && len(group) != 3 || len(strings.TrimLeft(group, "+-")) > 3) {
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(strings.Join(groups, "")+fraction, 64)
	return x, err == nil && x-x == 0 && !strings.ContainsAny(s, "xX")
}

// markOf returns the decimal mark that a number shows its file to use. 1,234 shows neither.
func markOf(s string) decimalMark {
	last := strings.LastIndexAny(s, ".,")
	if last < 0 {
		return eitherMark
	}
	mark, other := decimalMark(s[last]), dotMark+commaMark-decimalMark(s[last])
	whole := strings.TrimLeft(s[:last], "+-")
	switch {
	case strings.IndexByte(whole, byte(mark)) >= 0:
		return other
	case len(s)-last != 4 || len(whole) > 3 || whole == "" || whole[0] == '0':
		return mark
	}
	return eitherMark
}

// parseNumbers reads one number from each word.
func parseNumbers(words [][]byte, into ...*float64) error {
	for i, x := range into {
		var ok bool
		if *x, ok = parseNumber(words[i], eitherMark); !ok {
			return damaged("%.40q is not a number", words[i])
		}
	}
	return nil
}
