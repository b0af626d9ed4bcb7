package window_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestStrayTimesCostOnlyThemselves(t *testing.T) {
	const may13, gpsCycle = 1715594400, 1024 * 7 * 86400 // from 10:00 UTC
	var sound []string
	for i := range 6 {
		sound = append(sound, fmt.Sprintf("a,%d,45.00%d,7\n", may13+30*i, i))
	}
	for cause, stray := range map[string]int{
		"never set": 0, "1,024 weeks": may13 + 15 - gpsCycle, "years from the rest": math.MaxUint32,
	} {
		for at := range len(sound) + 1 {
			rows := slices.Insert(slices.Clone(sound), at, fmt.Sprintf("a,%d,45,7\n", stray))
			for _, o := range []traceio.Options{{}, {From: "10:00", To: "11:00"}} {
				trace := tracetest.Read(t, "id,time,lat,lon\n"+strings.Join(rows, ""), o)
				fixture.Equal(t, cause+": start", trace.Start, may13)
				fixture.Equal(t, cause+": points", trace.Points, len(sound))
				fixture.Equal(t, cause+": dropped", fmt.Sprint(trace.Dropped), "map[stray_time:1]")
				tracetest.Says(t, trace.Notes, cause)
			}
		}
	}
}

func TestStraysInEveryKindOfFile(t *testing.T) {
	point := func(when string) string { return `<trkpt lat="45" lon="7"><time>` + when + `T10:00:00Z</time></trkpt>` }
	for name, content := range map[string]string{
		"gpx":      "<gpx><trk><trkseg>" + point("1980-01-06") + point("2024-05-13") + "</trkseg></trk></gpx>",
		"contacts": "a,b,up,down\n1,2,0,1715594400\n1,3,1715594400,1715594410\n",
		"requests": "time,node,name\n1715594400,a,/x\n0,a,/y\n",
		"porto":    "TAXI_ID,TIMESTAMP,POLYLINE\n5,0,\"[[-8.6,41.1]]\"\n5,1715594400,\"[[-8.6,41.1]]\"\n",
	} {
		trace := tracetest.Read(t, content, traceio.Options{})
		fixture.Equal(t, name+": start", trace.Start, 1715594400)
		fixture.Equal(t, name+": dropped", trace.Dropped["stray_time"], 1)
	}
}

func TestADateAmongSecondsIsTheStray(t *testing.T) {
	content := "id,time,x,y\na,1715594400,500,0\na,0,500,0\na,1,510,0\na,2,520,0\na,3,530,0\n"
	trace := tracetest.Read(t, content, traceio.Options{From: "1", To: "3"})
	fixture.Equal(t, "times", tracetest.Times(trace), "a: 1 2 3")
	fixture.Equal(t, "has a zone", trace.Zone != nil, false)
}

func TestNoStrayIsTakenFromWhatWasAskedForOrIsExact(t *testing.T) {
	content := "id,time,x,y\na,1000000000,500,0\n" + strings.Repeat("b,1715594400,500,0\n", 9)
	fixture.Equal(t, "nodes", tracetest.IDs(tracetest.Read(t, content, traceio.Options{Date: "2001-09-09"})), "a")
	script := tracetest.Read(t, "0 0 0 1 5 5 2 9 9 3 0 0 1e9 0 0\n0 1 1\n", traceio.Options{})
	fixture.Equal(t, "the end of a script", script.End, 1e9)
}
