package column

import (
	"slices"
	"strings"
	"unicode"
)

// HasWord reports whether a heading has any of some words, which are in lower case with spaces between.
func HasWord(heading []byte, words string) bool {
	own := wordsOf(heading)
	for word := range strings.FieldsSeq(words) {
		if slices.Contains(own, word) {
			return true
		}
	}
	return false
}

// wordsOf parts a heading at punctuation, at capitals as in gpsTime, and before digits.
func wordsOf(heading []byte) []string {
	var spaced strings.Builder
	var previous rune
	for _, r := range string(heading[:min(len(heading), longestHeading)]) {
		startsWord := unicode.IsLower(previous) && (unicode.IsUpper(r) || unicode.IsDigit(r))
		isPunctuation := !unicode.IsLetter(r) && !unicode.IsDigit(r)
		if startsWord || isPunctuation {
			spaced.WriteByte(' ')
		}
		if !isPunctuation {
			spaced.WriteRune(unicode.ToLower(r))
		}
		previous = r
	}
	return strings.Fields(spaced.String())
}
