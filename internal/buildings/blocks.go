package buildings

import (
	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
)

// streetWidth is from wall to wall, as in the urban grid of 3GPP TR 37.885.
const streetWidth geo.Metres = 20

// Blocks fills a square grid of streets, which starts at the origin and has so many blocks a side.
// The spacing is from the middle of one street to that of the next. A street takes at most half of it.
func Blocks(count int, spacing geo.Metres) *City {
	step := float64(spacing)
	halfStreet := float64(min(streetWidth, spacing/2)) / 2
	outlines := make([]orb.Polygon, 0, count*count)
	for row := range count {
		for column := range count {
			corner := orb.Point{float64(column) * step, float64(row) * step}
			lot := corner.Bound().Extend(orb.Point{corner.X() + step, corner.Y() + step})
			outlines = append(outlines, lot.Pad(-halfStreet).ToPolygon())
		}
	}
	side := float64(count) * step
	return New(outlines, orb.Bound{Max: orb.Point{side, side}}.Pad(halfStreet))
}
