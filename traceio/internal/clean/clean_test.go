package clean_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// drive is a table of a node that goes north at 11 m/s, but for the given latitudes.
func drive(fixes int, wild map[int]float64) string {
	rows := "id,time,lat,lon\n"
	for i := range fixes {
		latitude, isWild := wild[i]
		if !isWild {
			latitude = 41 + 0.001*float64(i)
		}
		rows += fmt.Sprintf("a,%d,%.3f,-8\n", 10*i, latitude)
	}
	return rows
}

func TestWildPointsCostOnlyThemselves(t *testing.T) {
	for _, wild := range []map[int]float64{
		{0: 42}, {1: 42}, {9: 42}, {19: 42},
		{0: 42, 1: 42}, {5: 42, 6: 40, 7: 42}, {3: 42, 5: 42},
	} {
		trace := tracetest.Read(t, drive(20, wild), traceio.Options{})
		fixture.Equal(t, fmt.Sprint(wild, " dropped"), trace.Dropped["too_fast"], len(wild))
		fixture.Equal(t, fmt.Sprint(wild, " paths"), len(trace.Tracks[0].Paths), 1)
	}

	moved := map[int]float64{}
	for i := 10; i < 20; i++ {
		moved[i] = 42
	}
	trace := tracetest.Read(t, drive(20, moved), traceio.Options{})
	fixture.Equal(t, "points across a lasting jump", trace.Points, 20)
	fixture.Equal(t, "paths across a lasting jump", len(trace.Tracks[0].Paths), 2)
}

func TestEveryCoreCountsWhatItDrops(t *testing.T) {
	const nodes, fixes = 101, 1600
	var content strings.Builder
	content.WriteString("id,time,lat,lon\n")
	_, rows, _ := strings.Cut(drive(fixes, map[int]float64{700: 50}), "\n")
	for node := range nodes {
		content.WriteString(strings.ReplaceAll(rows, "a,", fmt.Sprint(node, ",")))
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	trace := tracetest.Read(t, content.String(), traceio.Options{})
	fixture.Equal(t, "nodes", len(trace.Tracks), nodes)
	fixture.Equal(t, "points", trace.Points, nodes*(fixes-1))
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[too_fast:101]")
}

func TestRepeatedFixes(t *testing.T) {
	trace := tracetest.Read(t, drive(3, nil)+"a,10,41.001,-8\na,20,40.999,-8\nb,0,0,0\n", traceio.Options{})
	fixture.Equal(t, "tracks", tracetest.Sketch(trace), "a: 0@-8,41 10@-8,41.001 20@-8,41.002")
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[duplicate:1 same_time:1 zero_position:1]")
}

func TestGaps(t *testing.T) {
	const content = "id,t,x,y\na,0,500,0\na,600,600,0\na,1600,700,0\na,1700,800,0\n"
	for gaps, want := range map[string]string{
		"absent":      "a: 300@550,0 600@600,0",
		"hold":        "a: 300@550,0 600@600,0 1100@600,0",
		"interpolate": "a: 300@550,0 600@600,0 1100@650,0",
	} {
		trace := tracetest.Read(t, content, traceio.Options{Gaps: gaps, From: "300", To: "1100"})
		fixture.Equal(t, gaps, tracetest.Sketch(trace), want)
	}
}
