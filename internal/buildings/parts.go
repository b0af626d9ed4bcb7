package buildings

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/quadtree"
)

// A nestedRing is one of a multipolygon's. They may come in any order, and their roles may be missing or wrong.
type nestedRing struct {
	ring orb.Ring
	box  orb.Bound
	// size is the area of its box.
	size float64
	// around is the smallest other ring that it lies in, or nil.
	around *nestedRing
	// part is the index of the building whose outer wall it is, or noPart.
	part int
}

const noPart = -1

// Point is where the quadtree keeps the ring.
func (r *nestedRing) Point() orb.Point { return r.ring[0] }

func (r *nestedRing) encloses(other *nestedRing) bool {
	isOutside := func(corner orb.Point) bool { return !planar.RingContains(r.ring, corner) }
	return other.size < r.size && !slices.ContainsFunc(other.ring, isOutside)
}

// appendParts appends the separate buildings of a multipolygon, so that a node in one does not see through the others.
// A ring within an outer wall is a courtyard, and one within a courtyard is a building again.
func appendParts(parts []orb.Polygon, outline orb.Polygon) []orb.Polygon {
	if len(outline) == 1 {
		return append(parts, outline)
	}
	for _, r := range nest(outline) {
		if isCourtyard := r.around != nil && r.around.part != noPart; isCourtyard {
			parts[r.around.part] = append(parts[r.around.part], r.ring)
		} else {
			r.part = len(parts)
			parts = append(parts, orb.Polygon{r.ring})
		}
	}
	return parts
}

// nest returns the rings of an outline, the largest first.
func nest(outline orb.Polygon) []*nestedRing {
	rings := make([]*nestedRing, len(outline))
	tree := quadtree.New(newBuilding(outline).box)
	for i, ring := range outline {
		box := ring.Bound()
		rings[i] = &nestedRing{ring: ring, box: box, size: planar.Area(box), part: noPart}
		_ = tree.Add(rings[i]) // it fails only for a point outside its bound
	}
	slices.SortStableFunc(rings, func(a, b *nestedRing) int { return cmp.Compare(b.size, a.size) })

	var near []orb.Pointer
	for _, r := range rings {
		near = tree.InBound(near[:0], r.box)
		for _, found := range near {
			if other := found.(*nestedRing); r.encloses(other) {
				other.around = r
			}
		}
	}
	return rings
}
