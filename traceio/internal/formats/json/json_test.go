package json_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

const want = "a: 1715594400@-8.6,41.1 1715594430@-8.6,41.101; b: 1715594400@-8.6,41.2 1715594430@-8.6,41.201"

// each writes the four fixes by a form, whose arguments are the ID, the time, the latitude and the row's number.
func each(form string) (records []string) {
	for i, lat := range []float64{41.1, 41.2, 41.101, 41.201} {
		at := time.Unix(int64(1715594400+i/2*30), 0).UTC().Format(time.RFC3339)
		records = append(records, fmt.Sprintf(form+"%.0[4]s", "ab"[i%2:i%2+1], at, lat, fmt.Sprint(i)))
	}
	return records
}

func TestRecordsOfEveryShapeInEveryWrapping(t *testing.T) {
	for _, form := range []string{
		`{"id":%q,"time":%q,"lat":%v,"lon":-8.6,"speed":NaN,"note":"\u00e9 \"x\""}`,
		`{"vehicle":{"id":%q},"fix":{"time":%q,"position":{"latitude":"%v","longitude":"-8.6"}},"doors":[{"open":true}]}`,
		`{"_id":{"$oid":"x%[4]s"},"wagen":%[1]q,"erfasst":{"$date":%[2]q},"loc":{"type":"Point","coordinates":[-8.6,%[3]v]}}`,
		`{"id":%q,"type":"Vehicle","observationDateTime":%q,"location":{"type":"Point","coordinates":[-8.6,%v]}}`,
		`{"id":%q,"observationDateTime":{"type":"DateTime","value":%q,"metadata":{}},"annotations":{"type":"Array","value":["x"]},` +
			`"location":{"type":"geo:json","value":{"type":"Point","coordinates":[-8.6,%v]}},` +
			`"previousLocation":{"type":"geo:json","value":{"type":"Point","coordinates":[1,2]}}}`,
		`{"id":%q,"location":{"type":"GeoProperty","observedAt":%q,"value":{"type":"Point","coordinates":[-8.6,%v]}}}`,
		`{"id":%q,"TimeInstant":{"type":"DateTime","value":%q},"location":{"type":"geo:point","value":"%v, -8.6"}}`,
	} {
		records := each(form)
		for name, content := range map[string]string{
			"lines":             strings.Join(records, "\r\n"),
			"an array":          "[\n" + strings.Join(records, ",\n") + "\n]",
			"a poll a line":     "[" + strings.Join(records[:2], ",") + "]\n[]\n[" + strings.Join(records[2:], ",") + "]\n",
			"under a key":       `{"links":[{"href":"x"}],"result":{"records":[` + strings.Join(records, ",") + `]},"count":4}`,
			"after a heartbeat": `{"timestamp":1,"items":[]}` + "\n" + `{"timestamp":2,"items":[` + strings.Join(records, ",") + "]}",
		} {
			trace := tracetest.Read(t, content, traceio.Options{Strict: true})
			fixture.Equal(t, name+" of "+form, tracetest.Sketch(trace), want)
			tracetest.IsSure(t, trace)
		}
	}
}

func TestRecordsTakeFieldsFromAroundThem(t *testing.T) {
	fix := each(`{"time":%[2]q,"lat":%[3]v,"lon":-8.6}`)
	a, b := "["+fix[0]+","+fix[2]+"]", "["+fix[1]+","+fix[3]+"]"
	placed := each(`{"id":%[1]q,"lat":%[3]v,"lon":-8.6}`)
	arrays := "[" + strings.Join(each(`[%q,%q,%v,-8.6]`), ",") + "]"
	for _, content := range []string{
		`[{"points":` + a + `,"vehicle":"a"},{"points":` + b + `,"vehicle":"b"}]`,
		`{"a":` + a + `,"b":` + b + `}`,
		`{"time":1715594400,"buses":[` + placed[0] + "," + placed[1] + "]}\n" + `{"time":1715594430,"buses":[` + placed[2] + "," + placed[3] + "]}",
		`{"columns":["id","time","lat","lon"],"data":` + arrays + "}",
	} {
		fixture.Equal(t, content, tracetest.Sketch(tracetest.Read(t, content, traceio.Options{Strict: true})), want)
	}
	named := tracetest.Read(t, arrays, traceio.Options{Columns: "id=1,time=2,lat=3,lon=4"})
	fixture.Equal(t, "arrays by number", tracetest.Sketch(named), want)
}

