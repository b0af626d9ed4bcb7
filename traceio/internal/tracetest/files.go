package tracetest

import (
	"archive/zip"
	"compress/gzip"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// TidyTable is a table of fixes with nothing odd about it, and TidyTracks its sketch.
const (
	TidyTable = "id,time,lat,lon\n" +
		"São,2015-03-14 10:00:00,41.15,-8.61\n" +
		"São,2015-03-14 10:01:00,41.151,-8.612\n" +
		"7,2015-03-14 10:00:30,41.2,-8.6\n"
	TidyTracks = "7: 1426327230@-8.6,41.2; São: 1426327200@-8.61,41.15 1426327260@-8.612,41.151"
)

// SmallFeed runs east from W to E on Mondays by way of a bend, and straight back past midnight.
func SmallFeed() map[string]string {
	return map[string]string{
		"agency.txt": "agency_name,agency_timezone\nBuses,UTC\n",
		"calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n" +
			"mondays,1,0,0,0,0,0,0,19731231,99991231\n",
		"calendar_dates.txt": "service_id,date,exception_type\nmondays,19731231,2\nfeast,19740102,1\n",
		"stops.txt":          "stop_id,stop_lat,stop_lon\nW,10,20\nM,10,20.01\nE,10,20.04\n",
		"shapes.txt": "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n" +
			"bend,10,20.04,30\nbend,10,20,1\nbend,10.01,20.02,2\n",
		"trips.txt": "route_id,service_id,trip_id,shape_id\n" +
			"R,mondays,out,bend\nR,mondays,back,\nF,feast,shuttle,\n",
		"frequencies.txt": "trip_id,start_time,end_time,headway_secs\nshuttle,8:00:00,8:10:00,600\n",
		"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" +
			"out,23:40:00,23:40:00,W,1\nout,23:50:00,23:50:00,E,2\n" +
			"back,24:20:00,24:20:00,W,9\nback,24:00:00,24:00:00,E,1\nback,,,M,5\n" +
			"shuttle,0:00:00,0:01:00,W,1\nshuttle,0:05:00,0:05:00,M,2\n",
	}
}

// Gzipped returns content as gzip data.
func Gzipped(content string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, content)
	_ = w.Close()
	return packed.String()
}

// Zipped returns a zip file of files, by their paths.
func Zipped(t testing.TB, files map[string]string) string {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		member := fixture.Must(archive.CreateHeader(&zip.FileHeader{Name: name}))(t)
		fixture.Must(io.WriteString(member, files[name]))(t)
	}
	fixture.Check(t, archive.Close())
	return packed.String()
}

// Folder saves files in a temporary folder, and returns its path.
func Folder(t testing.TB, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		fixture.Check(t, os.MkdirAll(filepath.Dir(path), 0o700))
		fixture.Check(t, os.WriteFile(path, []byte(content), 0o600))
	}
	return folder
}
