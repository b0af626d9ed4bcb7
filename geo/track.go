package geo

import (
	"fmt"
	"iter"
	"math"
	"sort"

	"github.com/paulmach/orb"
)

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
	if next == 0 {
		return p[0].Point, Point{}
	}
	if next == len(p) {
		return p[next-1].Point, Point{}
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
	return p.copyPart(from, to)
}

// copyPart is Clip into memory of its own, and no more than it needs.
func (p Path) copyPart(from, to Seconds) Path {
	from = max(from, p.Start())
	to = min(to, p.End())
	if from > to {
		return nil
	}

	first, _ := p.At(from)
	next := sort.Search(len(p), func(i int) bool { return p[i].T > from })
	between := p[next:]
	between = between[:sort.Search(len(between), func(i int) bool { return between[i].T >= to })]

	clipped := make(Path, 0, len(between)+2)
	clipped = append(clipped, Waypoint{T: from, Point: first})
	clipped = append(clipped, between...)
	if to > from {
		last, _ := p.At(to)
		clipped = append(clipped, Waypoint{T: to, Point: last})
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
	return leg{
		start:    a.T,
		end:      b.T,
		from:     a.Point,
		velocity: Point{}.plus(b.minus(a.Point), 1/float64(b.T-a.T)),
	}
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
	path := Path{{T: from, Point: place}, {T: to, Point: place}}
	return Track{ID: id, Paths: []Path{path}}
}

// At returns the place and velocity at a time, and whether the node is present then.
func (t Track) At(when Seconds) (place, velocity Point, present bool) {
	started := sort.Search(len(t.Paths), func(i int) bool { return t.Paths[i].Start() > when })
	current := started - 1
	if current < 0 || t.Paths[current].End() < when {
		return place, velocity, false
	}
	place, velocity = t.Paths[current].At(when)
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

// Samples yields the node's place at the start of each path and at every step
// after, up to the path's end. It yields nothing unless step is above 0.
func (t Track) Samples(step Seconds) iter.Seq2[Seconds, Point] {
	return func(yield func(Seconds, Point) bool) {
		for _, p := range t.Paths {
			for i := Seconds(0); step > 0 && p.Start()+i*step <= p.End(); i++ {
				when := p.Start() + i*step
				place, _ := p.At(when)
				if !yield(when, place) {
					return
				}
			}
		}
	}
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
				at := orb.Point{w.X, w.Y}
				if first {
					bounds = at.Bound()
					first = false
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

// withinLimits is false for NaN too.
func (w Waypoint) withinLimits() bool {
	return math.Abs(w.X)+math.Abs(w.Y)+math.Abs(w.Z) <= farthest && math.Abs(float64(w.T)) <= latest
}

// Check reports the first way in which the track breaks the rules of [Track]
// and [Path], or has a place beyond 10⁹ m or a time beyond 10¹¹ s.
func (t Track) Check() error {
	last := Seconds(math.Inf(-1))
	for _, p := range t.Paths {
		if len(p) == 0 {
			return fmt.Errorf("node %.60q has an empty path", t.ID)
		}
		for i, w := range p {
			if !w.withinLimits() {
				return fmt.Errorf("node %.60q has a place beyond %g m or a time beyond %g s; check the units",
					t.ID, farthest, latest)
			}
			repeated := w.T == last && i > 0 // only a path's start may be the last one's end
			if w.T < last || repeated {
				return fmt.Errorf("node %.60q goes from time %v to %v; its times must rise", t.ID, last, w.T)
			}
			last = w.T
		}
	}
	return nil
}
