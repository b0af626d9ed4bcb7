package geo

import (
	"fmt"
	"math"
	"sort"

	"github.com/paulmach/orb"
)

// Seconds is a time on a trace's own clock, or a span of it.
type Seconds float64

// Metres is a distance.
type Metres float64

// A Point is a place, in metres east, north and up from an origin.
type Point struct{ X, Y, Z float64 }

// Distance is the length of the straight line to q.
func (p Point) Distance(q Point) Metres {
	d := p.minus(q)
	return Metres(math.Sqrt(d.dot(d)))
}

// Towards returns the point that lies the given share of the way to q.
func (p Point) Towards(q Point, share float64) Point { return p.plus(q.minus(p), share) }

func (p Point) minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }

func (p Point) plus(step Point, times float64) Point {
	return Point{p.X + step.X*times, p.Y + step.Y*times, p.Z + step.Z*times}
}

func (p Point) dot(q Point) float64 { return p.X*q.X + p.Y*q.Y + p.Z*q.Z }

// A Waypoint is where a node is at one time.
type Waypoint struct {
	T Seconds
	Point
}

// A Path is a stretch of unbroken presence. It has at least one waypoint, its
// times rise strictly, and the node moves steadily from each to the next.
type Path []Waypoint

// Start is the time of the first waypoint.
func (p Path) Start() Seconds { return p[0].T }

// End is the time of the last waypoint.
func (p Path) End() Seconds { return p[len(p)-1].T }

// At returns the place and the velocity, in metres per second, at a time from
// Start to End. Beyond those the node stands at the nearer end.
func (p Path) At(t Seconds) (place, velocity Point) {
	next := sort.Search(len(p), func(i int) bool { return p[i].T > t })
	if next == 0 || next == len(p) {
		return p[max(0, next-1)].Point, Point{}
	}
	l := p.leg(next - 1)
	return l.at(t), l.velocity
}

// Clip returns the part of the path from one time to another, or nil. It may
// share memory with p.
func (p Path) Clip(from, to Seconds) Path {
	if from <= p.Start() && p.End() <= to {
		return p
	}
	if from, to = max(from, p.Start()), min(to, p.End()); from > to {
		return nil
	}
	first, _ := p.At(from)
	clipped := Path{{from, first}}
	for _, w := range p[sort.Search(len(p), func(i int) bool { return p[i].T > from }):] {
		if w.T >= to {
			break
		}
		clipped = append(clipped, w)
	}
	if last, _ := p.At(to); to > from {
		clipped = append(clipped, Waypoint{to, last})
	}
	return clipped
}

// A leg is the steady motion from one waypoint to the next.
type leg struct {
	start, end     Seconds
	from, velocity Point
}

func (p Path) leg(i int) leg {
	a, b := &p[i], &p[i+1]
	return leg{a.T, b.T, a.Point, Point{}.plus(b.minus(a.Point), 1/float64(b.T-a.T))}
}

func (l *leg) at(t Seconds) Point { return l.from.plus(l.velocity, float64(t-l.start)) }

// A Track is the life of one node. Its paths are in order and do not overlap;
// between them the node is absent. Where one starts as another ends, it jumps.
type Track struct {
	ID    string
	Paths []Path
}

// Fixed returns the track of a node that stands still from one time to a later one.
func Fixed(id string, place Point, from, to Seconds) Track {
	return Track{id, []Path{{{from, place}, {to, place}}}}
}

// At returns the place and velocity at a time, and whether the node is present then.
func (t Track) At(when Seconds) (place, velocity Point, present bool) {
	i := sort.Search(len(t.Paths), func(i int) bool { return t.Paths[i].Start() > when }) - 1
	if i < 0 || t.Paths[i].End() < when {
		return place, velocity, false
	}
	place, velocity = t.Paths[i].At(when)
	return place, velocity, true
}

// Clip returns the part of the track from one time to another. It may share memory with t.
func (t Track) Clip(from, to Seconds) Track {
	clipped := Track{ID: t.ID}
	for _, p := range t.Paths {
		if part := p.Clip(from, to); part != nil {
			clipped.Paths = append(clipped.Paths, part)
		}
	}
	return clipped
}

// Length is the distance travelled, jumps left out.
func (t Track) Length() Metres {
	var sum Metres
	for _, p := range t.Paths {
		for i := 1; i < len(p); i++ {
			sum += p[i].Distance(p[i-1].Point)
		}
	}
	return sum
}

// Bounds returns the rectangle, in X and Y, that holds every waypoint.
func Bounds(tracks []Track) orb.Bound {
	var bounds orb.Bound
	first := true
	for _, t := range tracks {
		for _, p := range t.Paths {
			for _, w := range p {
				if at := (orb.Point{w.X, w.Y}); first {
					bounds, first = at.Bound(), false
				} else {
					bounds = bounds.Extend(at)
				}
			}
		}
	}
	return bounds
}

// The limits keep rounding far below a millimetre and a millisecond.
const (
	farthest = 1e9
	latest   = 1e11
)

// Check reports the first way in which the track breaks the rules of [Track]
// and [Path], or has a place beyond 10⁹ m or a time beyond 10¹¹ s.
func (t Track) Check() error {
	last := Seconds(math.Inf(-1))
	for _, p := range t.Paths {
		if len(p) == 0 {
			return fmt.Errorf("node %.60q has an empty path", t.ID)
		}
		for i, w := range p {
			if !(math.Abs(w.X)+math.Abs(w.Y)+math.Abs(w.Z) <= farthest && math.Abs(float64(w.T)) <= latest) {
				return fmt.Errorf("node %.60q has a place beyond %g m or a time beyond %g s; check the units", t.ID, farthest, latest)
			}
			if w.T < last || w.T == last && i > 0 {
				return fmt.Errorf("node %.60q goes from time %v to %v; its times must rise", t.ID, last, w.T)
			}
			last = w.T
		}
	}
	return nil
}
