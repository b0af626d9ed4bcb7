package traceio_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestDamagedRowsAreCountedOrRefused(t *testing.T) {
	for _, row := range []string{
		"x,soon,41,-8", "x,2015-02-30 10:00,41,-8", "x,1426327200,NaN,-8", "x,1426327200,91,-8", "x,1426327200,41",
		",1426327200,41,-8", "x,1426327200,41,15,-8,6", "x,1.43E+09,41,-8", `"x,1426327200,41,-8`,
	} {
		content := strings.Replace(tracetest.TidyTable, "\n", "\n"+row+"\n", 1)
		trace := tracetest.Read(t, content, traceio.Options{})
		fixture.Equal(t, row+": tracks", tracetest.Sketch(trace), tracetest.TidyTracks)
		fixture.Equal(t, row+": dropped", trace.Dropped["damaged_row"]+trace.Dropped["bad_position"], 1)
		fixture.Fails(t, errors.New(trace.Notes[0]), "stdin:2:")
		_, err := tracetest.TryRead(t, content, traceio.Options{Strict: true})
		fixture.Fails(t, err, "stdin:2:")
	}
}

func TestCutOffFilesAreNoticed(t *testing.T) {
	hasAnEnd := []string{"gtfs", "gtfs-realtime", "json", "parquet", "sumo", "gpx", "kml", "tcx", "geojson"}
	for name, content := range samples(t) {
		wholes := []string{tracetest.Gzipped(content)}
		if slices.Contains(hasAnEnd, name) {
			wholes = append(wholes, content)
		}
		for _, whole := range wholes {
			for cut := len(whole) / 2; cut < len(whole)-1; cut += 1 + len(whole)/400 {
				if _, err := tracetest.TryRead(t, whole[:cut], traceio.Options{}); err == nil {
					t.Fatalf("%s cut at %d of %d is taken for whole", name, cut, len(whole))
				}
			}
		}
	}
}

func TestOnlyADamagedLastLineIsASignOfACut(t *testing.T) {
	rows := "id,time,lat,lon\n"
	for second := range 8 {
		rows += fmt.Sprintf("a,%d,41.000%d,-8.6001\n", second, second)
	}
	whole := tracetest.Read(t, strings.TrimSpace(rows), traceio.Options{Strict: true})
	fixture.Equal(t, "notes on a whole last line", len(whole.Notes), 0)
	tracetest.Says(t, tracetest.Read(t, rows+"a,9,41.0", traceio.Options{}).Notes, "stdin:10:", "cut off")
	tracetest.Says(t, tracetest.Read(t, rows+"a,9,41.0009,-8.6", traceio.Options{}).Warnings, "stdin:10:", "cut off")
	tracetest.Says(t, tracetest.Read(t, "0 CONN 1 2 up\n5 CONN 1 2 down\n7 CONN 1 2 u", traceio.Options{}).Notes, "cut off")
}

func TestLimitsAndRemedies(t *testing.T) {
	for _, c := range []struct {
		content string
		options traceio.Options
		want    string
	}{
		{content: "", want: "empty"},
		{content: "hello\nworld\n", want: "--format"},
		{content: "\x00\x01\x02\x03\xff\x00\x00\x09", want: "not a text file"},
		{content: tracetest.TidyTable + strings.Repeat("x", 17<<20), want: "stdin:5: the line is longer than the limit"},
		{content: "<gpx>" + strings.Repeat("<a>", 100), want: "nested deeper"},
		{content: `{"features":` + strings.Repeat("[", 20_000), want: "depth"},
		{
			content: tracetest.TidyTable,
			options: traceio.Options{From: "2016-01-01 09:00"},
			want:    "covers 2015-03-14 10:00:00 UTC to 2015-03-14 10:01:00 UTC",
		},
		{content: tracetest.TidyTable, options: traceio.Options{From: "11:00", To: "12:00"}, want: "covers 2015-03-14"},
		{content: tracetest.TidyTable, options: traceio.Options{From: "9am"}, want: "write 09:00"},
		{content: tracetest.TidyTable, options: traceio.Options{From: "50", To: "40"}, want: "ends before it starts"},
		{content: tracetest.TidyTable, options: traceio.Options{Timezone: "Porto"}, want: "Europe/Lisbon"},
		{content: tracetest.TidyTable, options: traceio.Options{Format: "gxp"}, want: `did you mean "gpx"?`},
		{content: tracetest.TidyTable, options: traceio.Options{Columns: "tiem=2"}, want: `did you mean "time"?`},
		{content: tracetest.TidyTable, options: traceio.Options{Columns: "time=9"}, want: "time=9 names none"},
		{content: "id,time,lat,lat,lon\na,1,2,3,4\n", want: "--columns lat=3"},
		{content: "id,zeit,lat,lon\na,1,2,3\na,2,2,4\n", want: "--columns time="},
		{content: "id,time,lat,lon\n", want: "no rows of data"},
		{content: "id,time,lat\na,1,41.5\n", want: "no column was found for the longitude"},
		{content: "a,b,up\n1,2,3\n", want: "the end of a contact"},
		{content: "id,time,speed\na,1,41.5\n", want: "no column was found for the place"},
		{content: "20 1 2\n40 1 2\n40 1 3\n", want: "sociopatterns"},
		{content: `<gpx><wpt lat="1" lon="2"/></gpx>`, want: "no track"},
		{content: "!AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0*24\n", want: "decode them"},
		{content: "<kml>" + strings.Repeat("<Folder>", 100), want: "nested deeper"},
		{content: "<TrainingCenterDatabase>" + strings.Repeat("<Lap>", 100), want: "nested deeper"},
		{content: strings.Repeat(`{"a":`, 100), want: "depth"},
		{content: "id,time,from.lat,from.lon,to.lat,to.lon\na,1,2,3,4,5\n", want: "--columns"},
		{content: "{\"id\":1}\n{\"id\":2}\n", want: "no column was found for the place"},
		{content: "time,node,name,format\n1,a,/x,2\n", want: "upgrade"},
	} {
		_, err := tracetest.TryRead(t, c.content, c.options)
		fixture.Fails(t, err, c.want)
	}
}
