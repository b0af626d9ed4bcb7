package buildings

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// appendParts appends the separate buildings of a multipolygon, so that a node in one does not see through the others.
func appendParts(parts []orb.Polygon, outline orb.Polygon) []orb.Polygon {
	if len(outline) == 1 {
		return append(parts, outline)
	}
	var found []building
	for _, ring := range outline {
		if around := buildingAround(found, ring); around != nil {
			around.rings = append(around.rings, ring)
		} else {
			found = append(found, newBuilding([]orb.Ring{ring}))
		}
	}
	for _, b := range found {
		parts = append(parts, b.rings)
	}
	return parts
}

// buildingAround returns the one that a ring is in, or nil. A courtyard comes soon after its building, so only the latest are tried.
func buildingAround(all []building, ring orb.Ring) *building {
	const mostTried = 1000
	latest := all[max(0, len(all)-mostTried):]
	box := ring.Bound()
	for i, b := range slices.Backward(latest) {
		if b.box.Union(box) == b.box && planar.RingContains(b.rings[0], ring[0]) {
			return &latest[i]
		}
	}
	return nil
}
