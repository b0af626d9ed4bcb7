// Package tracetest holds what the tests of traceio, its layers and its formats share.
package tracetest

import (
	"fmt"
	"math"
	"regexp"
	"slices"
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

// Says fails the test unless one of some notes or warnings has all the parts.
func Says(t testing.TB, notes []string, parts ...string) {
	t.Helper()
	hasAll := func(note string) bool {
		return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(note, part) })
	}
	if !slices.ContainsFunc(notes, hasAll) {
		t.Errorf("nothing says %q among %q", parts, notes)
	}
}

// IsSure fails the test if a trace has warnings.
func IsSure(t testing.TB, trace *traceio.Trace) {
	t.Helper()
	if len(trace.Warnings) > 0 {
		t.Errorf("warnings: %q", trace.Warnings)
	}
}

// Meetings writes contacts as "a-b:up-down …".
func Meetings(trace *traceio.Trace) string {
	var all []string
	for _, c := range trace.Contacts {
		all = append(all, fmt.Sprintf("%s-%s:%.10g-%.10g", trace.Tracks[c.A].ID, trace.Tracks[c.B].ID, c.Up, c.Down))
	}
	return strings.Join(all, " ")
}

// IDs writes the nodes' IDs with spaces between.
func IDs(trace *traceio.Trace) string {
	var ids []string
	for _, track := range trace.Tracks {
		ids = append(ids, track.ID)
	}
	return strings.Join(ids, " ")
}

// Times writes the times of each track as "id: t t | t; …".
func Times(trace *traceio.Trace) string {
	return regexp.MustCompile(`@[^ ,]*,[^ ;]*`).ReplaceAllString(Sketch(trace), "")
}

// InUnitsOfItsDay changes a trace's times to the nearest whole units since its first midnight, and returns it.
func InUnitsOfItsDay(trace *traceio.Trace, unit geo.Seconds) *traceio.Trace {
	for _, track := range trace.Tracks {
		for _, path := range track.Paths {
			for i := range path {
				path[i].T = geo.Seconds(math.Round(float64((path[i].T - trace.Midnight) / unit)))
			}
		}
	}
	return trace
}
