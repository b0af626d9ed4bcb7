package traceio_test

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
)

func zipped(t testing.TB, files map[string]string) string {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fixture.Must(io.WriteString(fixture.Must(archive.CreateHeader(&zip.FileHeader{Name: name}))(t), files[name]))(t)
	}
	fixture.Check(t, archive.Close())
	return packed.String()
}

// samples holds a small file of each format.
func samples(t testing.TB) map[string]string {
	return map[string]string{
		"table": clean,
		"porto": "TRIP_ID,TAXI_ID,TIMESTAMP,POLYLINE\n" +
			"2,5,1372636815,\"[[-8.6005,41.1],[-8.602, 41.1]]\"\n1,5,1372636800,\"[[-8.6,41.1],[-8.601,41.1]]\"\n3,6,1372636800,[]\n",
		"bonnmotion": "0 0 0 10 50 0 10 70 0 20 70 9\n0 5 5 4 9 9\n",
		"ns2": "# comment\n$ns_ at 5 \"$node_(0) setdest 50 100 10\"\n$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$god_ set-dist 0 1 2\n" +
			"$ns_ at 0 \"$node_(0) setdest 100 0 10\"\n$ns_ at 8 \"$node_(0) setdest 999 999 0\"\n$ns_ at 9 \"$node_(0) set X_ 7\"\n" +
			"$ns_ at 9 \"$node_(0) setdest 7 40 10\"\n",
		"sumo": `<fcd-export><timestep time="0"><vehicle id="a" x="1" y="2"/></timestep><timestep time="1"><vehicle id="a" x="9" y="2"/></timestep>` +
			`<timestep time="2"/><timestep time="3"><vehicle id="a" x="30" y="2"/></timestep></fcd-export>` + "\n",
		"one": "0 1 0 100 0 100\n0 p1 5 5\n0 p2 9 9\n1 p1 6 5\n",
		"gpx": `<gpx><wpt lat="1" lon="1"><time>2010-01-01T00:00:00Z</time></wpt><trk><trkseg><trkpt lat="45" lon="14"/>` +
			`<trkpt lat="45.1" lon="14"><time>2010-10-03T10:00:00Z</time></trkpt></trkseg></trk></gpx>` + "\n",
		"geojson": `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"Name":"pier"},` +
			`"geometry":{"type":"Point","coordinates":[-8.6,41.1]}}]}` + "\n",
		"places":       "name,x,y\nnorth,0,900\nsouth,0,0\n",
		"contacts":     "a,b,up,down\nx,y,5,9\ny,x,8,12\nx,z,3,3\nz,x,1,2\n",
		"one-contacts": "1 CONN 1 2 up\n2 CONN 2 1 up\n3 CONN 1 3 up\n3 CONN 1 3 down\n4 C M1 1 2 100\n5 CONN 1 2 down\n6 CONN 2 3 down\n7 CONN 10 2 up\n9 CONN 1 3 down\n",
		"requests":     "time,node,name,size\n2,b,/x,100\n1,a,/y/seg=1,\n",
		"gtfs":         zipped(t, smallFeed()),
	}
}

func TestEachFormat(t *testing.T) {
	want := map[string]string{
		"table":        cleanTracks + " map[]",
		"porto":        "5: 1372636800@-8.6,41.1 1372636815@-8.601,41.1 1372636830@-8.602,41.1 map[empty_trip:1 overlapping_trip:1]",
		"bonnmotion":   "0: 0@0,0 10@50,0 | 10@70,0 20@70,9; 1: 0@5,5 4@9,9 20@9,9 map[]",
		"ns2":          "0: 0@0,0 5@50,0 8@50,30 9@50,30 | 9@7,30 10@7,40 map[]",
		"sumo":         "a: 0@1,2 1@9,2 | 3@30,2 map[]",
		"one":          "p1: 0@5,5 1@6,5; p2: 0@9,9 map[]",
		"gpx":          "stdin: 1286100000@14,45.1 map[no_time:1]",
		"geojson":      "pier: 0@-8.6,41.1 3600@-8.6,41.1 map[]",
		"places":       "north: 0@0,900 3600@0,900; south: 0@0,0 3600@0,0 map[]",
		"contacts":     "x: ; y: ; z:  [{0 2 1 2} {0 1 5 12}] map[repeated_up:1 zero_length:1]",
		"one-contacts": "1: ; 2: ; 3: ; 10:  [{0 1 1 5} {1 3 7 9}] map[down_without_up:2 repeated_up:1 zero_length:1]",
		"requests":     "a: ; b:  [{1 0 0 /y/50=%01} {2 1 100 /x}] map[]",
	}
	for format, content := range samples(t) {
		for _, o := range []traceio.Options{{Strict: true}, {Strict: true, Format: format}} {
			trace := read(t, content, o)
			fixture.Equal(t, "format", trace.Format, format)
			got := strings.ReplaceAll(fmt.Sprint(sketch(trace), " ", trace.Contacts, trace.Requests, trace.Dropped), " []", "")
			fixture.Equal(t, format, got, cmp.Or(want[format], got))
		}
	}
}

