// Package output is what a format is given to write: tracks, and somewhere to put them.
package output

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// A Trace is the part of the public type of that name that can be written. Every track has a path.
type Trace struct {
	Tracks     []geo.Track
	Fixed      bool
	Projection *geo.Projection
	// HasHeights is set if tracks on the globe may be above the ground.
	HasHeights bool
	Zone       *time.Location
	Start, End geo.Seconds
}

// A Writer leaves errors to Flush, which returns the first.
type Writer struct {
	Trace
	// Notes say what the format could not hold.
	Notes []string

	out *bufio.Writer
}

// NewWriter returns a writer of a trace to w.
func NewWriter(w io.Writer, trace Trace) *Writer {
	const bufferSize = 64 << 10
	return &Writer{Trace: trace, out: bufio.NewWriterSize(w, bufferSize)}
}

// Print writes its parts with nothing between them.
func (w *Writer) Print(parts ...string) {
	for _, s := range parts {
		_, _ = w.out.WriteString(s)
	}
}

// Flush writes what is buffered.
func (w *Writer) Flush() error { return w.out.Flush() }

// Note records something that the format could not hold.
func (w *Writer) Note(note string) { w.Notes = append(w.Notes, note) }

// Exact writes a number that reads back the same.
func Exact[T ~float64](x T) string { return strconv.FormatFloat(float64(x), 'f', -1, 64) }

// LonLat writes a place in degrees, to a tenth of a millimetre, with a comma between the two.
func LonLat(projection *geo.Projection, p geo.Point) string {
	const stepsPerDegree = 1e9
	place := projection.Unproject(p)
	lon := math.Round(place.Lon*stepsPerDegree) / stepsPerDegree
	lat := math.Round(place.Lat*stepsPerDegree) / stepsPerDegree
	return Exact(lon) + "," + Exact(lat)
}

// NeedsHeight reports whether X and Y alone would falsify distances.
func (t *Trace) NeedsHeight() bool {
	for _, track := range t.Tracks {
		for _, path := range track.Paths {
			for _, w := range path {
				if t.isOffThePlane(w.Point) {
					return true
				}
			}
		}
	}
	return false
}

func (t *Trace) isOffThePlane(p geo.Point) bool {
	if t.Projection == nil {
		return p.Z != 0
	}
	return t.HasHeights || p.Distance(geo.Point{}) > geo.FlatWithin
}
