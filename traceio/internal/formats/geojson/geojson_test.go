package geojson_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestAFeatureWithoutAPlaceIsDamaged(t *testing.T) {
	point := func(coordinates string) string { return `{"geometry": {"type": "Point"` + coordinates + `}}` }
	sound := point(`, "coordinates": [-8, 41]`)
	for _, coordinates := range []string{
		"", `, "coordinates": []`, `, "coordinates": null`, `, "coordinates": [null, 41]`,
	} {
		content := `{"features": [` + sound + ", " + point(coordinates) + "]}"
		trace := tracetest.Read(t, content, traceio.Options{})
		fixture.Equal(t, "nodes of "+content, len(trace.Tracks), 1)
		fixture.Equal(t, "damaged rows of "+content, trace.Dropped["damaged_row"], 1)
	}
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + "]}"
}

func point(properties string, lat float64) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"Point","coordinates":[7,%v]}}`, properties, lat)
}

func TestPointsWithTimesAreTracks(t *testing.T) {
	var features []string
	for i := range 6 {
		properties := fmt.Sprintf(`"id":%d,"walker":"%c","seen":%d,"lat":0`, i, 'a'+i%2, 1715594400+i/2*10)
		features = append(features, point(properties, 45+float64(i%2)/10+float64(i)/10_000))
	}
	const want = "a: 1715594400 1715594410 1715594420; b: 1715594400 1715594410 1715594420"
	for _, content := range []string{collection(features...), strings.Join(features, "\n"), "\x1e" + strings.Join(features, "\n\x1e")} {
		fixture.Equal(t, content, tracetest.Times(tracetest.Read(t, content, traceio.Options{Strict: true})), want)
	}
	polls := map[string]string{}
	for i := 0; i < len(features); i += 2 {
		named := strings.ReplaceAll(collection(features[i], features[i+1]), "walker", "vehicle")
		polls[fmt.Sprint(i)] = named
	}
	fixture.Equal(t, "polls", tracetest.Times(tracetest.ReadPath(t, tracetest.Folder(t, polls), traceio.Options{})), want)
}

func TestPlacesThatWereSurveyedStayPlaces(t *testing.T) {
	content := collection(
		point(`"name":"north","user":"x","timestamp":"2019-03-01T10:00:00Z"`, 45.1),
		point(`"name":"south","user":"y","timestamp":"2021-07-15T09:30:00Z"`, 45))
	trace := tracetest.Read(t, content, traceio.Options{})
	fixture.Equal(t, "nodes", tracetest.Times(trace), "north: 0 3600; south: 0 3600")
	tracetest.Says(t, trace.Warnings, "holds times", "--format places")
	told := tracetest.Read(t, content, traceio.Options{Format: "places"})
	fixture.Equal(t, "nodes when told", tracetest.Times(told), "north: 0 3600; south: 0 3600")
	tracetest.IsSure(t, told)
}

func TestLinesOfOneName(t *testing.T) {
	line := func(key string, from, to int) string {
		return fmt.Sprintf(`{"type":"Feature","properties":{"name":"a",%q:[%d,%d]},`+
			`"geometry":{"type":"LineString","coordinates":[[7,45],[7,45.001]]}}`, key, from, to)
	}
	apart := tracetest.Read(t, collection(line("times", 50, 60), line("coordTimes", 0, 10)), traceio.Options{})
	fixture.Equal(t, "one after another", tracetest.Times(apart), "a: 0 10 | 50 60")
	together := tracetest.Read(t, collection(line("times", 0, 60), line("datetimes", 30, 90)), traceio.Options{})
	fixture.Equal(t, "at one time", tracetest.Times(together), "a: 0 60; a-2: 30 90")
}

func TestPointsTakeTheTimeOfTheirCollection(t *testing.T) {
	var polls []string
	for i := range 3 {
		north := float64(i) / 10_000
		poll := collection(point(`"vehicle":"a"`, 45+north), point(`"vehicle":"b"`, 45.1+north))
		polls = append(polls, fmt.Sprintf(`{"metadata":{"timestamp":%d},%s`, 1715594400+10*i, poll[1:]))
	}
	trace := tracetest.Read(t, strings.Join(polls, "\n"), traceio.Options{Strict: true})
	fixture.Equal(t, "times", tracetest.Times(trace), "a: 1715594400 1715594410 1715594420; b: 1715594400 1715594410 1715594420")
}

func TestAPointsFourthCoordinateIsItsTime(t *testing.T) {
	var features []string
	for i := range 3 {
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{"vehicle":"a"},`+
			`"geometry":{"type":"Point","coordinates":[7,45.000%d,120,%d]}}`, i, 1715594400+10*i))
	}
	trace := tracetest.Read(t, collection(features...), traceio.Options{Strict: true})
	fixture.Equal(t, "track", tracetest.Sketch(trace), "a: 1715594400@7,45 1715594410@7,45.0001 1715594420@7,45.0002")
}

func TestAProjectionNeedsTheFlag(t *testing.T) {
	for geometry, want := range map[string]string{
		`"type":"Point","coordinates":[532000,4555000]`:                           "a: 0@532000,4.555e+06 3600@532000,4.555e+06",
		`"type":"LineString","coordinates":[[53200,45500,0,5],[53210,45500,0,9]]`: "a: 5@53200,45500 9@53210,45500",
	} {
		content := collection(`{"type":"Feature","properties":{"name":"a","lat":41.1,"lon":-8.6},"geometry":{` + geometry + `}}`)
		_, err := tracetest.TryRead(t, content, traceio.Options{})
		fixture.Fails(t, err, "stdin:1", "not degrees", "--units metres")
		fixture.Equal(t, geometry, tracetest.Sketch(tracetest.Read(t, content, traceio.Options{Units: "metres"})), want)
	}
}
