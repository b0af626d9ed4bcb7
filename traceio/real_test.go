package traceio_test

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func readData(t testing.TB, name string, o traceio.Options) *traceio.Trace {
	t.Helper()
	return tracetest.ReadPath(t, fixture.Path(t, "data/"+name), o)
}

func contactsOf(t *testing.T, trace *traceio.Trace, reach geo.Metres) []geo.Contact {
	all := fixture.Must(geo.Contacts(t.Context(), trace.Tracks, reach))(t)
	slices.SortStableFunc(all, func(a, b geo.Contact) int { return int(cmp.Or(a.A-b.A, a.B-b.B)) })
	return all
}

func sameContacts(t *testing.T, got, want []geo.Contact, tolerance geo.Seconds) {
	t.Helper()
	fixture.Equal(t, "contacts", len(got), len(want))
	for i := 0; i < min(len(got), len(want)) && !t.Failed(); i++ {
		fixture.Equal(t, "pair", [2]int32{got[i].A, got[i].B}, [2]int32{want[i].A, want[i].B})
		fixture.Near(t, "up", got[i].Up, want[i].Up, tolerance)
		fixture.Near(t, "down", got[i].Down, want[i].Down, tolerance)
	}
}

// linkDump returns the contacts that BonnMotion's own LinkDump finds in a scenario.
func linkDump(t *testing.T, scenario string, reach geo.Metres) []geo.Contact {
	content := fixture.Read(t, fmt.Sprintf("reference/contacts/%s.%vm.csv.gz", scenario, reach))
	rows := strings.Fields(string(content))[1:]
	contacts := make([]geo.Contact, len(rows))
	for i, row := range rows {
		c := &contacts[i]
		fixture.Must(fmt.Sscanf(row, "%d,%d,%f,%f", &c.A, &c.B, &c.Up, &c.Down))(t)
	}
	return contacts
}

func TestContactsMatchLinkDump(t *testing.T) {
	for _, c := range []struct {
		name  string
		reach geo.Metres
	}{
		{name: "tiny5", reach: 50},
		{name: "direction50", reach: 100},
		{name: "slaw50-1", reach: 50},
		{name: "slaw50-1", reach: 100},
		{name: "waypoint200", reach: 150},
		{name: "waypoint50-3d", reach: 100},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			want := linkDump(t, c.name, c.reach)
			trace := readData(t, "bonnmotion/"+c.name+".movements.gz", traceio.Options{})
			sameContacts(t, contactsOf(t, trace, c.reach), want, 1e-5)
		})
	}
}

func TestContactTotalsOfWaypoint2000(t *testing.T) {
	trace := readData(t, "bonnmotion/waypoint2000.movements.gz", traceio.Options{})
	all := fixture.Must(geo.Contacts(t.Context(), trace.Tracks, 150))(t)
	var total geo.Seconds
	for _, c := range all {
		total += c.Down - c.Up
	}
	fixture.Equal(t, "contacts", len(all), 674_794)
	fixture.Near(t, "seconds in contact", total, 5_354_102.496, 0.01)
}

func TestExportsOfOneScenarioAgree(t *testing.T) {
	for _, name := range []string{"tiny5", "sample10"} {
		want := contactsOf(t, readData(t, "bonnmotion/"+name+".movements.gz", traceio.Options{}), 50)
		got := contactsOf(t, readData(t, "ns2/"+name+".ns_movements", traceio.Options{}), 50)
		sameContacts(t, got, want, 1e-6)
	}

	exact := readData(t, "bonnmotion/tiny5.movements.gz", traceio.Options{})
	for i, track := range readData(t, "one/tiny5.one", traceio.Options{}).Tracks {
		want, _, _ := exact.Tracks[i].At(37)
		got, _, _ := track.At(37)
		fixture.Near(t, "distance from the exact place", got.Distance(want), 0, 1e-6)
	}
}

func TestRealFilesLoad(t *testing.T) {
	for _, c := range []struct {
		name, columns, format string
		nodes, fixes          int // 0 where the publisher gives no figure
		degrees               bool
	}{
		{name: "porto/taxi-2013-07-01.csv", format: "porto", nodes: 366, fixes: 97_097, degrees: true},
		{name: "porto/taxi-test.csv", format: "porto", degrees: true},
		{name: "porto/taxi-stands.csv", format: "places", nodes: 62, fixes: 63, degrees: true},
		{name: "gtfs/sao-paulo.zip", format: "gtfs", degrees: true},
		{name: "gps/austin-buses.csv", format: "table", nodes: 158, degrees: true},
		{name: "gps/dublin-buses.csv", columns: "id=13,time=1,lon=9,lat=10", format: "table", nodes: 71, degrees: true},
		{name: "gps/korita-zbevnica.gpx", format: "gpx", nodes: 1, fixes: 871, degrees: true},
		{name: "ns2/scen-670x670-50-600-20-2", format: "ns2", nodes: 50},
		{name: "sumo/grid-metres.fcd.xml", format: "sumo"},
		{name: "sumo/porto-lonlat.fcd.xml.gz", format: "sumo", nodes: 554, degrees: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			trace := readData(t, c.name, traceio.Options{Columns: c.columns})
			fixture.Equal(t, "format", trace.Format, c.format)
			fixture.Equal(t, "in degrees", trace.Projection != nil, c.degrees)
			if c.nodes > 0 {
				fixture.Equal(t, "nodes", len(trace.Tracks), c.nodes)
			}
			if c.fixes > 0 {
				fixture.Equal(t, "fixes kept or dropped", keptOrDropped(trace), c.fixes)
			}
			for _, track := range trace.Tracks {
				fixture.Check(t, track.Check())
			}
			tracetest.IsSure(t, trace)
		})
	}
}

