package walk_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

const oneDevice = "time,lat,lon\n0,41.1,-8.6\n10,41.101,-8.6\n"

func TestFilesOfOneNameAreNotOneNode(t *testing.T) {
	files := map[string]string{"north/day/gps.csv": oneDevice, "south/day/gps.csv": oneDevice, "south/day/own.csv": oneDevice}
	const want = "north/day/gps own south/day/gps"
	fixture.Equal(t, "in folders", tracetest.IDs(tracetest.ReadPath(t, tracetest.Folder(t, files), traceio.Options{})), want)
	fixture.Equal(t, "in a zip file", tracetest.IDs(tracetest.Read(t, tracetest.Zipped(t, files), traceio.Options{})), want)

	zipped := tracetest.Zipped(t, map[string]string{"gps.csv": oneDevice})
	folder := tracetest.Folder(t, map[string]string{"a.zip": zipped, "b!.zip.gz": tracetest.Gzipped(zipped)})
	fixture.Equal(t, "in two zip files", tracetest.IDs(tracetest.ReadPath(t, folder, traceio.Options{})), "b!/gps gps")
}

func TestTwoTimetablesKeepTheirVehiclesApart(t *testing.T) {
	zipped := tracetest.Zipped(t, tracetest.SmallFeed())
	folder := tracetest.Folder(t, map[string]string{"east.zip": zipped, "west.zip": zipped})
	fixture.Equal(t, "nodes", tracetest.IDs(tracetest.ReadPath(t, folder, traceio.Options{})), "east/R-1 west/R-1")
}

func TestWhatAFolderLeavesOutIsSaid(t *testing.T) {
	folder := tracetest.Folder(t, map[string]string{
		"a.csv": oneDevice, "b.html": "<html>503</html>", "c.csv": "", "old/d.csv": oneDevice, "LICENSE": "none",
	})
	trace := tracetest.ReadPath(t, folder, traceio.Options{})
	fixture.Equal(t, "nodes", tracetest.IDs(trace), "a")
	fixture.Equal(t, "format", trace.Format, "table")
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[unreadable_file:1]")
	tracetest.Says(t, trace.Warnings, "b.html", "passed over")
	tracetest.Says(t, trace.Warnings, "old", "name its folders")
	_, err := traceio.Read(t.Context(), []string{folder}, traceio.Options{Strict: true})
	fixture.Fails(t, err, "b.html", "not recognised")
}
