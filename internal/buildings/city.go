// Package buildings says what stands between two places, as seen from above.
//
// A building that holds either end of a line is not in its way, since GPS puts many a vehicle indoors.
package buildings

import (
	"iter"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/quadtree"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/memory"
)

// A City is buildings in the metres of some tracks. It never changes, so goroutines may share it.
type City struct {
	buildings []building
	// The tree finds the buildings of an area by their centres, and the grid those along a line, nearest first.
	tree *quadtree.Quadtree
	grid grid
	// longestRadius is the farthest that any building's box reaches from its centre.
	longestRadius float64
	cover         cover
}

// New indexes outlines that are in metres. Area is all that their source could know of.
func New(outlines []orb.Polygon, area orb.Bound) *City {
	c := &City{buildings: make([]building, len(outlines))}
	built := area.Center().Bound()
	for i, outline := range outlines {
		b := newBuilding(outline)
		c.buildings[i] = b
		c.longestRadius = max(c.longestRadius, b.radius())
		built = built.Union(b.box)
	}

	c.tree = quadtree.New(built)
	for i := range c.buildings {
		_ = c.tree.Add(&c.buildings[i]) // it fails only for a point outside its bound
	}
	c.grid = newGrid(c.buildings, built)
	c.cover = newCover(c, area)
	return c
}

// Len is the number of buildings.
func (c *City) Len() int { return len(c.buildings) }

// Bytes is about the memory that it takes.
func (c *City) Bytes() memory.Bytes {
	const perBuilding, perCorner, perListing memory.Bytes = 140, 18, 4
	var corners int
	for _, b := range c.buildings {
		for _, ring := range b.rings {
			corners += len(ring)
		}
	}
	listings := len(c.grid.starts) + len(c.grid.listed)
	return perBuilding.Times(float64(c.Len())) + perCorner.Times(float64(corners)) + perListing.Times(float64(listings))
}

// near appends the buildings that may reach into an area.
func (c *City) near(found []orb.Pointer, area orb.Bound) []orb.Pointer {
	return c.tree.InBound(found[:0], area.Pad(c.longestRadius))
}

// Holds reports whether a place is indoors.
func (c *City) Holds(place geo.Point) bool {
	p := flat(place)
	for _, found := range c.near(nil, p.Bound()) {
		if found.(*building).holds(p) {
			return true
		}
	}
	return false
}

// A Suspect is the wall that was last in the way between two nodes, and so is likely to be still. The zero value is none.
type Suspect struct {
	building int32
	// corner is the one at the wall's end, in the building's first ring. With 0, only the building is known.
	corner int32
}

// IsClear reports whether no building is in the way between two places. It tries a suspect first, and keeps that up to date.
func (c *City) IsClear(a, b geo.Point, suspect *Suspect) bool {
	l := newLine(flat(a), flat(b))
	if int(suspect.building) < len(c.buildings) && c.isBlockedBy(suspect, &l) {
		return false
	}
	for candidate := range c.grid.along(&l) {
		if corner, blocks := c.buildings[candidate].blockingWall(&l); blocks {
			*suspect = Suspect{building: candidate, corner: corner}
			return false
		}
	}
	return true
}

func (c *City) isBlockedBy(suspect *Suspect, l *line) (isBlocked bool) {
	b := &c.buildings[suspect.building]
	if suspect.corner > 0 && l.crosses(b.rings[0][suspect.corner-1], b.rings[0][suspect.corner]) && !l.hasEndIn(&b.box) {
		return true
	}
	suspect.corner, isBlocked = b.blockingWall(l)
	return isBlocked
}

// An Obstacle is what one building puts in the way of a line.
type Obstacle struct {
	Walls   int
	Indoors geo.Metres
}

// Obstacles yields one for each building that is in the way between two places.
func (c *City) Obstacles(a, b geo.Point) iter.Seq[Obstacle] {
	return func(yield func(Obstacle) bool) {
		l := newLine(flat(a), flat(b))
		for candidate := range c.grid.along(&l) {
			b := &c.buildings[candidate]
			if b.blocks(&l) && !yield(b.obstacleTo(&l)) {
				return
			}
		}
	}
}

func flat(p geo.Point) orb.Point { return orb.Point{p.X, p.Y} }
