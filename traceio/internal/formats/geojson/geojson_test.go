package geojson_test

import (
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
