package doubt_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// rows returns a table with a row for each of so many numbers.
func rows(headings string, count int, row func(i int) string) string {
	content := headings + "\n"
	for i := range count {
		content += row(i) + "\n"
	}
	return content
}

func TestEachSignOfAMisreading(t *testing.T) {
	const usual, may13 = "id,time,lat,lon", 1715594400
	north := func(i int) float64 { return 41 + 0.0001*float64(i) }
	for _, c := range []struct{ content, want, flag string }{
		{
			content: rows("time,lat,lon", 40, func(i int) string { return fmt.Sprintf("%d,%.4f,-8.00%d", 30*i, north(i), i%2*8) }),
			want:    "two places at once",
			flag:    "--columns id=",
		},
		{
			content: rows("time,x,y", 40, func(i int) string { return fmt.Sprintf("%d,%d,%d", i/2, 500+i, i%2*300) }),
			want:    "two places at once",
			flag:    "--columns id=",
		},
		{
			content: rows(usual, 40, func(i int) string { return fmt.Sprintf("%d,%d,%.4f,-8", i%4, i, north(i%4*100)) }),
			want:    "nothing moves",
			flag:    "--columns",
		},
		{
			content: rows(usual, 40, func(i int) string { return fmt.Sprintf("a,%d,%.4f,-8", i, north(i)+float64(i%3*40)) }),
			want:    "could not be read",
			flag:    "--columns",
		},
		{
			content: rows(usual, 40, func(i int) string { return fmt.Sprintf("a,%d,%.5f,-8", i/10*60, north(i)/2) }),
			want:    "most rows were dropped",
			flag:    "--columns",
		},
		{
			content: rows(usual, 40, func(i int) string { return fmt.Sprintf("a,%d,%.4f,-8", may13+i*20_000_000, north(i)) }),
			want:    "span 25 years",
			flag:    "--time-form",
		},
		{
			content: rows(usual, 9, func(i int) string { return fmt.Sprintf("a,%d,%.4f,-8", 211_000_000+i, north(i)) }),
			want:    "1976",
			flag:    "--columns",
		},
		{
			content: rows(usual, 120, func(i int) string { return fmt.Sprintf("a,%d,%.4f,-8", 1000*i, north(i)) }),
			want:    "cut into 120 pieces",
			flag:    "--max-gap",
		},
		{
			content: rows(usual, 500, func(i int) string { return fmt.Sprintf("%d,%d,%.4f,-8", i/5, 10*i, north(i)) }),
			want:    "99 of the 100 nodes start where and when another ends",
			flag:    "--columns id=",
		},
		{
			content: rows(usual, 40, func(i int) string { return fmt.Sprintf("a,%d,%.4f,-8", i, north(20*i)) }),
			want:    "too fast",
			flag:    "--max-speed",
		},
		{
			content: rows("id,time,x,y", 40, func(i int) string { return fmt.Sprintf("a,%d,%d,500", i, 300*i) }),
			want:    "most steps are faster",
			flag:    "--units",
		},
		{
			content: rows("lat,lon", 40, func(i int) string { return fmt.Sprintf("%.4f,-8", north(i)) }),
			want:    "like the fixes of a track",
			flag:    "--columns time=",
		},
		{
			content: rows("a,b,up,down", 40, func(i int) string { return fmt.Sprintf("1,2,%d,%d", 10*i, 10*i+i/35) }),
			want:    "35 contacts end as they start",
		},
		{
			content: rows("id,time,name,breite,laenge", 3, func(i int) string { return fmt.Sprintf("1,%d,bus,41.1,-8.6", i) }),
			want:    "read as a request log",
			flag:    "--columns lat=",
		},
	} {
		trace := tracetest.Read(t, c.content, traceio.Options{})
		tracetest.Says(t, trace.Warnings, c.want, c.flag)
		tracetest.Says(t, trace.Notes, c.want)
	}
}

func TestGeneratedFleetsRaiseNoDoubt(t *testing.T) {
	for _, model := range []string{"waypoint", "direction", "streets", "routes"} {
		tracks := fixture.Must(geo.Generate(geo.Mobility{Model: model, Nodes: 30, Duration: 20 * time.Minute}))(t)
		var content strings.Builder
		content.WriteString("id,time,x,y\n")
		for _, track := range tracks {
			for at, place := range track.Samples(15) {
				fmt.Fprintf(&content, "%s,%v,%.1f,%.1f\n", track.ID, at, place.X, place.Y)
			}
		}
		tracetest.IsSure(t, tracetest.Read(t, content.String(), traceio.Options{}))
	}
}
