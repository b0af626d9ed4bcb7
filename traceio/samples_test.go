package traceio_test

import (
	"os"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// samples holds a small file of each format.
func samples(t testing.TB) map[string]string {
	return map[string]string{
		"table": tracetest.TidyTable,
		"porto": `TRIP_ID,TAXI_ID,TIMESTAMP,POLYLINE
2,5,1372636815,"[[-8.6005,41.1],[-8.602, 41.1]]"
1,5,1372636800,"[[-8.6,41.1],[-8.601,41.1]]"
3,6,1372636800,[]
`,
		"bonnmotion": "0 0 0 10 50 0 10 70 0 20 70 9\n0 5 5 4 9 9\n",
		"ns2": `# comment
$ns_ at 5 "$node_(0) setdest 50 100 10"
$node_(0) set X_ 0
$node_(0) set Y_ 0
$god_ set-dist 0 1 2
$ns_ at 0 "$node_(0) setdest 100 0 10"
$ns_ at 8 "$node_(0) setdest 999 999 0"
$ns_ at 9 "$node_(0) set X_ 7"
$ns_ at 9 "$node_(0) setdest 7 40 10"
`,
		"sumo": `<fcd-export><timestep time="0"><vehicle id="a" x="1" y="2"/></timestep>` +
			`<timestep time="1"><vehicle id="a" x="9" y="2"/></timestep>` +
			`<timestep time="2"/>` +
			`<timestep time="3"><vehicle id="a" x="30" y="2"/></timestep></fcd-export>` + "\n",
		"one": "0 1 0 100 0 100\n0 p1 5 5\n0 p2 9 9\n1 p1 6 5\n",
		"gpx": `<gpx><wpt lat="1" lon="1"><time>2010-01-01T00:00:00Z</time></wpt>` +
			`<trk><trkseg><trkpt lat="45" lon="14"/>` +
			`<trkpt lat="45.1" lon="14"><time>2010-10-03T10:00:00Z</time></trkpt></trkseg></trk></gpx>` + "\n",
		"geojson": `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"Name":"pier"},` +
			`"geometry":{"type":"Point","coordinates":[-8.6,41.1]}}]}` + "\n",
		"places":   "name,x,y\nnorth,0,900\nsouth,0,0\n",
		"contacts": "a,b,up,down\nx,y,5,9\ny,x,8,12\nx,z,3,3\nz,x,1,2\n",
		"one-contacts": `1 CONN 1 2 up
2 CONN 2 1 up
3 CONN 1 3 up
3 CONN 1 3 down
4 C M1 1 2 100
5 CONN 1 2 down
6 CONN 2 3 down
7 CONN 10 2 up
9 CONN 1 3 down
`,
		"requests":      "time,node,name,size\n2,b,/x,100\n1,a,/y/seg=1,\n",
		"gtfs-realtime": tracetest.Poll(1715594400, tracetest.Vehicle{Entity: "e", ID: "bus", Lat: 41.15, Lon: -8.61}),
		"json":          `[{"bus":7,"at":{"time":1715594400,"lat":41.15,"lon":-8.61}}]` + "\n",
		"parquet":       string(fixture.Must(os.ReadFile("internal/formats/parquet/testdata/delta.parquet"))(t)),
		"kml": `<kml><Placemark><gx:Track><when>2024-05-13T10:00:00Z</when>` +
			`<gx:coord>-8.61 41.15 90</gx:coord></gx:Track></Placemark></kml>` + "\n",
		"tcx": `<TrainingCenterDatabase><Activity><Lap><Track><Trackpoint><Time>2024-05-13T10:00:00Z</Time><Position>` +
			`<LatitudeDegrees>41.15</LatitudeDegrees><LongitudeDegrees>-8.61</LongitudeDegrees>` +
			`</Position></Trackpoint></Track></Lap></Activity></TrainingCenterDatabase>` + "\n",
		"nmea":          "$GPRMC,100000,A,4109.000,N,00836.600,W,0,0,130524,,\n",
		"geolife":       "Geolife trajectory\n\n\n\n\n0\n41.15,-8.61,0,90,45425.4166666667,2024-05-13,10:00:00\n",
		"haggle":        "1 2 10 30 1 0\n1 2 50 60 2 20\n",
		"sociopatterns": "40 1 2\n60 1 2\n100 2 1\n",
		"gtfs":          tracetest.Zipped(t, tracetest.SmallFeed()),
	}
}