// smallFeed runs east from W to E on Mondays by way of a bend, and straight back past midnight.
func smallFeed() map[string]string {
	return map[string]string{
		"agency.txt": "agency_name,agency_timezone\nBuses,UTC\n",
		"calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n" +
			"mondays,1,0,0,0,0,0,0,19731231,99991231\n",
		"calendar_dates.txt": "service_id,date,exception_type\nmondays,19731231,2\nfeast,19740102,1\n",
		"stops.txt":          "stop_id,stop_lat,stop_lon\nW,10,20\nM,10,20.01\nE,10,20.04\n",
		"shapes.txt":         "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nbend,10,20.04,30\nbend,10,20,1\nbend,10.01,20.02,2\n",
		"trips.txt":          "route_id,service_id,trip_id,shape_id\nR,mondays,out,bend\nR,mondays,back,\nF,feast,shuttle,\n",
		"frequencies.txt":    "trip_id,start_time,end_time,headway_secs\nshuttle,8:00:00,8:10:00,600\n",
		"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" +
			"out,23:40:00,23:40:00,W,1\nout,23:50:00,23:50:00,E,2\n" +
			"back,24:20:00,24:20:00,W,9\nback,24:00:00,24:00:00,E,1\nback,,,M,5\n" +
			"shuttle,0:00:00,0:01:00,W,1\nshuttle,0:05:00,0:05:00,M,2\n",
	}
}

// sketchDay is sketch with times in whole minutes of the service day.
func sketchDay(trace *traceio.Trace) string {
	for _, track := range trace.Tracks {
		for _, path := range track.Paths {
			for i := range path {
				path[i].T = geo.Seconds(math.Round(float64(path[i].T-trace.Midnight) / 60))
			}
		}
	}
	return sketch(trace)
}

func TestGTFS(t *testing.T) {
	feed := smallFeed()
	trace := read(t, zipped(t, feed), traceio.Options{Strict: true})
	fixture.Fails(t, errors.New(trace.Notes[0]), "took 1974-01-07", "2 trips")
	fixture.Equal(t, "one bus, out and back", sketchDay(trace),
		"R-1: 1420@20,10 1425@20.02,10.01 1430@20.04,10 1440@20.04,10 1455@20.01,10 1460@20,10")

	feed["frequencies.txt"] += "shuttle,8:10:00,8:20:00,600\n"
	folder := t.TempDir()
	for name, content := range feed {
		fixture.Check(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	trace = fixture.Must(traceio.Read(t.Context(), []string{folder}, traceio.Options{Date: "1974-01-02"}))(t)
	fixture.Equal(t, "shuttles that end far from the start", sketchDay(trace), "F-1: 480@20,10 481@20,10 485@20.01,10; F-2: 490@20,10 491@20,10 495@20.01,10")

	_, err := tryRead(t, zipped(t, feed), traceio.Options{Date: "1973-12-31"})
	fixture.Fails(t, err, "no trip runs on 1973-12-31", "covers 1974-01-02")
	delete(feed, "stops.txt")
	_, err = tryRead(t, zipped(t, feed), traceio.Options{})
	fixture.Fails(t, err, "no stops.txt")
}

func TestGTFSBlocksNameVehiclesOnlyIfTheyCan(t *testing.T) {
	feed := smallFeed()
	feed["trips.txt"] = "route_id,service_id,trip_id,block_id\nR,mondays,out,1\nS,mondays,back,1\nF,feast,shuttle,2\n"
	fixture.Equal(t, "vehicles across two routes", len(read(t, zipped(t, feed), traceio.Options{}).Tracks), 1)
	feed["stop_times.txt"] = strings.ReplaceAll(feed["stop_times.txt"], "23:50:00", "24:05:00")
	fixture.Equal(t, "vehicles when the trips overlap", len(read(t, zipped(t, feed), traceio.Options{}).Tracks), 2)
}

func TestAFeatureWithoutAPlaceIsDamaged(t *testing.T) {
	const point = `{"geometry": {"type": "Point"%s}}`
	for _, coordinates := range []string{"", `, "coordinates": []`, `, "coordinates": null`, `, "coordinates": [null, 41]`} {
		content := fmt.Sprintf(`{"features": [`+point+`, `+point+`]}`, `, "coordinates": [-8, 41]`, coordinates)
		trace := fixture.Must(tryRead(t, content, traceio.Options{}))(t)
		fixture.Equal(t, "nodes and damaged rows of "+content, [2]int{len(trace.Tracks), trace.Dropped["damaged_row"]}, [2]int{1, 1})
	}
}
