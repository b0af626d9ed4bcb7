package gtfs

import (
	"iter"
	"math"

	"github.com/paulmach/orb"
	orbgeo "github.com/paulmach/orb/geo"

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

// newCourse follows the trip's shape, or goes from stop to stop if it has none that fits.
func newCourse(t *trip) *course {
	c := new(course)
	marks := snapToShape(t)
	if marks == nil {
		for _, call := range t.calls {
			c.stopAt(call.stop.place)
		}
		return c
	}

	reached := marks[0].segment
	for _, m := range marks {
		for corner := reached + 1; corner <= m.segment; corner++ {
			c.extend(t.shape.points[corner].place)
		}
		c.stopAt(t.shape.placeOf(m))
		reached = m.segment
	}
	return c
}

func (c *course) extend(p geo.Point) {
	along := 0.0
	if last := len(c.places) - 1; last >= 0 {
		if p == c.places[last] {
			return
		}
		along = c.along[last] + groundDistance(c.places[last], p)
	}
	c.places = append(c.places, p)
	c.along = append(c.along, along)
}

func (c *course) stopAt(p geo.Point) {
	c.extend(p)
	c.stops = append(c.stops, len(c.places)-1)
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
		isLastStop := i == len(calls)-1
		for _, at := range [...]geo.Seconds{call.arrival, call.departure} {
			if isBlank := math.IsNaN(float64(at)); isBlank {
				continue
			}
			last := len(anchors) - 1
			if last < 0 || at > anchors[last].at {
				anchors = append(anchors, anchor{at: at, place: c.stops[i]})
			} else if isLastStop && last > 0 {
				anchors[last].place = c.stops[i] // a trip always reaches its last stop
			}
		}
	}
	return anchors
}

// follow yields a trip's waypoints: its anchors, and the corners between them.
func (c *course) follow(anchors []anchor) iter.Seq[geo.Waypoint] {
	return func(yield func(geo.Waypoint) bool) {
		from := anchors[0]
		for _, to := range anchors {
			for corner := from.place + 1; corner < to.place; corner++ {
				at, isApart := c.timeAt(corner, from, to)
				if isApart && !yield(geo.Waypoint{T: at, Point: c.places[corner]}) {
					return
				}
			}
			if !yield(geo.Waypoint{T: to.at, Point: c.places[to.place]}) {
				return
			}
			from = to
		}
	}
}

// timeAt returns when steady motion between two anchors passes a place, and whether that is apart from both.
func (c *course) timeAt(place int, from, to anchor) (at geo.Seconds, isApart bool) {
	const leastShare = 1e-6
	share := (c.along[place] - c.along[from.place]) / (c.along[to.place] - c.along[from.place])
	return from.at + geo.Seconds(share)*(to.at-from.at), share > leastShare && share < 1-leastShare
}
