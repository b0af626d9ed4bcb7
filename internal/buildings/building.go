package buildings

import (
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/ndnroam/ndnroam/geo"
)

// A building is indoors wherever an odd number of its rings are around.
type building struct {
	box   orb.Bound
	rings []orb.Ring
}

func newBuilding(rings []orb.Ring) building {
	box := rings[0].Bound()
	for _, ring := range rings[1:] {
		box = box.Union(ring.Bound())
	}
	return building{box: box, rings: rings}
}

// Point is where the quadtree keeps the building.
func (b *building) Point() orb.Point { return b.box.Center() }

func (b *building) radius() float64 { return planar.Distance(b.box.Min, b.box.Max) / 2 }

func (b *building) holds(p orb.Point) bool {
	around := 0
	for _, ring := range b.rings {
		if planar.RingContains(ring, p) {
			around++
		}
	}
	return around%2 == 1
}

// A line runs from (x, y) by (dx, dy).
type line struct{ x, y, dx, dy float64 }

// newLine starts from the same end whichever is given first, so that rounding cannot tell the two directions apart.
func newLine(a, b orb.Point) line {
	if a[0] > b[0] || a[0] == b[0] && a[1] > b[1] {
		a, b = b, a
	}
	return line{x: a[0], y: a[1], dx: b[0] - a[0], dy: b[1] - a[1]}
}

// side is how far a point is to the left of the line, times the line's length.
func (l *line) side(p orb.Point) float64 { return l.dx*(p[1]-l.y) - l.dy*(p[0]-l.x) }

// crossing returns where a wall crosses the endless line: 0 is its start, and 1 its end. It takes the sides of the wall's ends.
func (l *line) crossing(p, q orb.Point, pSide, qSide float64) float64 {
	share := pSide / (pSide - qSide)
	x := p[0] + share*(q[0]-p[0]) - l.x
	y := p[1] + share*(q[1]-p[1]) - l.y
	return (x*l.dx + y*l.dy) / (l.dx*l.dx + l.dy*l.dy)
}

// passesBy reports whether a box is wholly to one side of the line.
func (l *line) passesBy(box *orb.Bound) bool {
	centre := orb.Point{(box.Min[0] + box.Max[0]) / 2, (box.Min[1] + box.Max[1]) / 2}
	spread := math.Abs(l.dx)*(box.Max[1]-box.Min[1]) + math.Abs(l.dy)*(box.Max[0]-box.Min[0])
	return 2*math.Abs(l.side(centre)) > spread
}

// hasEndIn reports whether either end of the line is in a box.
func (l *line) hasEndIn(box *orb.Bound) bool {
	return box.Contains(orb.Point{l.x, l.y}) || box.Contains(orb.Point{l.x + l.dx, l.y + l.dy})
}

// crossings yields every place at which a wall crosses the endless line.
func (b *building) crossings(l *line) iter.Seq[float64] {
	return func(yield func(at float64) bool) {
		for _, ring := range b.rings {
			before := l.side(ring[0])
			for i := 1; i < len(ring); i++ {
				after := l.side(ring[i])
				if (before > 0) != (after > 0) && !yield(l.crossing(ring[i-1], ring[i], before, after)) {
					return
				}
				before = after
			}
		}
	}
}

// crosses reports whether a wall is between the line's ends.
func (l *line) crosses(p, q orb.Point) bool {
	pSide, qSide := l.side(p), l.side(q)
	if (pSide > 0) == (qSide > 0) {
		return false
	}
	at := l.crossing(p, q, pSide, qSide)
	return at > 0 && at < 1
}

func (b *building) blocks(l *line) bool {
	_, blocks := b.blockingWall(l)
	return blocks
}

// blockingWall reports whether the building is in the way. If that is plain from one
// wall of its first ring, it also returns the corner at that wall's end, and otherwise 0.
func (b *building) blockingWall(l *line) (corner int32, blocks bool) {
	switch {
	case l.passesBy(&b.box):
		return 0, false
	case l.hasEndIn(&b.box) || len(b.rings) > 1:
		return 0, b.isBetweenEnds(l)
	}

	// The line's part within the box is wholly between its ends, or beyond one. So the first crossing tells.
	ring := b.rings[0]
	startsLeft := l.side(ring[0]) > 0
	for i := 1; i < len(ring); i++ {
		if isLeft := l.side(ring[i]) > 0; isLeft != startsLeft {
			return int32(i), l.crosses(ring[i-1], ring[i])
		}
	}
	return 0, false
}

// isBetweenEnds goes by all the walls. An end of the line is indoors if an odd number cross the endless line beyond it.
func (b *building) isBetweenEnds(l *line) bool {
	var before, between, beyond int
	for at := range b.crossings(l) {
		switch {
		case at <= 0:
			before++
		case at >= 1:
			beyond++
		default:
			between++
		}
	}
	return between > 0 && before%2 == 0 && beyond%2 == 0
}

// obstacleTo takes a line that the building blocks, which so goes in and out by turns.
func (b *building) obstacleTo(l *line) Obstacle {
	crossings := make([]float64, 0, 16)
	for at := range b.crossings(l) {
		if at > 0 && at < 1 {
			crossings = append(crossings, at)
		}
	}
	slices.Sort(crossings)

	var indoors float64
	for i := 1; i < len(crossings); i += 2 {
		indoors += crossings[i] - crossings[i-1]
	}
	return Obstacle{Walls: len(crossings), Indoors: geo.Metres(indoors * math.Sqrt(l.dx*l.dx+l.dy*l.dy))}
}
