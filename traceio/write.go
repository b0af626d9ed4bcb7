package traceio

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/internal/text"
)

// OutputFormats lists the formats that [Write] takes.
func OutputFormats() []string { return []string{"csv", "bonnmotion", "ns2", "geojson"} }

// Write writes a trace's tracks in one of [OutputFormats]. The notes say what
// the format could not hold; CSV holds everything.
func Write(w io.Writer, t *Trace, format string) (notes []string, err error) {
	if !slices.Contains(OutputFormats(), format) {
		return nil, fmt.Errorf("no output format is called %.40q; %s", format, suggest.Remedy(format, OutputFormats()))
	}
	if len(t.Tracks) == 0 || slices.ContainsFunc(t.Tracks, func(track geo.Track) bool { return len(track.Paths) == 0 }) {
		return nil, errors.New("the trace has no positions to write; a contact list or a request log cannot be converted")
	}
	out := &writer{Writer: bufio.NewWriterSize(w, 64<<10), Trace: t}
	switch format {
	case "csv":
		out.csv()
	case "geojson":
		out.geoJSON()
	case "bonnmotion":
		out.bonnMotion()
	default:
		err = out.ns2()
	}
	return out.notes, cmp.Or(err, out.Flush())
}

// A writer leaves errors to Flush, which returns the first.
type writer struct {
	*bufio.Writer
	*Trace
	notes []string
}

func (w *writer) print(parts ...string) {
	for _, s := range parts {
		_, _ = w.WriteString(s)
	}
}

// exact writes a number that reads back the same.
func exact[T ~float64](x T) string { return strconv.FormatFloat(float64(x), 'f', -1, 64) }

// inDegrees writes a place to a tenth of a millimetre.
func inDegrees(projection *geo.Projection, p geo.Point) string {
	l := projection.Unproject(p)
	return exact(math.Round(l.Lon*1e9)/1e9) + "," + exact(math.Round(l.Lat*1e9)/1e9)
}

func (w *writer) waypoints() iter.Seq[geo.Waypoint] {
	return func(yield func(geo.Waypoint) bool) {
		for _, track := range w.Tracks {
			for _, p := range slices.Concat(track.Paths...) {
				if !yield(p) {
					return
				}
			}
		}
	}
}

// needsHeight reports whether X and Y alone would falsify distances.
func (w *writer) needsHeight() bool {
	for p := range w.waypoints() {
		if w.Projection == nil && p.Z != 0 || w.Projection != nil && p.Distance(geo.Point{}) > geo.FlatWithin {
			return true
		}
	}
	return false
}

func (w *writer) csv() {
	columns, place := "x,y", func(p geo.Point) string { return exact(p.X) + "," + exact(p.Y) }
	if w.Projection != nil {
		columns, place = "lon,lat", func(p geo.Point) string { return inDegrees(w.Projection, p) }
	} else if w.needsHeight() {
		columns, place = "x,y,z", func(p geo.Point) string { return exact(p.X) + "," + exact(p.Y) + "," + exact(p.Z) }
	}
	if w.Fixed {
		w.print("id,", columns, "\n")
		for _, track := range w.Tracks {
			w.print(text.Cell(track.ID), ",", place(track.Paths[0][0].Point), "\n")
		}
		return
	}
	w.print("id,time,", columns, ",stretch\n")
	for _, track := range w.Tracks {
		id := text.Cell(track.ID)
		for i, path := range track.Paths {
			for _, p := range path {
				w.print(id, ",", exact(p.T), ",", place(p.Point), ",", strconv.Itoa(i+1), "\n")
			}
		}
	}
}