func TestAnObjectKeyedByIDsIsAList(t *testing.T) {
	fix := each(`{"time":%[2]q,"lat":%[3]v,"lon":-8.6}`)
	first, second := `{"a1":`+fix[0]+`,"b2":`+fix[1]+"}", `{"a1":`+fix[2]+`,"b2":`+fix[3]+"}"
	for _, content := range []string{
		first + "\n" + second,
		`{"2024-05-13":{"a1":[` + fix[0] + "," + fix[2] + `],"b2":[` + fix[1] + "," + fix[3] + "]}}",
		`[{"count":2,"vehicles":` + first + `},{"count":2,"vehicles":` + second + "}]",
		`{"a1":{"points":[` + fix[0] + "," + fix[2] + `]},"b2":{"points":[` + fix[1] + "," + fix[3] + "]}}",
	} {
		trace := tracetest.Read(t, content, traceio.Options{Strict: true})
		fixture.Equal(t, content, tracetest.Sketch(trace), strings.NewReplacer("a:", "a1:", "b:", "b2:").Replace(want))
	}
}

func TestTheRecordsAreThoseWithMostOfAFix(t *testing.T) {
	const stops = `"stops":[{"lat":42,"lon":-8,"arrival":"2024-05-13T11:00:00Z"},{"lat":43,"lon":-8}]`
	vehicles := strings.Join(each(`{"id":%q,"time":%q,"lat":%v,"lon":-8.6,`+stops+"}"), "\n")
	outer := tracetest.Read(t, vehicles, traceio.Options{Strict: true})
	fixture.Equal(t, "vehicles, not their stops", tracetest.Sketch(outer), want)
	tracetest.Says(t, outer.Notes, "read the outer ones")

	fix := each(`{"time":%[2]q,"lat":%[3]v,"lon":-8.6}`)
	const withHistory = `{"vehicle":%q,"time":1715594460,"lat":44,"lon":-8,` + stops + `,"history":[%s,%s]}` + "\n"
	histories := fmt.Sprintf(withHistory, "a", fix[0], fix[2]) + fmt.Sprintf(withHistory, "b", fix[1], fix[3])
	inner := tracetest.Read(t, histories, traceio.Options{Strict: true})
	fixture.Equal(t, "their histories", tracetest.Sketch(inner), want)
	tracetest.Says(t, inner.Notes, "read the records in their lists")
}

func TestARecordTakesAHundredFieldsOfAnObjectAroundIt(t *testing.T) {
	vehicleAfter := func(others int) string {
		content := "{"
		for i := range others {
			content += fmt.Sprintf(`"setting%d":true,`, i)
		}
		return content + `"vehicle":"a","points":[{"time":5,"lat":45,"lon":7}]}`
	}
	options := traceio.Options{Columns: "id=outer.vehicle"}
	fixture.Equal(t, "the hundredth", tracetest.Sketch(tracetest.Read(t, vehicleAfter(99), options)), "a: 5@7,45")
	_, err := tracetest.TryRead(t, vehicleAfter(100), options)
	fixture.Fails(t, err, "outer.vehicle", "names none of the fields")
}

func TestOtherKindsOfTable(t *testing.T) {
	contacts := tracetest.Read(t, `[{"a":1,"b":2,"start":5,"end":9}]`, traceio.Options{})
	fixture.Equal(t, "contacts", tracetest.Meetings(contacts), "1-2:5-9")
	slots := tracetest.Read(t, `[{"t":40,"i":1,"j":2}]`, traceio.Options{Format: "sociopatterns"})
	fixture.Equal(t, "a named kind", tracetest.Meetings(slots), "1-2:20-40")
}

func TestADamagedLineCostsOnlyItself(t *testing.T) {
	records := each(`{"id":%q,"time":%q,"lat":%v,"lon":-8.6}`)
	for _, damaged := range []string{`{"id":"c","time":`, `{"id":"c`, "502 Bad Gateway", `{"id":"c"]`} {
		for at := 1; at <= len(records); at++ {
			content := strings.Join(slices.Insert(slices.Clone(records), at, damaged), "\n")
			trace := tracetest.Read(t, content, traceio.Options{})
			fixture.Equal(t, content, tracetest.Sketch(trace), want)
			fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[damaged_row:1]")
			tracetest.Says(t, trace.Notes, fmt.Sprintf("stdin:%d:", at+1))
		}
	}
	_, err := tracetest.TryRead(t, "[\n"+records[0]+"\n"+records[1]+"]", traceio.Options{})
	fixture.Fails(t, err, "stdin:3:", "malformed")
}

func TestALongArrayIsReadInParts(t *testing.T) {
	const fixes = 70_000
	var content strings.Builder
	content.WriteString(`{"vehicle":"a","points":[`)
	for i := range fixes {
		fmt.Fprintf(&content, `{"t":%d,"x":%[1]d,"y":500},`, i)
	}
	content.WriteString(`{"t":null,"x":0,"y":0}]}`)
	trace := tracetest.Read(t, content.String(), traceio.Options{})
	fixture.Equal(t, "nodes", tracetest.IDs(trace), "a")
	fixture.Equal(t, "points", trace.Points, fixes)
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[no_time:1]")
}
