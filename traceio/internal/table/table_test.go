package table_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestUntidyTablesReadAsTheCleanOne(t *testing.T) {
	const tidy = tracetest.TidyTable
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(tidy) }
	encode := func(e encoding.Encoding) string { return fixture.Must(e.NewEncoder().String(tidy))(t) }
	lines := strings.SplitAfter(tidy, "\n")
	for name, content := range map[string]string{
		"clean":       tidy,
		"gzip":        tracetest.Gzipped(tidy),
		"zip":         tracetest.Zipped(t, map[string]string{"a.csv": tidy}),
		"BOM":         "\ufeff" + tidy,
		"UTF-16":      encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"bare UTF-16": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"code page":   encode(charmap.Windows1252),
		"CRLF":        replace("\n", "\r\n"),
		"CR":          replace("\n", "\r"),
		"semicolons":  replace(",", ";", ".", ","),
		"tabs":        replace(",", "\t"),
		"padding":     replace(",", " , "),
		"quotes":      `"` + strings.TrimSuffix(replace(",", `","`, "\n", "\"\n\""), `"`),
		"headings":    replace("id,time,lat,lon", "Vehicle ID,TIMESTAMP,Latitude (deg),LNG"),
		"nested": replace("id,time,lat,lon",
			"vehicle.vehicle.id,vehicle.timestamp,vehicle.position.latitude,vehicle.position.longitude,id"),
		"extra columns": replace("\n", ",\"a\nb\",\n"),
		"long line":     replace("lon\n", "lon,note\n", "-8.6\n", "-8.6,"+strings.Repeat("x", 300_000)+"\n"),
		"blank rows":    replace("\n", "\n\n,,,\n"),
		"title":         "Fleet export: time, lat, lon\n\n" + tidy,
		"any order":     lines[0] + lines[2] + lines[3] + lines[1],
		"joined files":  lines[0] + lines[1] + lines[0] + lines[2] + lines[3],
		"ISO offsets":   replace(" 10:", "T04:", ",41", "-06:00,41"),
		"day first":     replace("2015-03-14", "14/03/2015"),
		"month first":   replace("2015-03-14", "3/14/15", ",41", " AM,41"),
		"month name":    replace("2015-03-14", "14-Mar-2015"),
		"date and time": replace("time", "date,time", " ", ","),
		"seconds": replace(
			"2015-03-14 10:00:00", "1426327200",
			"2015-03-14 10:01:00", "1426327260.0",
			"2015-03-14 10:00:30", "1.42632723e9"),
		"smaller units": replace(
			"2015-03-14 10:00:00", "1426327200000",
			"2015-03-14 10:01:00", "1426327260000000",
			"2015-03-14 10:00:30", "20150314100030"),
		"WKT": replace("lat,lon", "geometry",
			"41.15,-8.61", "POINT(-8.61 41.15)",
			"41.151,-8.612", "point (-8.612 41.151)",
			"41.2,-8.6", "POINT Z(-8.6 41.2 9)"),
		"degrees as x,y": replace("lat,lon", "y,x"),
	} {
		t.Run(name, func(t *testing.T) {
			trace := tracetest.Read(t, content, traceio.Options{Strict: true})
			fixture.Equal(t, "tracks", tracetest.Sketch(trace), tracetest.TidyTracks)
		})
	}
}

func TestPublicTaxiSets(t *testing.T) {
	rome := tracetest.Read(t, "156;2014-02-01 00:00:00.5+01;POINT(41.8836 12.4877)\n", traceio.Options{})
	fixture.Equal(t, "Rome", tracetest.Sketch(rome), "156: 1391209200@12.4877,41.8836")

	beijing := tracetest.Read(t, "1,2008-02-02 15:36:08,116.5117,39.9212\n", traceio.Options{Timezone: "Asia/Shanghai"})
	fixture.Equal(t, "Beijing", tracetest.Sketch(beijing), "1: 1201937768@116.5117,39.9212")

	cabs := tracetest.Folder(t, map[string]string{
		"new_abboip.txt": "37.7513 -122.3948 0 1213084687\n37.7514 -122.3952 1 1213084659\n",
		"new_adkavy.txt": "37.7 -122.4 0 1213084600\n",
	})
	fixture.Equal(t, "San Francisco", tracetest.Sketch(tracetest.ReadPath(t, cabs, traceio.Options{})),
		"new_abboip: 1213084659@-122.3952,37.7514 1213084687@-122.3948,37.7513; new_adkavy: 1213084600@-122.4,37.7")
}

func TestColumnsByNameAndNumber(t *testing.T) {
	content := strings.Replace(tracetest.TidyTable, "id,time,lat,lon", "wagen,zeit,breite,länge", 1)
	for _, columns := range []string{"id=1,time=2,lat=3,lon=4", "id=Wagen,time=zeit,lat=3,lon=länge"} {
		trace := tracetest.Read(t, content, traceio.Options{Columns: columns, Strict: true})
		fixture.Equal(t, columns, tracetest.Sketch(trace), tracetest.TidyTracks)
	}
}

func TestAmbiguousDates(t *testing.T) {
	content := "id,time,x,y\na,03/04/2015 10:00,500,0\n"
	_, err := tracetest.TryRead(t, content, traceio.Options{})
	fixture.Fails(t, err, "stdin:2", "03/04/2015", "--date-order")

	const march4, april3 geo.Seconds = 1425463200, 1428055200
	fixture.Equal(t, "told", tracetest.Read(t, content, traceio.Options{DateOrder: "mdy"}).Start, march4)
	settled := tracetest.Read(t, content+"a,13/04/2015 10:00,500,0\n", traceio.Options{})
	fixture.Equal(t, "settled by a later row", settled.Start, april3)
}
