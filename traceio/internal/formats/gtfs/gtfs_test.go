package gtfs_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// sketchDay is a sketch with times in whole minutes of the service day.
func sketchDay(trace *traceio.Trace) string {
	return tracetest.Sketch(tracetest.InUnitsOfItsDay(trace, 60))
}

func TestGTFS(t *testing.T) {
	feed := tracetest.SmallFeed()
	trace := tracetest.Read(t, tracetest.Zipped(t, feed), traceio.Options{Strict: true})
	fixture.Fails(t, errors.New(trace.Notes[0]), "took 1974-01-07", "2 trips")
	fixture.Equal(t, "one bus, out and back", sketchDay(trace),
		"R-1: 1420@20,10 1425@20.02,10.01 1430@20.04,10 1440@20.04,10 1455@20.01,10 1460@20,10")

	feed["frequencies.txt"] += "shuttle,8:10:00,8:20:00,600\n"
	trace = tracetest.ReadPath(t, tracetest.Folder(t, feed), traceio.Options{Date: "1974-01-02"})
	fixture.Equal(t, "shuttles that end far from the start", sketchDay(trace),
		"F-1: 480@20,10 484@20.01,10; F-2: 490@20,10 494@20.01,10")

	_, err := tracetest.TryRead(t, tracetest.Zipped(t, feed), traceio.Options{Date: "1973-12-31"})
	fixture.Fails(t, err, "no trip runs on 1973-12-31", "covers 1974-01-02")
	delete(feed, "stops.txt")
	_, err = tracetest.TryRead(t, tracetest.Zipped(t, feed), traceio.Options{})
	fixture.Fails(t, err, "no stops.txt")
}

func TestGTFSBlocksNameVehiclesOnlyIfTheyCan(t *testing.T) {
	feed := tracetest.SmallFeed()
	vehicles := func() int { return len(tracetest.Read(t, tracetest.Zipped(t, feed), traceio.Options{}).Tracks) }

	feed["trips.txt"] = "route_id,service_id,trip_id,block_id\nR,mondays,out,1\nS,mondays,back,1\nF,feast,shuttle,2\n"
	fixture.Equal(t, "vehicles across two routes", vehicles(), 1)

	feed["stop_times.txt"] = strings.ReplaceAll(feed["stop_times.txt"], "23:50:00", "24:05:00")
	fixture.Equal(t, "vehicles when the trips overlap", vehicles(), 2)
}
