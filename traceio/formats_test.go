package traceio_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestEachFormat(t *testing.T) {
	want := map[string]string{
		"table": tracetest.TidyTracks + " map[]",
		"porto": "5: 1372636800@-8.6,41.1 1372636815@-8.601,41.1 1372636830@-8.602,41.1 " +
			"map[empty_trip:1 overlapping_trip:1]",
		"bonnmotion":    "0: 0@0,0 10@50,0 | 10@70,0 20@70,9; 1: 0@5,5 4@9,9 20@9,9 map[]",
		"ns2":           "0: 0@0,0 5@50,0 8@50,30 9@50,30 | 9@7,30 10@7,40 map[]",
		"sumo":          "a: 0@1,2 1@9,2 | 3@30,2 map[]",
		"one":           "p1: 0@5,5 1@6,5; p2: 0@9,9 map[]",
		"gpx":           "stdin: 1286100000@14,45.1 map[no_time:1]",
		"geojson":       "pier: 0@-8.6,41.1 3600@-8.6,41.1 map[]",
		"places":        "north: 0@0,900 3600@0,900; south: 0@0,0 3600@0,0 map[]",
		"contacts":      "x: ; y: ; z:  [{0 2 1 2} {0 1 5 12}] map[repeated_up:1 zero_length:1]",
		"one-contacts":  "1: ; 2: ; 3: ; 10:  [{0 1 1 5} {1 3 7 9}] map[down_without_up:2 repeated_up:1 zero_length:1]",
		"gtfs-realtime": "bus: 1715594400@-8.61,41.15 map[]",
		"json":          "7: 1715594400@-8.61,41.15 map[]",
		"kml":           "stdin: 1715594400@-8.61,41.15 map[]",
		"tcx":           "stdin: 1715594400@-8.61,41.15 map[]",
		"nmea":          "stdin: 1715594400@-8.61,41.15 map[]",
		"geolife":       "stdin: 1715594400@-8.61,41.15 map[]",
		"haggle":        "1: ; 2:  [{0 1 10 30} {0 1 50 60}] map[]",
		"sociopatterns": "1: ; 2:  [{0 1 20 60} {0 1 80 100}] map[]",
		"requests":      "a: ; b:  [{1 0 0 /y/50=%01} {2 1 100 /x}] map[]",
	}
	for format, content := range samples(t) {
		for _, o := range []traceio.Options{{Strict: true}, {Strict: true, Format: format}} {
			if format == "sociopatterns" && o.Format == "" {
				continue // it is read only by name
			}
			trace := tracetest.Read(t, content, o)
			fixture.Equal(t, "format", trace.Format, format)
			if format == "gtfs" || format == "parquet" {
				continue // their own tests have their tracks
			}
			all := fmt.Sprint(tracetest.Sketch(trace), " ", trace.Contacts, trace.Requests, trace.Dropped)
			fixture.Equal(t, format, strings.ReplaceAll(all, " []", ""), want[format])
		}
	}
}

func TestEveryFormatHasASample(t *testing.T) {
	sampled := slices.Sorted(maps.Keys(samples(t)))
	listed := slices.Sorted(slices.Values(traceio.Formats()))
	fixture.Equal(t, "samples", fmt.Sprint(sampled), fmt.Sprint(listed))
}

func TestTheStrongestClueWins(t *testing.T) {
	for _, c := range []struct{ why, content, want string }{
		{
			why:     "an opening over ns-2's syntax",
			content: "<!-- $node_(0) -->" + samples(t)["gpx"],
			want:    "gpx",
		},
		{
			why:     "the earlier of two openings",
			content: "<!-- <gpx -->" + samples(t)["sumo"],
			want:    "sumo",
		},
		{
			why:     "ns-2's syntax over a keyword",
			content: "#3D\n" + samples(t)["ns2"],
			want:    "ns2",
		},
		{
			why:     "a keyword over a preamble",
			content: "0 1 0 100 0 100\n0 p1 5 5\n1 CONN 1 2 up\n2 CONN 1 2 down\n",
			want:    "one-contacts",
		},
		{
			why:     "a preamble over a shape",
			content: "0 1 0 100 0 100\n0 7 5 5\n",
			want:    "one",
		},
		{
			why:     "any other table over places",
			content: "a,b,up,down,x,y\np,q,1,2,0,0\n",
			want:    "contacts",
		},
	} {
		fixture.Equal(t, c.why, tracetest.Read(t, c.content, traceio.Options{}).Format, c.want)
	}
}

func TestRequestLogVersionIsTheNewestRead(t *testing.T) {
	logOf := func(version int) string { return fmt.Sprintf("time,node,name,format\n1,a,/x,%d\n", version) }
	tracetest.Read(t, logOf(traceio.RequestLogVersion), traceio.Options{Strict: true})
	_, err := tracetest.TryRead(t, logOf(traceio.RequestLogVersion+1), traceio.Options{})
	fixture.Fails(t, err, "upgrade")
}
