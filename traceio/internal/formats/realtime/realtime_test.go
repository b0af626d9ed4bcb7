package realtime_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

const may13 = 1715594400

// poll has bus a report every other time, and bus b every time without a time of its own.
func poll(number uint64) (protobuf, json string) {
	polledAt := may13 + 15*number
	a := tracetest.Vehicle{
		Entity: fmt.Sprint(number), ID: "a", Route: "200", Lat: 41.1 + float32(number/2)/1000, Lon: -8.6, Timestamp: may13 + 30*(number/2),
	}
	b := tracetest.Vehicle{Entity: "b" + a.Entity, Label: "b", Trip: "t", Lat: 41.2, Lon: -8.6 + float32(number)/1000}
	json = fmt.Sprintf(`{"header":{"gtfsRealtimeVersion":"2.0","timestamp":"%d"},"entity":[`+
		`{"id":"x","vehicle":{"trip":{"routeId":"200"},"vehicle":{"id":"a"},"position":{"latitude":%v,"longitude":-8.6},"timestamp":"%d"}},`+
		`{"id":"y","vehicle":{"vehicle":{"label":"b"},"position":{"latitude":41.2,"longitude":%v}}},`+
		`{"id":"z","tripUpdate":{}}]}`+"\n", polledAt, a.Lat, a.Timestamp, b.Lon)
	return tracetest.Poll(polledAt, a, b), json
}

func TestPollsInEveryForm(t *testing.T) {
	const want = "a: 1715594400@-8.6,41.1 1715594430@-8.6,41.101; " +
		"b: 1715594400@-8.6,41.2 1715594415@-8.599,41.2 1715594430@-8.598,41.2 1715594445@-8.597,41.2"
	forms := map[string]map[string]string{"protobuf": {}, "json": {}, "mixed, by day": {}}
	var joined, delimited string
	var lines []string
	for number := range uint64(4) {
		protobuf, json := poll(number)
		name := fmt.Sprint(number)
		forms["protobuf"][name] = protobuf
		forms["json"][name] = strings.NewReplacer("gtfsRealtimeVersion", "gtfs_realtime_version", "routeId", "route_id").Replace(json)
		forms["mixed, by day"][name+"/poll.gz"] = tracetest.Gzipped([]string{protobuf, json}[number%2])
		joined += protobuf
		delimited += string(binary.AppendUvarint(nil, uint64(len(protobuf)))) + protobuf
		lines = append(lines, json)
	}
	forms["joined"] = map[string]string{"all": joined}
	forms["delimited"] = map[string]string{"all": delimited}
	forms["lines"] = map[string]string{"all": strings.Join(lines, "")}
	forms["array"] = map[string]string{"all": "[" + strings.Join(lines, ",") + "]"}

	for name, files := range forms {
		trace := tracetest.ReadPath(t, tracetest.Folder(t, files), traceio.Options{Strict: true})
		fixture.Equal(t, name, tracetest.Sketch(trace), want)
		fixture.Equal(t, name+": format", trace.Format, "gtfs-realtime")
		fixture.Equal(t, name+": dropped", fmt.Sprint(trace.Dropped), "map[duplicate:2]")
		fixture.Equal(t, name+": routes", fmt.Sprint(trace.Routes), "map[a:200]")
		tracetest.IsSure(t, trace)
	}
}

func TestABadPollCostsOnlyItself(t *testing.T) {
	first, _ := poll(0)
	second, _ := poll(2)
	lost := tracetest.Poll(may13, tracetest.Vehicle{Entity: "e", ID: "c", Timestamp: may13})
	folder := tracetest.Folder(t, map[string]string{"0": first, "1": second[:len(second)-3], "2": "", "3": lost})
	trace := tracetest.ReadPath(t, folder, traceio.Options{})
	fixture.Equal(t, "points", trace.Points, 3)
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[damaged_row:1 no_position:1]")
}

func TestRefusals(t *testing.T) {
	header := tracetest.Poll(may13)
	for content, want := range map[string]string{
		header + "\x12\x05\x0a\x01e\x1a\x00":              "no vehicle positions",
		header + "\x12\xff\xff\xff\xff\x7f":               "corrupt",
		header + strings.Repeat("\x13", 100_000):          "corrupt",
		header + "\x12\x64" + strings.Repeat("\x23", 100): "malformed",
	} {
		_, err := tracetest.TryRead(t, content, traceio.Options{})
		fixture.Fails(t, err, want)
	}
}
