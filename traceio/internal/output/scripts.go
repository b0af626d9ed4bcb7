package output

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
)

// Scripts yields each node's waypoints as simulators want them: from time 0,
// with no negative place, and never absent. It notes what that has changed.
func (w *Writer) Scripts() iter.Seq2[int, geo.Path] { return w.eachScript }

// eachScript makes one at a time, since each is a copy.
func (w *Writer) eachScript(yield func(int, geo.Path) bool) {
	corner := geo.Bounds(w.Tracks).Min
	origin := geo.Waypoint{Point: geo.Point{X: min(0, corner.X()), Y: min(0, corner.Y())}}
	if w.Zone != nil || w.Start < 0 {
		origin.T = w.Start
		w.Note("time 0 is " + clock.Describe(origin.T, w.Zone))
	}

	filled := 0
	renamed := false
	for i, track := range w.Tracks {
		script, wasAbsent := w.withoutAbsence(track)
		shift(script, origin)
		if !yield(i, script) {
			return
		}
		if wasAbsent {
			filled++
		}
		if track.ID != strconv.Itoa(i) {
			renamed = true
		}
	}

	if filled > 0 {
		w.Note(fmt.Sprintf("this format has no absence, so %d nodes stand still where they were absent; "+
			"CSV keeps absence", filled))
	}
	if renamed {
		w.Note("nodes are numbered from 0 in the order of their IDs")
	}
}

// withoutAbsence returns one path for the whole trace, on which the node stands still while it was absent.
func (t *Trace) withoutAbsence(track geo.Track) (script geo.Path, wasAbsent bool) {
	script = geo.Path{{T: t.Start, Point: track.Paths[0][0].Point}}
	holdUntil := func(until geo.Seconds) {
		if last := script[len(script)-1]; last.T < until {
			script = append(script, geo.Waypoint{T: until, Point: last.Point})
			wasAbsent = true
		}
	}
	for _, path := range track.Paths {
		holdUntil(path.Start())
		script = append(script, path...)
	}
	holdUntil(t.End)
	return slices.Compact(script), wasAbsent
}

// shift makes a path count from a new origin in time and in the plane.
func shift(path geo.Path, origin geo.Waypoint) {
	for i := range path {
		path[i].T -= origin.T
		path[i].X -= origin.X
		path[i].Y -= origin.Y
	}
}
