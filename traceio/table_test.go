package traceio_test

import (
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
)

func tryRead(t testing.TB, content string, o traceio.Options) (*traceio.Trace, error) {
	o.Stdin = strings.NewReader(content)
	return traceio.Read(t.Context(), []string{"-"}, o)
}

func read(t testing.TB, content string, o traceio.Options) *traceio.Trace {
	t.Helper()
	return fixture.Must(tryRead(t, content, o))(t)
}

// sketch writes tracks as "id: t@x,y t@x,y | …", in the units of the file.
func sketch(trace *traceio.Trace) string {
	var tracks []string
	for _, track := range trace.Tracks {
		var paths []string
		for _, path := range track.Paths {
			var points []string
			for _, w := range path {
				if trace.Projection != nil {
					l := trace.Projection.Unproject(w.Point)
					w.X, w.Y = l.Lon, l.Lat
				}
				tidy := func(x float64) float64 { return math.Round(x*1e4)/1e4 + 0 }
				points = append(points, fmt.Sprintf("%.10g@%v,%v", float64(w.T), tidy(w.X), tidy(w.Y)))
			}
			paths = append(paths, strings.Join(points, " "))
		}
		tracks = append(tracks, track.ID+": "+strings.Join(paths, " | "))
	}
	return strings.Join(tracks, "; ")
}

func gzipped(content string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, content)
	_ = w.Close()
	return packed.String()
}

const (
	clean = "id,time,lat,lon\n" +
		"São,2015-03-14 10:00:00,41.15,-8.61\n" +
		"São,2015-03-14 10:01:00,41.151,-8.612\n" +
		"7,2015-03-14 10:00:30,41.2,-8.6\n"
	cleanTracks = "7: 1426327230@-8.6,41.2; São: 1426327200@-8.61,41.15 1426327260@-8.612,41.151"
)

func TestUntidyTablesReadAsTheCleanOne(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	lines := strings.SplitAfter(clean, "\n")
	for name, content := range map[string]string{
		"clean":          clean,
		"gzip":           gzipped(clean),
		"zip":            zipped(t, map[string]string{"a.csv": clean}),
		"BOM":            "\ufeff" + clean,
		"UTF-16":         fixture.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean))(t),
		"bare UTF-16":    fixture.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean))(t),
		"code page":      fixture.Must(charmap.Windows1252.NewEncoder().String(clean))(t),
		"CRLF":           replace("\n", "\r\n"),
		"CR":             replace("\n", "\r"),
		"semicolons":     replace(",", ";", ".", ","),
		"tabs":           replace(",", "\t"),
		"padding":        replace(",", " , "),
		"quotes":         `"` + strings.TrimSuffix(replace(",", `","`, "\n", "\"\n\""), `"`),
		"headings":       replace("id,time,lat,lon", "Vehicle ID,TIMESTAMP,Latitude (deg),LNG"),
		"nested":         replace("id,time,lat,lon", "vehicle.vehicle.id,vehicle.timestamp,vehicle.position.latitude,vehicle.position.longitude,id"),
		"extra columns":  replace("\n", ",\"a\nb\",\n"),
		"long line":      replace("lon\n", "lon,note\n", "-8.6\n", "-8.6,"+strings.Repeat("x", 300_000)+"\n"),
		"blank rows":     replace("\n", "\n\n,,,\n"),
		"title":          "Fleet export: time, lat, lon\n\n" + clean,
		"any order":      lines[0] + lines[2] + lines[3] + lines[1],
		"joined files":   lines[0] + lines[1] + lines[0] + lines[2] + lines[3],
		"ISO offsets":    replace(" 10:", "T04:", ",41", "-06:00,41"),
		"day first":      replace("2015-03-14", "14/03/2015"),
		"month first":    replace("2015-03-14", "3/14/15", ",41", " AM,41"),
		"month name":     replace("2015-03-14", "14-Mar-2015"),
		"date and time":  replace("time", "date,time", " ", ","),
		"seconds":        replace("2015-03-14 10:00:00", "1426327200", "2015-03-14 10:01:00", "1426327260.0", "2015-03-14 10:00:30", "1.42632723e9"),
		"smaller units":  replace("2015-03-14 10:00:00", "1426327200000", "2015-03-14 10:01:00", "1426327260000000", "2015-03-14 10:00:30", "20150314100030"),
		"WKT":            replace("lat,lon", "geometry", "41.15,-8.61", "POINT(-8.61 41.15)", "41.151,-8.612", "point (-8.612 41.151)", "41.2,-8.6", "POINT Z(-8.6 41.2 9)"),
		"degrees as x,y": replace("lat,lon", "y,x"),
	} {
		t.Run(name, func(t *testing.T) {
			fixture.Equal(t, "tracks", sketch(read(t, content, traceio.Options{Strict: true})), cleanTracks)
		})
	}
}

