package buildings

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/ndnroam/ndnroam/geo"
)

// A cover is where the lack of a building means that there is none. An extract that follows a
// town's border leaves parts of its rectangle blank, so a place must also be near some building.
type cover struct {
	lattice
	isCovered []bool // by cell
}

func newCover(c *City, area orb.Bound) cover {
	const (
		cellSide, mostCells = 100, 250_000
		// The widest gap that is taken for open ground, in metres, unless the buildings are sparser than that.
		widestGap = 300
	)
	v := cover{lattice: newLattice(area, cellSide, mostCells)}
	v.isCovered = make([]bool, v.columns*v.rows)
	if c.Len() == 0 {
		return v
	}

	spacing := math.Sqrt(math.Abs(planar.Area(area)) / float64(c.Len()))
	gap := max(widestGap, 2*spacing, v.side)
	for cell := range v.isCovered {
		column, row := float64(cell%v.columns), float64(cell/v.columns)
		centre := orb.Point{area.Left() + (column+0.5)*v.side, area.Bottom() + (row+0.5)*v.side}
		nearest := c.tree.Find(centre).(*building)
		v.isCovered[cell] = nearest.box.Pad(gap).Contains(centre)
	}
	return v
}

// Covers reports whether the city's source knows what stands at a place.
func (c *City) Covers(place geo.Point) bool {
	v := &c.cover
	return v.area.Contains(flat(place)) && v.isCovered[v.rowOf(place.Y)*v.columns+v.columnOf(place.X)]
}

// NearlyAll is the share covered from which the rest is not worth a word.
const NearlyAll = 0.995

// ShareCovered is the share of their time that tracks spend in places that the city covers.
func (c *City) ShareCovered(tracks []geo.Track) float64 {
	var covered, all geo.Seconds
	for _, t := range tracks {
		for _, path := range t.Paths {
			for i := 1; i < len(path); i++ {
				time := path[i].T - path[i-1].T
				all += time
				covered += time * geo.Seconds(c.shareOfLeg(path[i-1].Point, path[i].Point))
			}
		}
	}
	if all == 0 {
		return 0
	}
	return float64(covered / all)
}

// shareOfLeg samples a straight leg about once in each cell of the cover.
func (c *City) shareOfLeg(from, to geo.Point) float64 {
	const mostSamples = 100
	samples := min(1+math.Floor(float64(from.Distance(to))/c.cover.side), mostSamples)
	var covered float64
	for at := 0.5; at < samples; at++ {
		if c.Covers(from.Towards(to, at/samples)) {
			covered++
		}
	}
	return covered / samples
}
