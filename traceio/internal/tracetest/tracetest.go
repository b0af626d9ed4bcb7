// Package tracetest holds what the tests of traceio, its layers and its formats share.
package tracetest

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
)

// TryRead reads content as standard input.
func TryRead(t testing.TB, content string, o traceio.Options) (*traceio.Trace, error) {
	o.Stdin = strings.NewReader(content)
	return traceio.Read(t.Context(), []string{"-"}, o)
}

// Read is [TryRead] for content that must be read.
func Read(t testing.TB, content string, o traceio.Options) *traceio.Trace {
	t.Helper()
	return fixture.Must(TryRead(t, content, o))(t)
}

// ReadPath reads a file or folder that must be read.
func ReadPath(t testing.TB, path string, o traceio.Options) *traceio.Trace {
	t.Helper()
	return fixture.Must(traceio.Read(t.Context(), []string{path}, o))(t)
}

// Sketch writes tracks as "id: t@x,y t@x,y | …", in the units of the file.
func Sketch(trace *traceio.Trace) string {
	var tracks []string
	for _, track := range trace.Tracks {
		var paths []string
		for _, path := range track.Paths {
			paths = append(paths, sketchPath(path, trace.Projection))
		}
		tracks = append(tracks, track.ID+": "+strings.Join(paths, " | "))
	}
	return strings.Join(tracks, "; ")
}

func sketchPath(path geo.Path, projection *geo.Projection) string {
	rounded := func(x float64) float64 { return math.Round(x*1e4)/1e4 + 0 } // adding 0 takes the sign off −0
	var points []string
	for _, w := range path {
		if projection != nil {
			place := projection.Unproject(w.Point)
			w.X, w.Y = place.Lon, place.Lat
		}
		points = append(points, fmt.Sprintf("%.10g@%v,%v", float64(w.T), rounded(w.X), rounded(w.Y)))
	}
	return strings.Join(points, " ")
}
