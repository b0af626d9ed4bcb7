package gtfs

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
)

const (
	// farthestOnAverage is the distance in metres from the stops beyond which a shape is not theirs.
	farthestOnAverage = 300
	// mostWork is the limit on a shape's points times a trip's calls.
	mostWork = 50_000_000
)

// A mark is a place on a shape: a share of the way along a segment.
type mark struct {
	segment int
	share   float64
}

// placeOf takes the short way across the antimeridian.
func (s *shape) placeOf(m mark) geo.Point {
	const fullTurn = 360
	from, to := s.points[m.segment].place, s.points[m.segment+1].place
	to.X = from.X + math.Remainder(to.X-from.X, fullTurn)
	place := from.Towards(to, m.share)
	place.X = math.Remainder(place.X, fullTurn)
	return place
}

// snapToShape puts the stops on the shape in order, with the least distance in
// all. Taking the nearest point for each would go wrong on a loop, or on a road
// that is driven both ways. It returns nil if the shape is no use.
func snapToShape(t *trip) []mark {
	if t.shape == nil || len(t.shape.points) < 2 || len(t.shape.points)*len(t.calls) > mostWork {
		return nil
	}
	line, stops := flatten(t)
	marks := bestMarks(line, stops)
	distance := 0.0
	for i, m := range marks {
		distance += planar.Distance(pointAt(line, m), stops[i])
	}
	if distance > farthestOnAverage*float64(len(stops)) {
		return nil
	}
	return marks
}

func pointAt(line orb.LineString, m mark) orb.Point {
	a, b := line[m.segment], line[m.segment+1]
	return orb.Point{a.X() + m.share*(b.X()-a.X()), a.Y() + m.share*(b.Y()-a.Y())}
}

// flatten returns a trip's shape and stops in metres from its first stop.
func flatten(t *trip) (line orb.LineString, stops []orb.Point) {
	projection := geo.NewProjection(gather.LatLonOf(t.calls[0].stop.place))
	flat := func(place geo.Point) orb.Point {
		p := projection.Project(gather.LatLonOf(place))
		return orb.Point{p.X, p.Y}
	}
	line = make(orb.LineString, len(t.shape.points))
	for i, p := range t.shape.points {
		line[i] = flat(p.place)
	}
	stops = make([]orb.Point, len(t.calls))
	for i, c := range t.calls {
		stops[i] = flat(c.stop.place)
	}
	return line, stops
}

// bestMarks returns a mark for each stop, never going back, with the least sum of distances.
func bestMarks(line orb.LineString, stops []orb.Point) []mark {
	// cost[j] is the least sum with the latest stop on segment j, and shares[j] is how far along that it then is.
	// With stop i on segment j, the stop before is on segment before[i][j].
	cost, costOfEnding := costsOfEnds(line)
	shares := make([]float64, len(cost))
	before := make([][]int32, len(stops))
	for i, stop := range stops {
		before[i] = make([]int32, len(cost))
		least := math.Inf(1) // over the segments before j
		leastAt := 0
		for j, costSoFar := range cost {
			nearest := mark{segment: j, share: shareAlong(line[j], line[j+1], stop)}
			inOrder := mark{segment: j, share: max(nearest.share, shares[j])}
			cost[j] += planar.Distance(pointAt(line, inOrder), stop)
			shares[j] = inOrder.share
			before[i][j] = int32(j)

			if byMovingOn := least + planar.Distance(pointAt(line, nearest), stop); byMovingOn <= cost[j] && i > 0 {
				cost[j] = byMovingOn
				shares[j] = nearest.share
				before[i][j] = int32(leastAt)
			}
			if costSoFar < least {
				least = costSoFar
				leastAt = j
			}
		}
	}

	for j := range cost {
		cost[j] += costOfEnding[j]
	}
	return marksBack(line, stops, before, slices.Index(cost, slices.Min(cost)))
}

// costsOfEnds returns a small cost for starting on each segment, and for ending on it, which
// grows with the length of shape left undriven. So a trip from a stop to itself goes round its loop.
func costsOfEnds(line orb.LineString) (starting, ending []float64) {
	const perMetre, largest, free = 0.05, 40.0, 200.0
	costOf := func(undriven float64) float64 { return min(largest, perMetre*max(0, undriven-free)) }
	whole := planar.Length(line)
	along := 0.0
	for j := range len(line) - 1 {
		starting = append(starting, costOf(along))
		along += planar.Distance(line[j], line[j+1])
		ending = append(ending, costOf(whole-along))
	}
	return starting, ending
}

// marksBack follows the choices back from the segment of the last stop.
func marksBack(line orb.LineString, stops []orb.Point, before [][]int32, segment int) []mark {
	marks := make([]mark, len(stops))
	for i := len(stops) - 1; i >= 0; i-- {
		marks[i] = mark{segment: segment, share: shareAlong(line[segment], line[segment+1], stops[i])}
		if next := i + 1; next < len(marks) && marks[next].segment == segment {
			marks[i].share = min(marks[i].share, marks[next].share) // stops on one segment stay in order
		}
		segment = int(before[i][segment])
	}
	return marks
}

// shareAlong returns how far from a to b, between 0 and 1, the point nearest p is.
func shareAlong(a, b, p orb.Point) float64 {
	const leastSquare = 1e-9 // for a segment of no length
	dot := (p.X()-a.X())*(b.X()-a.X()) + (p.Y()-a.Y())*(b.Y()-a.Y())
	share := dot / max(leastSquare, planar.DistanceSquared(a, b))
	return max(0, min(share, 1))
}