func TestPublicTaxiSets(t *testing.T) {
	rome := "156;2014-02-01 00:00:00.5+01;POINT(41.8836 12.4877)\n"
	fixture.Equal(t, "Rome", sketch(read(t, rome, traceio.Options{})), "156: 1391209200@12.4877,41.8836")
	beijing := "1,2008-02-02 15:36:08,116.5117,39.9212\n"
	fixture.Equal(t, "Beijing", sketch(read(t, beijing, traceio.Options{Timezone: "Asia/Shanghai"})), "1: 1201937768@116.5117,39.9212")

	cab := fixture.Write(t, "new_abboip.txt", "37.7513 -122.3948 0 1213084687\n37.7514 -122.3952 1 1213084659\n")
	fixture.Check(t, os.WriteFile(filepath.Join(filepath.Dir(cab), "new_adkavy.txt"), []byte("37.7 -122.4 0 1213084600\n"), 0o600))
	fixture.Equal(t, "San Francisco", sketch(fixture.Must(traceio.Read(t.Context(), []string{filepath.Dir(cab)}, traceio.Options{}))(t)),
		"new_abboip: 1213084659@-122.3952,37.7514 1213084687@-122.3948,37.7513; new_adkavy: 1213084600@-122.4,37.7")
}

func TestColumnsByNameAndNumber(t *testing.T) {
	content := strings.Replace(clean, "id,time,lat,lon", "wagen,zeit,breite,länge", 1)
	for _, columns := range []string{"id=1,time=2,lat=3,lon=4", "id=Wagen,time=zeit,lat=3,lon=länge"} {
		fixture.Equal(t, columns, sketch(read(t, content, traceio.Options{Columns: columns, Strict: true})), cleanTracks)
	}
}

func TestAmbiguousDates(t *testing.T) {
	content := "id,time,x,y\na,03/04/2015 10:00,500,0\n"
	_, err := tryRead(t, content, traceio.Options{})
	fixture.Fails(t, err, "stdin:2", "03/04/2015", "--date-order")
	march4, april3 := geo.Seconds(1425463200), geo.Seconds(1428055200)
	fixture.Equal(t, "told", read(t, content, traceio.Options{DateOrder: "mdy"}).Start, march4)
	fixture.Equal(t, "settled by a later row", read(t, content+"a,13/04/2015 10:00,500,0\n", traceio.Options{}).Start, april3)
}

func TestDamagedRowsAreCountedOrRefused(t *testing.T) {
	for _, row := range []string{
		"x,soon,41,-8", "x,2015-02-30 10:00,41,-8", "x,1426327200,NaN,-8", "x,1426327200,91,-8", "x,1426327200,41",
		",1426327200,41,-8", "x,1426327200,41,15,-8,6", "x,1.43E+09,41,-8", `"x,1426327200,41,-8`,
	} {
		content := strings.Replace(clean, "\n", "\n"+row+"\n", 1)
		trace := read(t, content, traceio.Options{})
		fixture.Equal(t, row+": tracks", sketch(trace), cleanTracks)
		fixture.Equal(t, row+": dropped", trace.Dropped["damaged_row"]+trace.Dropped["bad_position"], 1)
		fixture.Fails(t, errors.New(trace.Notes[0]), "stdin:2:")
		_, err := tryRead(t, content, traceio.Options{Strict: true})
		fixture.Fails(t, err, "stdin:2:")
	}
}

