package fixes_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestShips(t *testing.T) {
	const want = "219000001: 1714644000@11,55 1714644060@11,55.001"
	for _, content := range []string{
		"MMSI,BaseDateTime,LAT,LON,VesselName,Length\n219000001,2024-05-02T10:00:00,55,11,A,9\n" +
			"219000001,2024-05-02T10:00:30,91,181,A,9\n219000001,2024-05-02T10:01:00,55.001,11,A,9\n",
		"# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Name,A,B\n02/05/2024 10:00:00,Class A,219000001,55,11,,1,2\n" +
			"02/05/2024 10:00:30,Class A,219000001,91,0,,1,2\n02/05/2024 10:01:00,Class A,219000001,55.001,11,,1,2\n",
		"sourcemmsi,speedoverground,lon,lat,t\n219000001,3,11,55,1714644000\n219000001,3,,,1714644030\n" +
			"219000001,3,11,55.001,1714644060\n",
	} {
		trace := tracetest.Read(t, content, traceio.Options{Strict: true, Timezone: "Europe/Copenhagen"})
		fixture.Equal(t, content, tracetest.Sketch(trace), want)
		fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[no_position:1]")
	}
}

// Two airliners at 800 km/h, one 3,048 m above the other. A third row of each only repeats the second.
func airliners(headings string, high float64) string {
	content := headings + "\n"
	for _, row := range []struct{ at, updated int }{{at: 0, updated: 0}, {at: 10, updated: 10}, {at: 20, updated: 10}} {
		for id, altitude := range map[string]float64{"4ca001": 0, "4ca002": high} {
			content += fmt.Sprintf("%d,%s,%.3f,8,%v,%d\n", 1715594400+row.at, id, 47+0.002*float64(row.updated), altitude, 1715594400+row.updated)
		}
	}
	return content + "1715594430,4ca001,,,,\n"
}

func TestAircraft(t *testing.T) {
	for _, content := range []string{
		airliners("time,icao24,lat,lon,baroaltitude,lastposupdate", 3048),
		airliners("timestamp,icao24,latitude,longitude,altitude,last_position", 10_000),
	} {
		trace := tracetest.Read(t, content, traceio.Options{Strict: true})
		fixture.Equal(t, "times", tracetest.Times(trace), "4ca001: 1715594400 1715594410; 4ca002: 1715594400 1715594410")
		fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[duplicate:2 no_position:1]")
		tracetest.IsSure(t, trace)

		var written strings.Builder
		fixture.Must(traceio.Write(&written, trace, "csv"))(t)
		trace.Reproject(geo.NewProjection(geo.LatLon{Lat: 41, Lon: -8}))
		for _, both := range []*traceio.Trace{trace, tracetest.Read(t, written.String(), traceio.Options{})} {
			low, high := both.Tracks[0].Paths[0][1], both.Tracks[1].Paths[0][1]
			fixture.Near(t, "metres apart", low.Distance(high.Point), 3048, 0.01)
		}

		slow := tracetest.Read(t, content, traceio.Options{MaxSpeed: 200})
		fixture.Equal(t, "too fast for the user's own limit", slow.Dropped["too_fast"], 2)
	}
}

func TestAMissingAltitudeIsFilledIn(t *testing.T) {
	for name, c := range map[string]struct {
		// altitudes are by pressure and by satellite.
		altitudes []string
		want      []float64
	}{
		"by satellite":     {altitudes: []string{"1000,1050", ",1060", "NaN,1070"}, want: []float64{1000, 1060, 1070}},
		"by the last one":  {altitudes: []string{"1000,1050", ",", "1020,"}, want: []float64{1000, 1000, 1020}},
		"by the first one": {altitudes: []string{",", ",", "1020,1070"}, want: []float64{1020, 1020, 1020}},
	} {
		content := "time,icao24,lat,lon,baroaltitude,geoaltitude\n"
		for i, cells := range c.altitudes {
			content += fmt.Sprintf("%d,4ca001,47.00%d,8,%s\n", 1715594400+10*i, 2*i, cells)
		}
		path := tracetest.Read(t, content, traceio.Options{Strict: true}).Tracks[0].Paths[0]
		for i, height := range c.want {
			fixture.Near(t, fmt.Sprintf("%s: height %d", name, i), path[i].Z, height, 0.1)
		}
	}
}
