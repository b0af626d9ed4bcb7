package replay

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

// survey makes the density profile of the ctxCAP paper: cells of 1,750 m and windows of 15 minutes.
func survey(w *engine.World, projection *geo.Projection) *geo.Density {
	const (
		side   geo.Metres  = 1750
		window geo.Seconds = 15 * 60
	)
	vehicles := movingTracks(w)
	cells := geo.GridCells(side)
	if projection != nil && widthOf(vehicles) > geo.FlatWithin {
		cells = geo.GlobeCells(projection, side)
	}
	density, _ := geo.NewDensity(vehicles, cells, window) // the window is above 0
	return density
}

func movingTracks(w *engine.World) []geo.Track {
	var tracks []geo.Track
	for _, n := range w.Nodes {
		if n.Mobile && n.HasPosition() {
			tracks = append(tracks, n.Track)
		}
	}
	return tracks
}