func TestCutOffFilesAreNoticed(t *testing.T) {
	for name, content := range samples(t) {
		for _, whole := range []string{content, gzipped(content)} {
			for cut := len(whole) / 2; cut < len(whole)-1; cut++ {
				if whole == content && whole[cut-1] == '\n' && name != "sumo" && name != "gpx" {
					continue // whole lines of a plain file bear no sign
				}
				trace, err := tryRead(t, whole[:cut], traceio.Options{})
				if err == nil && !strings.Contains(strings.Join(trace.Notes, " "), "cut off") {
					t.Fatalf("%s cut at %d of %d is taken for whole", name, cut, len(whole))
				}
			}
		}
	}
}

func TestLimitsAndRemedies(t *testing.T) {
	for _, c := range []struct {
		content string
		options traceio.Options
		want    string
	}{
		{"", traceio.Options{}, "empty"},
		{"hello\nworld\n", traceio.Options{}, "--format"},
		{"\x00\x01\x02\x03\xff\x00\x00\x09", traceio.Options{}, "not a text file"},
		{clean + strings.Repeat("x", 17<<20), traceio.Options{}, "stdin:5: the line is longer than the limit"},
		{"<gpx>" + strings.Repeat("<a>", 100), traceio.Options{}, "nested deeper"},
		{`{"features":` + strings.Repeat("[", 20_000), traceio.Options{}, "depth"},
		{clean, traceio.Options{From: "2016-01-01 09:00"}, "covers 2015-03-14 10:00:00 UTC to 2015-03-14 10:01:00 UTC"},
		{clean, traceio.Options{From: "11:00", To: "12:00"}, "covers 2015-03-14"},
		{clean, traceio.Options{From: "9am"}, "write 09:00"},
		{clean, traceio.Options{From: "50", To: "40"}, "ends before it starts"},
		{clean, traceio.Options{Timezone: "Porto"}, "Europe/Lisbon"},
		{clean, traceio.Options{Format: "gxp"}, `did you mean "gpx"?`},
		{clean, traceio.Options{Columns: "tiem=2"}, `did you mean "time"?`},
		{clean, traceio.Options{Columns: "time=9"}, "time=9 names none"},
		{"id,time,lat,lat,lon\na,1,2,3,4\n", traceio.Options{}, "--columns lat=3"},
		{"id,when,lat,lon\na,1,2,3\na,2,2,4\n", traceio.Options{}, "--columns time="},
		{"id,time,from.lat,from.lon,to.lat,to.lon\na,1,2,3,4,5\n", traceio.Options{}, "--columns"},
		{"{\"id\":1}\n{\"id\":2}\n", traceio.Options{}, "stdin:2: a second JSON value"},
		{"time,node,name,format\n1,a,/x,2\n", traceio.Options{}, "upgrade"},
	} {
		_, err := tryRead(t, c.content, c.options)
		fixture.Fails(t, err, c.want)
	}
}

// drive is a table of a node that goes north at 11 m/s, but for the given latitudes.
func drive(fixes int, wild map[int]float64) string {
	rows := "id,time,lat,lon\n"
	for i := range fixes {
		rows += fmt.Sprintf("a,%d,%.3f,-8\n", 10*i, cmp.Or(wild[i], 41+0.001*float64(i)))
	}
	return rows
}

func TestWildPointsCostOnlyThemselves(t *testing.T) {
	for _, wild := range []map[int]float64{{0: 42}, {1: 42}, {9: 42}, {19: 42}, {0: 42, 1: 42}, {5: 42, 6: 40, 7: 42}, {3: 42, 5: 42}} {
		trace := read(t, drive(20, wild), traceio.Options{})
		fixture.Equal(t, fmt.Sprint(wild, " dropped"), trace.Dropped["too_fast"], len(wild))
		fixture.Equal(t, fmt.Sprint(wild, " paths"), len(trace.Tracks[0].Paths), 1)
	}
	moved := map[int]float64{}
	for i := 10; i < 20; i++ {
		moved[i] = 42
	}
	trace := read(t, drive(20, moved), traceio.Options{})
	fixture.Equal(t, "points across a lasting jump", trace.Points, 20)
	fixture.Equal(t, "paths across a lasting jump", len(trace.Tracks[0].Paths), 2)
}

