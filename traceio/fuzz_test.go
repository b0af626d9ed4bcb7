package traceio_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// fuzz feeds one parser, and holds whatever it accepts to the rules of a trace.
func fuzz(f *testing.F, format string) {
	for name, content := range samples(f) {
		if name == format || format == "" {
			f.Add(content)
		}
	}
	f.Fuzz(func(t *testing.T, content string) { checkTrace(t, content, format) })
}

func checkTrace(t *testing.T, content, format string) {
	whole := traceio.Options{Format: format}
	windowed := traceio.Options{Format: format, From: "00:00:01", To: "23:59", Gaps: "hold"}
	for _, o := range []traceio.Options{whole, windowed} {
		trace, err := tracetest.TryRead(t, content, o)
		if err != nil {
			continue
		}
		for _, track := range trace.Tracks {
			fixture.Check(t, track.Check())
		}
		for _, c := range trace.Contacts {
			isPair := c.A < c.B && int(c.B) < len(trace.Tracks)
			lasts := c.Up < c.Down
			if !isPair || !lasts {
				t.Fatalf("contact %+v among %d nodes", c, len(trace.Tracks))
			}
		}
		hasSpan := trace.Start <= trace.End
		if !hasSpan || len(trace.Tracks) == 0 {
			t.Fatalf("%d nodes from %v to %v", len(trace.Tracks), trace.Start, trace.End)
		}
	}
}

// FuzzGTFS changes the tables, where a zip file's checksums would stop most changes.
func FuzzGTFS(f *testing.F) {
	feed := tracetest.SmallFeed()
	names := slices.Sorted(maps.Keys(feed))
	for i, name := range names {
		f.Add(uint8(i), feed[name])
	}
	f.Fuzz(func(t *testing.T, which uint8, content string) {
		changed := maps.Clone(feed)
		changed[names[int(which)%len(names)]] = content
		checkTrace(t, tracetest.Zipped(t, changed), "gtfs")
	})
}

func FuzzAnyFormat(f *testing.F)   { fuzz(f, "") }
func FuzzPorto(f *testing.F)       { fuzz(f, "porto") }
func FuzzTable(f *testing.F)       { fuzz(f, "table") }
func FuzzBonnMotion(f *testing.F)  { fuzz(f, "bonnmotion") }
func FuzzNS2(f *testing.F)         { fuzz(f, "ns2") }
func FuzzSUMO(f *testing.F)        { fuzz(f, "sumo") }
func FuzzONE(f *testing.F)         { fuzz(f, "one") }
func FuzzGPX(f *testing.F)         { fuzz(f, "gpx") }
func FuzzGeoJSON(f *testing.F)     { fuzz(f, "geojson") }
func FuzzPlaces(f *testing.F)      { fuzz(f, "places") }
func FuzzContacts(f *testing.F)    { fuzz(f, "contacts") }
func FuzzONEContacts(f *testing.F) { fuzz(f, "one-contacts") }
func FuzzRequests(f *testing.F)    { fuzz(f, "requests") }