func (w *writer) geoJSON() {
	projection := w.Projection
	if projection == nil {
		projection = geo.NewProjection(geo.LatLon{})
		w.notes = append(w.notes, "the tracks are in metres, so they were placed at latitude 0, longitude 0")
	}
	nested := func(track geo.Track, item func(geo.Waypoint) string) {
		for i, path := range track.Paths {
			if len(path) == 1 {
				path = geo.Path{path[0], path[0]} // a line needs two positions
			}
			for j, p := range path {
				w.print([]string{"[[", "],[", ","}[max(min(i, 1), 2*min(j, 1))], item(p))
			}
		}
		w.print("]]")
	}
	position := func(p geo.Waypoint) string { return "[" + inDegrees(projection, p.Point) + "]" }
	w.print(`{"type":"FeatureCollection","features":[`)
	for i, track := range w.Tracks {
		id, _ := json.Marshal(track.ID) // a string always encodes
		w.print(","[:min(i, 1)], "\n", `{"type":"Feature","properties":{"id":`, string(id))
		if w.Fixed {
			w.print(`},"geometry":{"type":"Point","coordinates":`, position(track.Paths[0][0]))
		} else {
			w.print(`,"times":`)
			nested(track, func(p geo.Waypoint) string { return exact(p.T) })
			w.print(`},"geometry":{"type":"MultiLineString","coordinates":`)
			nested(track, position)
		}
		w.print("}}")
	}
	w.print("\n]}\n")
}

// scripts returns each node's waypoints as simulators want them: from time 0,
// with no negative place, and never absent.
func (w *writer) scripts() []geo.Path {
	corner, start := geo.Bounds(w.Tracks).Min, geo.Seconds(0)
	if w.Zone != nil || w.Start < 0 {
		start = w.Start
		w.notes = append(w.notes, "time 0 is "+w.TimeOf(start))
	}
	scripts := make([]geo.Path, len(w.Tracks))
	filled, renamed := 0, false
	for i, track := range w.Tracks {
		script := geo.Path{{T: w.Start, Point: track.Paths[0][0].Point}}
		absent := false
		holdUntil := func(t geo.Seconds) {
			if last := script[len(script)-1]; last.T < t {
				script, absent = append(script, geo.Waypoint{T: t, Point: last.Point}), true
			}
		}
		for _, path := range track.Paths {
			holdUntil(path.Start())
			script = append(script, path...)
		}
		holdUntil(w.End)
		scripts[i] = slices.Compact(script)
		for j := range scripts[i] {
			p := &scripts[i][j]
			p.T, p.X, p.Y = p.T-start, p.X-min(0, corner[0]), p.Y-min(0, corner[1])
		}
		if renamed = renamed || track.ID != strconv.Itoa(i); absent {
			filled++
		}
	}
	if filled > 0 {
		w.notes = append(w.notes, fmt.Sprintf("this format has no absence, so %d nodes stand still where they were absent; CSV keeps absence", filled))
	}
	if renamed {
		w.notes = append(w.notes, "nodes are numbered from 0 in the order of their IDs")
	}
	return scripts
}

func (w *writer) bonnMotion() {
	height := w.needsHeight()
	if height {
		w.print("#3D\n")
	}
	for _, script := range w.scripts() {
		for i, p := range script {
			if w.print(" "[:min(i, 1)], exact(p.T), " ", exact(p.X), " ", exact(p.Y)); height {
				w.print(" ", exact(p.Z))
			}
		}
		w.print("\n")
	}
}

func (w *writer) ns2() error {
	if w.needsHeight() {
		return errors.New("ns-2 moves nodes in a plane, and these tracks are in three dimensions or far apart; write bonnmotion or csv")
	}
	for i, script := range w.scripts() {
		node := "$node_(" + strconv.Itoa(i) + ")"
		w.print(node, " set X_ ", exact(script[0].X), "\n", node, " set Y_ ", exact(script[0].Y), "\n", node, " set Z_ 0\n")
		order := func(t geo.Seconds, command ...string) {
			w.print("$ns_ at ", exact(t), ` "`, node, " ", strings.Join(command, " "), "\"\n")
		}
		for j, to := range script[1:] {
			from := script[j]
			if distance := math.Hypot(to.X-from.X, to.Y-from.Y); to.T == from.T {
				order(to.T, "set X_", exact(to.X))
				order(to.T, "set Y_", exact(to.Y))
			} else if distance > 0 {
				order(from.T, "setdest", exact(to.X), exact(to.Y), exact(distance/float64(to.T-from.T)))
			}
		}
		last := script[len(script)-1]
		order(last.T, "setdest", exact(last.X), exact(last.Y), "0") // marks the end of the trace
	}
	return nil
}
