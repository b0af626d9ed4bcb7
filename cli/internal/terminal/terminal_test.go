package terminal

import (
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestControlsAreSpeltOutWhereverTheWritesAreCut(t *testing.T) {
	const (
		written = "São\t\x1b[2J\r\u009b\u202e\x9b東\n"
		want    = "São\t" + `\x1b[2J\r\u009b\u202e` + "\ufffd東\n"
	)
	for cut := range len(written) {
		var screen strings.Builder
		g := &guard{screen: &screen}
		for _, part := range []string{written[:cut], written[cut:]} {
			fixture.Equal(t, "bytes taken", fixture.Must(g.Write([]byte(part)))(t), len(part))
		}
		fixture.Equal(t, "shown", screen.String(), want)
	}
}
