package traceio

import (
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"
	orbgeo "github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"

	"github.com/ndnroam/ndnroam/geo"
)

// A course is the way that trips with one shape and one list of stops take.
type course struct {
	places []geo.Point // longitude and latitude
	along  []float64   // metres from the start to each place
	stops  []int       // the index in places of each call
}

func groundDistance(a, b geo.Point) float64 {
	return orbgeo.DistanceHaversine(orb.Point{a.X, a.Y}, orb.Point{b.X, b.Y})
}

func (c *course) extend(p geo.Point) {
	if last := len(c.places) - 1; last < 0 {
		c.places, c.along = append(c.places, p), append(c.along, 0)
	} else if p != c.places[last] {
		c.places, c.along = append(c.places, p), append(c.along, c.along[last]+groundDistance(c.places[last], p))
	}
}

// newCourse follows the trip's shape, or goes from stop to stop if it has none that fits.
func newCourse(t *trip) *course {
	c := new(course)
	marks := snapToShape(t)
	for i, call := range t.calls {
		if marks == nil {
			c.extend(call.stop.place)
		} else {
			for j := marks[max(0, i-1)].segment + 1; j <= marks[i].segment; j++ {
				c.extend(t.shape.points[j].place)
			}
			from, to := t.shape.points[marks[i].segment].place, t.shape.points[marks[i].segment+1].place
			to.X = from.X + math.Remainder(to.X-from.X, 360)
			at := from.Towards(to, marks[i].share)
			at.X = math.Remainder(at.X, 360)
			c.extend(at)
		}
		c.stops = append(c.stops, len(c.places)-1)
	}
	return c
}

// A mark is a place on a shape.
type mark struct {
	segment int
	share   float64
}

// snapToShape puts the stops on the shape in order, with the least distance in
// all. Taking the nearest point for each would go wrong on a loop, or on a road
// that is driven both ways. It returns nil if the shape is no use.
func snapToShape(t *trip) []mark {
	const farthestOnAverage, mostWork = 300, 50_000_000
	if t.shape == nil || len(t.shape.points) < 2 || len(t.shape.points)*len(t.calls) > mostWork {
		return nil
	}
	projection := geo.NewProjection(geo.LatLon{Lat: t.calls[0].stop.place.Y, Lon: t.calls[0].stop.place.X})
	flat := func(p geo.Point) orb.Point {
		p = projection.Project(geo.LatLon{Lat: p.Y, Lon: p.X})
		return orb.Point{p.X, p.Y}
	}
	line := make(orb.LineString, len(t.shape.points))
	for i, p := range t.shape.points {
		line[i] = flat(p.place)
	}

	// cost[j] is the least sum of distances with the latest stop on segment j.
	segments := len(line) - 1
	cost, before := make([]float64, segments), make([][]int32, len(t.calls))
	for i, call := range t.calls {
		before[i] = make([]int32, segments)
		stop, least, at := flat(call.stop.place), math.Inf(1), 0
		for j := range cost {
			if cost[j] < least {
				least, at = cost[j], j
			}
			cost[j], before[i][j] = least+planar.DistanceFromSegment(line[j], line[j+1], stop), int32(at)
		}
	}
	if slices.Min(cost) > farthestOnAverage*float64(len(t.calls)) {
		return nil
	}
	marks := make([]mark, len(t.calls))
	for i, j := len(marks)-1, slices.Index(cost, slices.Min(cost)); i >= 0; i, j = i-1, int(before[i][j]) {
		a, b, stop := line[j], line[j+1], flat(t.calls[i].stop.place)
		share := ((stop[0]-a[0])*(b[0]-a[0]) + (stop[1]-a[1])*(b[1]-a[1])) / max(1e-9, planar.DistanceSquared(a, b))
		marks[i] = mark{j, max(0, min(share, 1))}
		if i+1 < len(marks) && marks[i+1].segment == j {
			marks[i].share = min(marks[i].share, marks[i+1].share)
		}
	}
	return marks
}

// An anchor is a time at which a trip is at one place of its course.
type anchor struct {
	at    geo.Seconds
	place int
}

// anchors returns the times that pin a trip to its course, rising strictly.
// A blank time is left out, and so is one no later than the last: the motion
// between the anchors around it is steady.
func (c *course) anchors(calls []call) []anchor {
	var anchors []anchor
	for i, call := range calls {
		for _, at := range [...]geo.Seconds{call.arrival, call.departure} {
			switch last := len(anchors) - 1; {
			case math.IsNaN(float64(at)):
			case last < 0 || at > anchors[last].at:
				anchors = append(anchors, anchor{at, c.stops[i]})
			case i == len(calls)-1 && last > 0:
				anchors[last].place = c.stops[i] // a trip always reaches its last stop
			}
		}
	}
	return anchors
}

// follow yields a trip's waypoints.
func (c *course) follow(anchors []anchor) iter.Seq[geo.Waypoint] {
	return func(yield func(geo.Waypoint) bool) {
		for i, to := range anchors {
			from := anchors[max(0, i-1)]
			for j := from.place + 1; j < to.place; j++ {
				share := (c.along[j] - c.along[from.place]) / (c.along[to.place] - c.along[from.place])
				if share > 1e-6 && share < 1-1e-6 && !yield(geo.Waypoint{T: from.at + geo.Seconds(share)*(to.at-from.at), Point: c.places[j]}) {
					return
				}
			}
			if !yield(geo.Waypoint{T: to.at, Point: c.places[to.place]}) {
				return
			}
		}
	}
}