// keptOrDropped counts the fixes that a trace accounts for. An empty trip has none.
func keptOrDropped(trace *traceio.Trace) int {
	fixes := trace.Points - trace.Dropped["empty_trip"]
	for _, count := range trace.Dropped {
		fixes += count
	}
	return fixes
}

func present(trace *traceio.Trace, at geo.Seconds) (count int) {
	for _, track := range trace.Tracks {
		if _, _, here := track.At(at); here {
			count++
		}
	}
	return count
}

func TestPortoMorning(t *testing.T) {
	morning := readData(t, "porto/taxi-2013-07-01.csv", traceio.Options{From: "09:00", To: "13:00"})
	eightUTC := time.Date(2013, 7, 1, 8, 0, 0, 0, time.UTC)
	fixture.Equal(t, "09:00 in Porto's summer", morning.From, geo.Seconds(eightUTC.Unix()))
	fixture.Equal(t, "taxis", len(morning.Tracks), 343)
	whole := readData(t, "porto/taxi-2013-07-01.csv", traceio.Options{})
	fixture.Equal(t, "empty trips", whole.Dropped["empty_trip"], 6)
	for _, at := range []geo.Seconds{morning.From, morning.From + 7200, morning.To} {
		fixture.Equal(t, "taxis present, with and without a window", present(morning, at), present(whole, at))
	}
}

func TestPandasChangesNothing(t *testing.T) {
	want := readData(t, "porto/taxi-first-1000.csv", traceio.Options{})
	got := readData(t, "porto/taxi-first-1000-pandas.csv", traceio.Options{})
	if !reflect.DeepEqual(got.Tracks, want.Tracks) {
		t.Error("the tracks differ")
	}
}

func TestPortoBuses(t *testing.T) {
	trace := readData(t, "porto/stcp-gtfs.zip", traceio.Options{From: "09:00", To: "13:00"})
	// 205 to 320 trips run at once; a bus on its layover is present too.
	for at := trace.From; at <= trace.To; at += 1800 {
		if count := present(trace, at); count < 205 || count > 420 {
			t.Errorf("%d buses are out at %s", count, trace.TimeOf(at))
		}
	}
	if len(trace.Tracks) > 520 {
		t.Errorf("%d vehicles: trips are not being chained", len(trace.Tracks))
	}
}

func TestHeadlessTableAsksForColumns(t *testing.T) {
	_, err := traceio.Read(t.Context(), []string{fixture.Path(t, "data/gps/dublin-buses.csv")}, traceio.Options{})
	fixture.Fails(t, err, "dublin-buses.csv:1", "--columns")
}

func TestWrittenTracksReadBack(t *testing.T) {
	for name, formats := range map[string][]string{
		"bonnmotion/sample10.movements.gz":      {"csv", "bonnmotion", "ns2", "geojson"},
		"bonnmotion/waypoint50-3d.movements.gz": {"csv", "bonnmotion"},
		"sumo/grid-metres.fcd.xml":              {"csv", "geojson"},
		"porto/taxi-first-1000.csv":             {"csv", "geojson"},
	} {
		original := readData(t, name, traceio.Options{})
		for _, format := range formats {
			t.Run(name+" as "+format, func(t *testing.T) {
				var out strings.Builder
				fixture.Must(traceio.Write(&out, original, format))(t)
				readBack := tracetest.Read(t, out.String(), traceio.Options{Strict: true})
				sameContacts(t, contactsOf(t, readBack, 77), contactsOf(t, original, 77), 0.02)
			})
		}
	}
}

func TestAnHourOfTheTimetableIsTheSameFromEitherDay(t *testing.T) {
	early := readData(t, "porto/stcp-gtfs.zip", traceio.Options{Date: "2024-03-05", From: "00:00", To: "01:00"})
	late := readData(t, "porto/stcp-gtfs.zip", traceio.Options{Date: "2024-03-04", From: "24:00", To: "25:00"})
	// 12 buses start the new day, and 73 end the old.
	fixture.Equal(t, "buses from midnight", len(early.Tracks), 12+73)
	fixture.Equal(t, "buses from 24:00", len(late.Tracks), 12+73)
	fixture.Equal(t, "points", early.Points, late.Points)
}

func TestValuesShowTheColumnsOfRealTables(t *testing.T) {
	named := readData(t, "gps/dublin-buses.csv", traceio.Options{Columns: "id=13,time=1,lon=9,lat=10"})
	found := readData(t, "gps/dublin-buses.csv", traceio.Options{Columns: "lon=9,lat=10"})
	fixture.Equal(t, "Dublin", tracetest.Sketch(found) == tracetest.Sketch(named), true)

	content := string(fixture.Read(t, "data/gps/austin-buses.csv"))
	renamed := strings.Replace(strings.Replace(content, "vehicle_id", "wagen", 1), "timestamp", "zeit", 1)
	want := tracetest.Read(t, content, traceio.Options{})
	fixture.Equal(t, "Austin", tracetest.Sketch(tracetest.Read(t, renamed, traceio.Options{})) == tracetest.Sketch(want), true)
}
