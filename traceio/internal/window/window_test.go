package window_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestTimeOfDayTakesTheFirstDayInAnyRowOrder(t *testing.T) {
	const march1 = 1425168000
	var rows []string
	for minute := 15 * 60; minute < 4*24*60; minute += 7 {
		rows = append(rows, fmt.Sprintf("a,%d,%d,0\n", march1+60*minute, 1000+minute))
	}
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		content := "id,time,x,y\n" + strings.Join(rows, "")
		for want, o := range map[string]traceio.Options{
			"2015-03-02 09:00:00 UTC to 2015-03-02 10:00:00 UTC":       {From: "09:00", To: "10:00"},
			"2015-03-03 09:00:00 UTC to 2015-03-04 00:00:00 UTC":       {From: "09:00", Date: "2015-03-03"},
			"2015-03-01 23:00:00 +01:00 to 2015-03-02 01:00:00 +01:00": {From: "23:00", To: "01:00", Timezone: "+01:00"},
		} {
			trace := tracetest.Read(t, content, o)
			fixture.Equal(t, "span", trace.TimeOf(trace.Start)+" to "+trace.TimeOf(trace.End), want)
			fixture.Equal(t, "paths", len(trace.Tracks[0].Paths), 1)
		}
	}
}
