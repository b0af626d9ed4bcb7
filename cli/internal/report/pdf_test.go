package report

import (
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestLabelsBecomeGlyphsFromLeftToRight(t *testing.T) {
	const alef, bet, gimel = "\u05d0", "\u05d1", "\u05d2"
	for label, want := range map[string]string{
		"Łódź, Αθήνα, Київ": "Łódź, Αθήνα, Київ",
		"Sa\u0303o":         "S\u00e3o",
		"北京 🚌":              "[U+5317][U+4EAC] [U+1F68C]",

		"a " + alef + bet + " 12.5 " + gimel + " z": "a " + gimel + " 12.5 " + bet + alef + " z",
	} {
		fixture.Equal(t, label, forPDF(label), want)
	}
}
