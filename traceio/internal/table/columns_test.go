package table_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestHemispheres(t *testing.T) {
	const southWest, northEast = "a: 5@-70.6,-33.5", "a: 5@70.6,33.5"
	for content, want := range map[string]string{
		"id,time,lat,N/S,lon,E/W\na,5,33.5,S,70.6,W\n":                  southWest,
		"id,time,lat,N/S,lon,E/W\na,5,33.5,N,70.6,E\n":                  northEast,
		"id,time,lat,N/S,lon,E/W\na,5,-33.5,S,-70.6,W\n":                southWest,
		"id,time,lat,lon,NS,EW\na,5,33.5,70.6,S,W\n":                    southWest,
		"id,time,lat,side,lon,half\na,5,33.5,S,70.6,W\n":                southWest,
		"id,time,lat,lon,lon_dir\na,5,-33.5,70.6,W\n":                   southWest,
		"id,time,lat,lon,E/W\na,5,-33.5,70.6,W\n":                       southWest,
		"id,time,lat,lon\na,5,33.5S,70.6 W\n":                           southWest,
		"id,time,lat,lon\na,5,S33.5,W70.6\n":                            southWest,
		"id,time,lat,lon\na,5,33.5N,70.6E\n":                            northEast,
		`[{"id":"a","time":5,"lat":33.5,"ns":"S","lon":70.6,"ew":"W"}]`: southWest,
	} {
		fixture.Equal(t, content, tracetest.Sketch(tracetest.Read(t, content, traceio.Options{Strict: true})), want)
	}
}

func TestABearingIsNoHemisphere(t *testing.T) {
	for _, content := range []string{
		"id,time,lat,lon,course\na,0,45,7,W\na,60,45.001,7,N\n",
		"id,time,lat,lon,direction\na,0,45,7,W\na,60,45.001,7,W\n",
		"id,time,lon,lat,heading\na,0,7,45,S\na,60,7,45.001,N\n",
	} {
		trace := tracetest.Read(t, content, traceio.Options{Strict: true})
		fixture.Equal(t, content, tracetest.Sketch(trace), "a: 0@7,45 60@7,45.001")
	}
}

func TestALetterOfTheOtherAxisIsDamage(t *testing.T) {
	_, err := tracetest.TryRead(t, "id,time,lat,lon\na,0,45N,7E\na,60,45W,7E\n", traceio.Options{Strict: true})
	fixture.Fails(t, err, "stdin:3", "latitude", "45W")
}

func TestUnitsInHeadings(t *testing.T) {
	for content, want := range map[string]string{
		"id,time,x (km),y (km)\na,5,1.5,2\n":             "a: 5@1500,2000",
		"id,time,x_km,y_km\na,5,1.5,2\n":                 "a: 5@1500,2000",
		"id,time,x [ft],y [ft]\na,5,1000,10\n":           "a: 5@304.8,3.048",
		"id,time,x (mi),y (mi)\na,5,1,2\n":               "a: 5@1609.344,3218.688",
		"id,time,x (cm),y (mm)\na,5,150,2000\n":          "a: 5@1.5,2",
		"id,time,lat_rad,lon_rad\na,5,0.7853982,-0.5\n":  "a: 5@-28.6479,45",
		"id,time,latE7,lonE7\na,5,411500000,-86100000\n": "a: 5@-8.61,41.15",
	} {
		t.Run(content, func(t *testing.T) {
			fixture.Equal(t, "tracks", tracetest.Sketch(tracetest.Read(t, content, traceio.Options{Strict: true})), want)
		})
	}
}

func TestAFinerTimeOutranksACoarseOne(t *testing.T) {
	content := "id,timestamp,t,lat,lon\n"
	for i := range 3 {
		content += fmt.Sprintf("a,2024-05-13 10:00,%d,45.000%d,7\n", 1715594400+20*i, i)
	}
	trace := tracetest.Read(t, content, traceio.Options{Strict: true})
	fixture.Equal(t, "times", tracetest.Times(trace), "a: 1715594400 1715594420 1715594440")
	tracetest.Says(t, trace.Notes, `"t" for the time`)

	told := tracetest.Read(t, content, traceio.Options{Columns: "time=timestamp"})
	fixture.Equal(t, "times when told", tracetest.Times(told), "a: 1715594400")
}

func TestAStopsPlaceIsTheLastResort(t *testing.T) {
	for _, content := range []string{
		"id,time,stop_lat,stop_lon,position_lat,position_lon\na,5,46,8,45,7\n",
		"id,time,stop_lat,stop_lon,vehicle_lat,vehicle_lon\na,5,46,8,45,7\n",
		"id,time,stop_lat,stop_lon\na,5,45,7\n",
	} {
		fixture.Equal(t, content, tracetest.Sketch(tracetest.Read(t, content, traceio.Options{Strict: true})), "a: 5@7,45")
	}
}

func TestANullIDIsNoNode(t *testing.T) {
	for _, null := range []string{"NULL", "NaN", `\N`} {
		trace := tracetest.Read(t, tracetest.TidyTable+null+",2015-03-14 10:00:10,41.3,-8.6\n", traceio.Options{})
		fixture.Equal(t, null, tracetest.Sketch(trace), tracetest.TidyTracks)
		fixture.Equal(t, null+": dropped", fmt.Sprint(trace.Dropped), "map[damaged_row:1]")
		tracetest.Says(t, trace.Notes, "stdin:5", "ID is "+null)
	}
}