func TestEveryCoreCountsWhatItDrops(t *testing.T) {
	const nodes, fixes = 101, 1600
	var table strings.Builder
	table.WriteString("id,time,lat,lon\n")
	_, rows, _ := strings.Cut(drive(fixes, map[int]float64{700: 50}), "\n")
	for node := range nodes {
		table.WriteString(strings.ReplaceAll(rows, "a,", fmt.Sprint(node, ",")))
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	trace := read(t, table.String(), traceio.Options{})
	fixture.Equal(t, "nodes", len(trace.Tracks), nodes)
	fixture.Equal(t, "points", trace.Points, nodes*(fixes-1))
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[too_fast:101]")
}

func TestRepeatedFixes(t *testing.T) {
	trace := read(t, drive(3, nil)+"a,10,41.001,-8\na,20,40.999,-8\nb,0,0,0\n", traceio.Options{})
	fixture.Equal(t, "tracks", sketch(trace), "a: 0@-8,41 10@-8,41.001 20@-8,41.002")
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[duplicate:1 same_time:1 zero_position:1]")
}

func TestGaps(t *testing.T) {
	const content = "id,t,x,y\na,0,500,0\na,600,600,0\na,1600,700,0\na,1700,800,0\n"
	for gaps, want := range map[string]string{
		"absent":      "a: 300@550,0 600@600,0",
		"hold":        "a: 300@550,0 600@600,0 1100@600,0",
		"interpolate": "a: 300@550,0 600@600,0 1100@650,0",
	} {
		fixture.Equal(t, gaps, sketch(read(t, content, traceio.Options{Gaps: gaps, From: "300", To: "1100"})), want)
	}
}

func TestTimeOfDayTakesTheFirstDayInAnyRowOrder(t *testing.T) {
	var rows []string
	for minute := 15 * 60; minute < 4*24*60; minute += 7 {
		rows = append(rows, fmt.Sprintf("a,%d,%d,0\n", 1425168000+60*minute, 1000+minute))
	}
	for seed := range uint64(10) {
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		content := "id,time,x,y\n" + strings.Join(rows, "")
		for want, o := range map[string]traceio.Options{
			"2015-03-02 09:00:00 UTC to 2015-03-02 10:00:00 UTC":       {From: "09:00", To: "10:00"},
			"2015-03-03 09:00:00 UTC to 2015-03-04 00:00:00 UTC":       {From: "09:00", Date: "2015-03-03"},
			"2015-03-01 23:00:00 +01:00 to 2015-03-02 01:00:00 +01:00": {From: "23:00", To: "01:00", Timezone: "+01:00"},
		} {
			trace := read(t, content, o)
			fixture.Equal(t, "span", trace.TimeOf(trace.Start)+" to "+trace.TimeOf(trace.End), want)
			fixture.Equal(t, "paths", len(trace.Tracks[0].Paths), 1)
		}
	}
}

func TestIDsStayTextInCSV(t *testing.T) {
	trace := &traceio.Trace{}
	for _, id := range []string{"#1", "'=x", "-5", "=SUM(A1)", `a,"b"`} {
		trace.Tracks = append(trace.Tracks, geo.Fixed(id, geo.Point{}, 0, 1))
	}
	var out strings.Builder
	fixture.Must(traceio.Write(&out, trace, "csv"))(t)
	fixture.Equal(t, "a cell starts a formula", strings.Contains(out.String(), "\n="), false)
	fixture.Equal(t, "read back", sketch(read(t, out.String(), traceio.Options{})), sketch(trace))
}

func ExampleRead() {
	const file = `vehicle;time;latitude;longitude
bus 7;2024-03-18 09:00:00;41,1500;-8,6100
bus 7;2024-03-18 09:00:30;48,8566;2,3522
bus 7;2024-03-18 09:01:00;41,1545;-8,6100
`
	trace, _ := traceio.Read(context.Background(), []string{"-"}, traceio.Options{Stdin: strings.NewReader(file), Timezone: "Europe/Lisbon"})
	fmt.Printf("%s drove %.0f m from %s; dropped %v\n", trace.Tracks[0].ID, trace.Tracks[0].Length(), trace.TimeOf(trace.Start), trace.Dropped)
	// Output: bus 7 drove 500 m from 2024-03-18 09:00:00 WET; dropped map[too_fast:1]
}
