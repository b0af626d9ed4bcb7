package fixes

import (
	"math"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/output"
)

// write writes CSV, which holds everything: a row for each waypoint, or for each node if none moves.
func write(w *output.Writer) error {
	headings, place := placeColumns(&w.Trace)
	if w.Fixed {
		w.Print("id,", headings, "\n")
		for _, track := range w.Tracks {
			w.Print(text.Cell(track.ID), ",", place(track.Paths[0][0].Point), "\n")
		}
		return nil
	}

	w.Print("id,time,", headings, ",stretch\n")
	for _, track := range w.Tracks {
		id := text.Cell(track.ID)
		for i, path := range track.Paths {
			stretch := strconv.Itoa(i + 1)
			for _, p := range path {
				w.Print(id, ",", output.Exact(p.T), ",", place(p.Point), ",", stretch, "\n")
			}
		}
	}
	return nil
}

// placeColumns returns the headings that a trace's places need, and the function that writes their cells.
func placeColumns(t *output.Trace) (headings string, cells func(geo.Point) string) {
	switch {
	case t.HasHeights:
		return "lon,lat,z", func(p geo.Point) string {
			toTheMillimetre := math.Round(1000*float64(t.Projection.HeightOf(p)))/1000 + 0 // adding 0 takes the sign off −0
			return output.LonLat(t.Projection, p) + "," + output.Exact(toTheMillimetre)
		}
	case t.Projection != nil:
		return "lon,lat", func(p geo.Point) string { return output.LonLat(t.Projection, p) }
	case t.NeedsHeight():
		return "x,y,z", func(p geo.Point) string {
			return output.Exact(p.X) + "," + output.Exact(p.Y) + "," + output.Exact(p.Z)
		}
	}
	return "x,y", func(p geo.Point) string { return output.Exact(p.X) + "," + output.Exact(p.Y) }
}
