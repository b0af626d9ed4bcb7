package gtfs_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// daily returns a feed in Lisbon with one trip on every day of 2024, whose calls are "time stop" with stops A, B and C going north.
func daily(calls ...string) map[string]string {
	stopTimes := "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
	for i, call := range calls {
		at, stop, _ := strings.Cut(call, " ")
		stopTimes += fmt.Sprintf("t,%s,%[1]s,%s,%d\n", at, stop, i)
	}
	return map[string]string{
		"agency.txt": "agency_timezone\nEurope/Lisbon\n",
		"calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n" +
			"S,1,1,1,1,1,1,1,20240101,20241231\n",
		"stops.txt":      "stop_id,stop_lat,stop_lon\nA,41,-8\nB,41.01,-8\nC,41.02,-8\n",
		"trips.txt":      "route_id,service_id,trip_id,shape_id\nR,S,t,loop\n",
		"stop_times.txt": stopTimes,
	}
}

func readFeed(t *testing.T, feed map[string]string, o traceio.Options) *traceio.Trace {
	t.Helper()
	o.Strict = true
	return tracetest.Read(t, tracetest.Zipped(t, feed), o)
}

func TestTripsAroundMidnight(t *testing.T) {
	night := daily("24:30:00 A", "24:50:00 B")
	for _, c := range []struct {
		feed    map[string]string
		options traceio.Options
		want    string
	}{
		{feed: daily("23:55:00 A", "00:04:00 B"), want: "R-1: 1435@-8,41 1444@-8,41.01"},
		{feed: night, options: traceio.Options{Date: "2024-03-05", To: "01:00"}, want: "R-1@2024-03-04: 30@-8,41 50@-8,41.01"},
		{feed: night, options: traceio.Options{Date: "2025-01-01"}, want: "R-1@2024-12-31: 30@-8,41 50@-8,41.01"},
		{
			feed:    daily("00:10:00 A", "00:20:00 B"),
			options: traceio.Options{Date: "2024-03-04", From: "23:00", To: "01:00"},
			want:    "R-1@2024-03-05: 1450@-8,41 1460@-8,41.01",
		},
		{
			feed:    daily("23:00:00 A", "49:00:00 B"),
			options: traceio.Options{Date: "2025-01-02"},
			want:    "R-1@2024-12-31: 0@-8,41.0096 60@-8,41.01",
		},
	} {
		fixture.Equal(t, fmt.Sprint(c.options.Date, " ", c.options.From), sketchDay(readFeed(t, c.feed, c.options)), c.want)
	}
}

func TestATimetableIsInItsAgencysZone(t *testing.T) {
	sevenUTC := geo.Seconds(time.Date(2024, 7, 5, 7, 0, 0, 0, time.UTC).Unix())
	for _, zone := range []string{"", "UTC", "Asia/Tokyo", "America/New_York"} {
		trace := readFeed(t, daily("08:00:00 A", "08:10:00 B"), traceio.Options{Date: "2024-07-05", Timezone: zone})
		fixture.Equal(t, "start with --timezone "+zone, trace.Start, sevenUTC)
	}
	early := readFeed(t, daily("01:00:00 A", "01:10:00 B"), traceio.Options{Timezone: "America/Los_Angeles"})
	fixture.Equal(t, "points of a day that nobody named", early.Points, 2)
}

func TestALoopGoesRoundItsShape(t *testing.T) {
	const shape = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n" +
		"loop,41,-8,1\nloop,41.02,-8,2\nloop,41.01,-7.99,3\nloop,41.0001,-8,4\n"
	const north, diagonal = 2224, 1393 // metres
	for _, calls := range [][]string{{"09:00:00 A", "09:05:00 C", "09:10:00 A"}, {"09:00:00 A", "09:10:00 A"}} {
		feed := daily(calls...)
		feed["shapes.txt"] = shape
		fixture.Near(t, fmt.Sprint("length of ", calls), readFeed(t, feed, traceio.Options{}).Tracks[0].Length(), north+2*diagonal, 20)
	}
}

func TestRouteTypes(t *testing.T) {
	feed := daily("08:00:00 A", "08:10:00 B")
	feed["routes.txt"] = "route_id,route_type\nR,704\nM,1\n"
	feed["trips.txt"] += "M,S,m,\n"
	feed["stop_times.txt"] += "m,08:00:00,08:00:00,A,1\nm,08:10:00,08:10:00,B,2\n"
	tracetest.Says(t, readFeed(t, feed, traceio.Options{}).Notes, "1 bus, 1 metro", "--route-types")
	for types, want := range map[string]string{"bus": "R-1", "3": "R-1", "704": "R-1", "Subway, tram": "M-1"} {
		trace := readFeed(t, feed, traceio.Options{RouteTypes: types})
		fixture.Equal(t, types, tracetest.IDs(trace), want)
		fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[other_route_type:1]")
	}
	for types, want := range map[string]string{"ferry": "1 bus, 1 metro", "buss": `did you mean "bus"?`} {
		_, err := tracetest.TryRead(t, tracetest.Zipped(t, feed), traceio.Options{RouteTypes: types})
		fixture.Fails(t, err, want)
	}
}

func TestTripsOnDemandAreNoDamage(t *testing.T) {
	feed := daily()
	feed["trips.txt"] += "R,S,zone,\nR,S,group,\n"
	feed["stop_times.txt"] = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,location_id,start_pickup_drop_off_window\n" +
		"t,08:00:00,08:00:00,A,1,,\nt,,,,2,z,08:00:00\nt,08:10:00,08:10:00,B,3,,\n" +
		"zone,,,,1,z,08:00:00\nzone,,,,2,z,08:00:00\ngroup,,,A,1,,08:00:00\ngroup,,,B,2,,08:00:00\n"
	trace := readFeed(t, feed, traceio.Options{})
	fixture.Equal(t, "the trip with a course", sketchDay(trace), "R-1: 480@-8,41 490@-8,41.01")
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[flexible_trip:2]")
}
