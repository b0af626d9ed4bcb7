package traceio_test

import (
	"maps"
	"os"
	"path/filepath"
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
	for _, content := range otherForms[format] {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) { checkTrace(t, content, format) })
}

// otherForms are seeds for what a format reads beside its sample.
var otherForms = map[string][]string{
	"table": {
		"MMSI,BaseDateTime,LAT,LON\n1,2024-05-13T10:00:00,41.1,-8.6\n1,2024-05-13T10:01:00,91,181\n",
		"time,icao24,lat,lon,baroaltitude,lastposupdate\n1715594400,a,41.1,-8.6,900,1715594399.5\n",
		"wagen,date,zeit_s,lat,lon\na,20240513,5,41.1,-8.6\nb,20240513,5,41.2,-8.6\na,20240513,9,41.1,-8.6\n",
		"id,time,x,y\na,23:59:50,0,0\na,00:00:10,9,0\n",
	},
	"gtfs-realtime": {`{"header":{"timestamp":"1715594400"},"entity":[{"vehicle":{"vehicle":{"id":"a"},` +
		`"position":{"latitude":41.1,"longitude":-8.6}}}]}`},
	"json": {
		`{"id":"a","location":{"value":{"type":"Point","coordinates":[-8.6,41.1]}},"time":1}` + "\n{\"id\":\"b\"}\n",
		`{"columns":["id","t","x","y"],"data":[["a",1,2,3],["a",2,3,4]]}`,
	},
	"geojson": {`{"type":"Feature","properties":{"times":[1,2]},"geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}`},
	"kml": {`<kml><Folder><name>a</name><Placemark><TimeStamp><when>2024-05-13T10:00:00Z</when></TimeStamp>` +
		`<Point><coordinates>-8.6,41.1</coordinates></Point></Placemark></Folder></kml>`},
	"ns2": {"$node_(0) set X_ 1;# a\n$ns_ at 0 \"$node_(0) setdest 1 0 0\"\n$ns_ at 1 \"$node_(0) setdest 2 0 1\"\n"},
}

// FuzzParquet starts from a file of each codec and encoding.
func FuzzParquet(f *testing.F) {
	for _, path := range fixture.Must(filepath.Glob("internal/formats/parquet/testdata/*.parquet"))(f) {
		f.Add(string(fixture.Must(os.ReadFile(path))(f)))
	}
	f.Fuzz(func(t *testing.T, content string) { checkTrace(t, content, "parquet") })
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

func FuzzAnyFormat(f *testing.F)     { fuzz(f, "") }
func FuzzPorto(f *testing.F)         { fuzz(f, "porto") }
func FuzzTable(f *testing.F)         { fuzz(f, "table") }
func FuzzBonnMotion(f *testing.F)    { fuzz(f, "bonnmotion") }
func FuzzNS2(f *testing.F)           { fuzz(f, "ns2") }
func FuzzSUMO(f *testing.F)          { fuzz(f, "sumo") }
func FuzzONE(f *testing.F)           { fuzz(f, "one") }
func FuzzGPX(f *testing.F)           { fuzz(f, "gpx") }
func FuzzGeoJSON(f *testing.F)       { fuzz(f, "geojson") }
func FuzzPlaces(f *testing.F)        { fuzz(f, "places") }
func FuzzContacts(f *testing.F)      { fuzz(f, "contacts") }
func FuzzONEContacts(f *testing.F)   { fuzz(f, "one-contacts") }
func FuzzRequests(f *testing.F)      { fuzz(f, "requests") }
func FuzzRealtime(f *testing.F)      { fuzz(f, "gtfs-realtime") }
func FuzzJSON(f *testing.F)          { fuzz(f, "json") }
func FuzzKML(f *testing.F)           { fuzz(f, "kml") }
func FuzzTCX(f *testing.F)           { fuzz(f, "tcx") }
func FuzzNMEA(f *testing.F)          { fuzz(f, "nmea") }
func FuzzGeoLife(f *testing.F)       { fuzz(f, "geolife") }
func FuzzHaggle(f *testing.F)        { fuzz(f, "haggle") }
func FuzzSocioPatterns(f *testing.F) { fuzz(f, "sociopatterns") }
