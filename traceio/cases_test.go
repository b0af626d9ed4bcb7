package traceio_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// The reference folder has an input for each kind of misreading, and says what each should give.
func TestReferenceCases(t *testing.T) {
	for name, c := range map[string]struct {
		options traceio.Options
		// want is the tracks' times from the first midnight, or the contacts.
		want string
	}{
		"false-bonnmotion.dat":    {want: "1-2:100-160 1-3:200-290 1-4:400-450 1-2:500-620"},
		"moving-as-fixed.geojson": {want: "a: 36000 36060; b: 36030 36090"},
		"headings.csv":            {want: "1: 36000 36030; 2: 36060"},
		"nodes-merged.gpx":        {want: "bus1: 36000 36060; bus2: 36030 36090"},
		"segments.gpx":            {want: "segments: 28800 28860 | 29340 29400"},
		"overlapping-conn.txt":    {want: "1-2:0-200"},
		"one-two-interfaces.txt":  {want: "1-2:0-100"},
		"one-prefix.txt":          {want: "1-2:0-50 3-4:100-110"},
		"one-8header.txt":         {want: "a: 0 1 2; b: 0 1 2"},
		"ns2-ghosts.tcl":          {want: "0: 0 1 2; 1: 60 61 62"},
		"ns2-comment.tcl":         {want: "0: 0 10 30 50 70; 1: 0 40 50 70"},
		"sumo-clock.xml":          {want: "bus: 86399 86400 86401"},
		"time-form.csv":           {want: "a: 36050 36070 36090"},
		"clock-wraps.csv":         {want: "a: 86370 86390 86410"},
		"stray-time.csv":          {want: "a: 36000 36030; b: 36000 36060"},
		"json-feed.jsonl":         {want: "b1: 36000 36030; b2: 36000 36030"},
		"known-set.plt":           {want: "known-set: 43200 43260 43320"},
		"false-alarm.movements":   {want: "0: 0 60; 1: 0 60; 2: 0 60"},
		"gtfs-midnight.zip":       {want: "R-1: 86100 86340 86640"},
		"gtfs-night":              {options: traceio.Options{Date: "2024-05-14", To: "01:00"}, want: "R-2@2024-05-13: 1800 3000"},
		"gtfs-tz":                 {options: traceio.Options{Date: "2024-07-05", Timezone: "UTC"}, want: "R-1: 25200 25800"},
		"gtfs-dwell":              {want: "R-1: 28800 29400"},
		"gtfs-metro":              {options: traceio.Options{RouteTypes: "bus"}, want: "R-1: 28800 29400"},
		"gtfs-flex":               {want: "R-1: 28800 29400"},
	} {
		t.Run(name, func(t *testing.T) {
			c.options.Strict = true
			trace := tracetest.ReadPath(t, fixture.Path(t, "cases/traces/"+name), c.options)
			got := tracetest.Meetings(trace)
			if got == "" {
				got = tracetest.Times(tracetest.InUnitsOfItsDay(trace, 1))
			}
			fixture.Equal(t, "reading", got, c.want)
			tracetest.IsSure(t, trace)
		})
	}
}

func TestReferenceCasesOfPlace(t *testing.T) {
	read := func(name string) *traceio.Trace {
		return tracetest.ReadPath(t, fixture.Path(t, "cases/traces/"+name), traceio.Options{})
	}
	stacked := read("sumo-z.xml").Tracks
	fixture.Near(t, "metres between two cars", stacked[0].Paths[0][0].Distance(stacked[1].Paths[0][0].Point), 400, 1e-9)

	loop := read("gtfs-parked.zip")
	place, _, _ := loop.Tracks[0].At(loop.Midnight + 9*3600 + 300)
	fixture.Near(t, "latitude at 09:05", loop.Projection.Unproject(place).Lat, 45.02, 1e-6)
}

func TestTheManualListsEveryFormat(t *testing.T) {
	manual := string(fixture.Must(os.ReadFile(filepath.Join(fixture.Root(), "docs", "traces.md")))(t))
	for _, format := range traceio.Formats() {
		fixture.Equal(t, "the manual has "+format, strings.Contains(manual, "`"+format+"`"), true)
	}
}
