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
	segments, distance := bestSegments(line, stops)
	if distance > farthestOnAverage*float64(len(stops)) {
		return nil
	}

	marks := make([]mark, len(stops))
	for i, segment := range slices.Backward(segments) {
		share := shareAlong(line[segment], line[segment+1], stops[i])
		if next := i + 1; next < len(marks) && marks[next].segment == segment {
			share = min(share, marks[next].share) // stops on one segment stay in order
		}
		marks[i] = mark{segment: segment, share: share}
	}
	return marks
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

// bestSegments returns a segment for each stop, never going back, with the least sum of distances, and that sum.
func bestSegments(line orb.LineString, stops []orb.Point) (segments []int, distance float64) {
	// cost[j] is the least sum of distances with the latest stop on segment j.
	// With stop i on segment j, the stop before is then on segment before[i][j].
	cost := make([]float64, len(line)-1)
	before := make([][]int32, len(stops))
	for i, stop := range stops {
		before[i] = make([]int32, len(cost))
		least := math.Inf(1)
		leastAt := 0
		for j := range cost {
			if cost[j] < least {
				least = cost[j]
				leastAt = j
			}
			cost[j] = least + planar.DistanceFromSegment(line[j], line[j+1], stop)
			before[i][j] = int32(leastAt)
		}
	}

	distance = slices.Min(cost)
	segments = make([]int, len(stops))
	segment := slices.Index(cost, distance)
	for i := len(stops) - 1; i >= 0; i-- {
		segments[i] = segment
		segment = int(before[i][segment])
	}
	return segments, distance
}

// shareAlong returns how far from a to b, between 0 and 1, the point nearest p is.
func shareAlong(a, b, p orb.Point) float64 {
	const leastSquare = 1e-9 // for a segment of no length
	dot := (p.X()-a.X())*(b.X()-a.X()) + (p.Y()-a.Y())*(b.Y()-a.Y())
	share := dot / max(leastSquare, planar.DistanceSquared(a, b))
	return max(0, min(share, 1))
}
