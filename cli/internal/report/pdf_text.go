package report

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/bidi"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
)

// forPDF returns a label as the glyphs to draw, from left to right. A PDF has only the font that it carries,
// which covers Latin, Greek, Cyrillic and Hebrew. Any other character is given by its number, never as another.
func forPDF(label string) string {
	const lastOfBasicPlane = 0xFFFF // fpdf goes no further
	face := font.DefaultCache.Lookup(chartFont, fontSize).Face

	var drawn strings.Builder
	for _, r := range norm.NFC.String(label) {
		glyph, err := face.GlyphIndex(nil, r)
		if err != nil || glyph == 0 || r > lastOfBasicPlane {
			fmt.Fprintf(&drawn, "[%U]", r)
		} else {
			drawn.WriteRune(r)
		}
	}
	const mostThatFit = 80
	return inVisualOrder(clip(mostThatFit, drawn.String()))
}

// inVisualOrder turns round what is written from right to left, but not the numbers in it.
func inVisualOrder(line string) string {
	// A stretch takes in the blanks, signs and numbers between its words, and a number after the last.
	hebrewStretch := regexp.MustCompile(`\p{Hebrew}(\PL*\p{Hebrew})*( *\d+)?`)
	numberInText := regexp.MustCompile(`\d+([.,:]\d+)*`)
	return hebrewStretch.ReplaceAllStringFunc(line, func(stretch string) string {
		return numberInText.ReplaceAllStringFunc(bidi.ReverseString(stretch), bidi.ReverseString)
	})
}
