package guess_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// A row is what a made-up fleet has at one fix.
type row struct{ number, vehicle, step int }

// fleet returns a table of vehicles that drive for so many steps of 20 s, from places some kilometres apart.
func fleet(headings string, vehicles, steps int, order string, cells func(row) string) string {
	random := rand.New(rand.NewPCG(1, 2))
	var lines []string
	places := make([]geo.LatLon, vehicles)
	for i := range places {
		places[i] = geo.LatLon{Lat: 41 + random.Float64()/10, Lon: -8 + random.Float64()/10}
	}
	for i := range vehicles * steps {
		r := row{number: i, vehicle: i % vehicles, step: i / vehicles}
		if order == "by vehicle" {
			r.vehicle, r.step = i/steps, i%steps
		}
		at := time.Unix(int64(1715594400+20*r.step+r.vehicle%17), 0).UTC().Format(time.RFC3339)
		place := places[r.vehicle]
		lines = append(lines, fmt.Sprintf("%s,%s,%.5f,%.5f\n", cells(r), at, place.Lat+0.001*float64(r.step), place.Lon))
	}
	if order == "shuffled" {
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	}
	return headings + ",zeitpunkt,veh_lat,veh_lon\n" + strings.Join(lines, "")
}

func TestTheValuesShowTheNodeAndTheTime(t *testing.T) {
	for name, c := range map[string]struct {
		headings string
		cells    func(row) string
	}{
		"an unknown heading": {headings: "wagen", cells: func(r row) string { return fmt.Sprint("w", r.vehicle) }},
		"among other labels": {headings: "linie,tempo,wagen,fahrt", cells: func(r row) string {
			return fmt.Sprintf("%d,%d,w%d,%d", r.vehicle/2%3, r.number*7%50, r.vehicle, 100*r.vehicle+r.step/10)
		}},
		"an id that numbers the rows": {headings: "id,wagen", cells: func(r row) string {
			return fmt.Sprintf("%d,w%d", r.number, r.vehicle)
		}},
		"a trip beside the vehicle": {headings: "trip_id,wagen", cells: func(r row) string {
			return fmt.Sprintf("%d,w%d", 100*r.vehicle+r.step/10, r.vehicle)
		}},
		"a stop beside the vehicle": {headings: "stop_id,wagen", cells: func(r row) string {
			return fmt.Sprintf("%d,w%d", 100*r.vehicle+r.step/2, r.vehicle)
		}},
	} {
		for _, order := range []string{"by time", "by vehicle", "shuffled"} {
			for _, vehicles := range []int{2, 250} {
				t.Run(fmt.Sprint(name, ", ", order, ", ", vehicles), func(t *testing.T) {
					const steps = 24
					trace := tracetest.Read(t, fleet(c.headings, vehicles, steps, order, c.cells), traceio.Options{})
					fixture.Equal(t, "nodes", len(trace.Tracks), vehicles)
					fixture.Equal(t, "points", trace.Points, vehicles*steps)
					tracetest.Says(t, trace.Notes, `"wagen" for the node`)
					tracetest.Says(t, trace.Notes, `"zeitpunkt" for the time`)
					tracetest.IsSure(t, trace)
				})
			}
		}
	}
}

func TestOneDeviceStaysOneNode(t *testing.T) {
	for headings, cells := range map[string]func(row) string{
		"id":         func(r row) string { return fmt.Sprint(r.number) },
		"speed":      func(r row) string { return fmt.Sprint(r.step / 4) },
		"mode":       func(r row) string { return fmt.Sprint("m", r.step/20) },
		"segment_id": func(r row) string { return fmt.Sprint(r.step / 20) },
	} {
		trace := tracetest.Read(t, fleet(headings, 1, 60, "by time", cells), traceio.Options{})
		fixture.Equal(t, headings, tracetest.IDs(trace), "stdin")
		tracetest.IsSure(t, trace)
	}
}

func TestNodesThatNeverOverlapAreStillTold(t *testing.T) {
	content := "kennung;erfasst;lat;lon\n" +
		"1;2024-05-13T10:00:00Z;45.000;7.1\n1;2024-05-13T10:00:30Z;45.001;7.1\n2;2024-05-13T10:01:00Z;45.005;7.1\n"
	fixture.Equal(t, "nodes", tracetest.IDs(tracetest.Read(t, content, traceio.Options{})), "1 2")
}

func TestTheUsersColumnsStand(t *testing.T) {
	content := fleet("id,wagen", 2, 30, "by time", func(r row) string { return fmt.Sprintf("%d,w%d", r.number, r.vehicle) })
	trace := tracetest.Read(t, content, traceio.Options{Columns: "id=id,time=zeitpunkt"})
	fixture.Equal(t, "nodes", len(trace.Tracks), 60)
	tracetest.Says(t, trace.Warnings, "just one fix", "--columns id=")
}

func TestPlacesWithDatesStayPlaces(t *testing.T) {
	content := "name,lat,lon,installed\nnorth,41.2,-8.6,2019-03-01 10:00\nsouth,41.1,-8.6,2021-07-15 09:30\n"
	trace := tracetest.Read(t, content, traceio.Options{})
	fixture.Equal(t, "fixed", trace.Fixed, true)
	fixture.Equal(t, "nodes", tracetest.IDs(trace), "north south")
	tracetest.Says(t, trace.Warnings, `"installed" holds times`, "--format places")
	tracetest.IsSure(t, tracetest.Read(t, content, traceio.Options{Format: "places"}))
}

func TestPlacesThatWouldMakeTracksAreWarnedOf(t *testing.T) {
	content := "wagen,takt,x,y\na,0,500,0\nb,0,900,900\na,1,510,0\nb,1,910,900\n"
	tracetest.Says(t, tracetest.Read(t, content, traceio.Options{}).Warnings, "--columns time=2,id=1")
}

func TestAFolderOfPollsMakesTracks(t *testing.T) {
	polls := map[string]string{}
	for poll := range 3 {
		polls[fmt.Sprint(poll, ".csv")] = fmt.Sprintf(
			"plate,seen,lat,lon\nAA,%d,41.10%[2]d,-8.6\nBB,%[1]d,41.20%[2]d,-8.6\n", 1715594400+30*poll, poll)
	}
	trace := tracetest.ReadPath(t, tracetest.Folder(t, polls), traceio.Options{})
	fixture.Equal(t, "times", tracetest.Times(trace),
		"AA: 1715594400 1715594430 1715594460; BB: 1715594400 1715594430 1715594460")
}

func TestTheTimeOfTheFixOutranksOtherTimes(t *testing.T) {
	content := "bus,received_at,fix_at,lat,lon\n7,1715594409,1715594400,41.1,-8.6\n7,1715594431,1715594430,41.101,-8.6\n"
	fixture.Equal(t, "times", tracetest.Times(tracetest.Read(t, content, traceio.Options{})), "7: 1715594400 1715594430")
}
