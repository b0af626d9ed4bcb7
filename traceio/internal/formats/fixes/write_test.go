package fixes_test

import (
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestIDsStayTextInCSV(t *testing.T) {
	trace := &traceio.Trace{}
	for _, id := range []string{"#1", "'=x", "-5", "=SUM(A1)", `a,"b"`} {
		trace.Tracks = append(trace.Tracks, geo.Fixed(id, geo.Point{}, 0, 1))
	}
	var out strings.Builder
	fixture.Must(traceio.Write(&out, trace, "csv"))(t)
	fixture.Equal(t, "a cell starts a formula", strings.Contains(out.String(), "\n="), false)
	readBack := tracetest.Read(t, out.String(), traceio.Options{})
	fixture.Equal(t, "read back", tracetest.Sketch(readBack), tracetest.Sketch(trace))
}
