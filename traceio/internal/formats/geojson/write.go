package geojson

import (
	"encoding/json"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/output"
)

// write writes a FeatureCollection, with a line of text for each node.
func write(w *output.Writer) error {
	projection := w.Projection
	if projection == nil {
		projection = geo.NewProjection(geo.LatLon{})
		w.Note("the tracks are in metres, so they were placed at latitude 0, longitude 0")
	}
	if w.HasHeights || w.Projection == nil && w.NeedsHeight() {
		w.Note("heights were left out; CSV keeps them")
	}
	w.Print(`{"type":"FeatureCollection","features":[`)
	for i, track := range w.Tracks {
		if i > 0 {
			w.Print(",")
		}
		w.Print("\n")
		writeFeature(w, track, projection)
	}
	w.Print("\n]}\n")
	return nil
}

func writeFeature(w *output.Writer, track geo.Track, projection *geo.Projection) {
	positionOf := func(p geo.Waypoint) string { return "[" + output.LonLat(projection, p.Point) + "]" }
	timeOf := func(p geo.Waypoint) string { return output.Exact(p.T) }

	id, _ := json.Marshal(track.ID) // a string always encodes
	w.Print(`{"type":"Feature","properties":{"id":`, string(id))
	if w.Fixed {
		w.Print(`},"geometry":{"type":"Point","coordinates":`, positionOf(track.Paths[0][0]))
	} else {
		w.Print(`,"times":`)
		writeLines(w, track.Paths, timeOf)
		w.Print(`},"geometry":{"type":"MultiLineString","coordinates":`)
		writeLines(w, track.Paths, positionOf)
	}
	w.Print("}}")
}

// writeLines writes an array for each path, of an item for each waypoint.
func writeLines(w *output.Writer, paths []geo.Path, item func(geo.Waypoint) string) {
	for i, path := range paths {
		if len(path) == 1 {
			path = geo.Path{path[0], path[0]} // a line needs two positions
		}
		for j, p := range path {
			switch {
			case j > 0:
				w.Print(",")
			case i > 0:
				w.Print("],[")
			default:
				w.Print("[[")
			}
			w.Print(item(p))
		}
	}
	w.Print("]]")
}
