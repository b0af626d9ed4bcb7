package buildings

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
)

// A vector is a place or a step, in metres.
type vector struct{ x, y float64 }

func vectorOf(p orb.Point) vector { return vector{x: p[0], y: p[1]} }

func (v vector) point() orb.Point            { return orb.Point{v.x, v.y} }
func (v vector) minus(w vector) vector       { return vector{x: v.x - w.x, y: v.y - w.y} }
func (v vector) cross(w vector) float64      { return v.x*w.y - v.y*w.x }
func (v vector) times(factor float64) vector { return vector{x: factor * v.x, y: factor * v.y} }

// A mover goes steadily from its start by its step.
type mover struct{ start, step vector }

// moverOf goes by the middle of the time, since at either end the node may jump.
func moverOf(t geo.Track, during span) mover {
	place, velocity, _ := t.At((during.from + during.until) / 2)
	step := vectorOf(flat(velocity)).times(float64(during.until - during.from))
	return mover{start: vectorOf(flat(place)).minus(step.times(0.5)), step: step}
}

func (m mover) at(share float64) vector {
	return vector{x: m.start.x + share*m.step.x, y: m.start.y + share*m.step.y}
}

func (m mover) part(from, until float64) mover {
	return mover{start: m.at(from), step: m.step.times(until - from)}
}

// A sweep is the line between two nodes while both move steadily. Moments are shares of its time.
type sweep struct {
	span
	a, b mover
}

func sweepOf(a, b geo.Track, during span) sweep {
	return sweep{span: during, a: moverOf(a, during), b: moverOf(b, during)}
}

func (w sweep) timeAt(share float64) geo.Seconds {
	if share == 1 {
		return w.until
	}
	return w.from + geo.Seconds(share)*(w.until-w.from)
}

func (w sweep) endsAt(share float64) (a, b orb.Point) {
	return w.a.at(share).point(), w.b.at(share).point()
}

func (w sweep) part(from, until float64) sweep {
	during := span{from: w.timeAt(from), until: w.timeAt(until)}
	return sweep{span: during, a: w.a.part(from, until), b: w.b.part(from, until)}
}

func (w sweep) longestMove() float64 {
	return max(math.Hypot(w.a.step.x, w.a.step.y), math.Hypot(w.b.step.x, w.b.step.y))
}

func (w sweep) bound() orb.Bound {
	firstA, firstB := w.endsAt(0)
	lastA, lastB := w.endsAt(1)
	return firstA.Bound().Extend(firstB).Extend(lastA).Extend(lastB)
}

// appendChanges appends every moment at which a building may come into the way or leave it:
// when the line passes over a corner, and when one of its ends passes through a wall.
func (w sweep) appendChanges(moments []float64, b *building) []float64 {
	apart := w.b.start.minus(w.a.start)
	parting := w.b.step.minus(w.a.step)
	for _, ring := range b.rings {
		for i := 1; i < len(ring); i++ {
			corner := vectorOf(ring[i])
			wall := corner.minus(vectorOf(ring[i-1]))

			// At the moment s, the corner is on the line if (apart + s parting) × (toCorner − s a.step) is 0.
			toCorner := corner.minus(w.a.start)
			linear := parting.cross(toCorner) - apart.cross(w.a.step)
			moments = appendRoots(moments, -parting.cross(w.a.step), linear, apart.cross(toCorner))

			moments = appendIfWithin(moments, wall.cross(toCorner)/wall.cross(w.a.step))
			moments = appendIfWithin(moments, wall.cross(corner.minus(w.b.start))/wall.cross(w.b.step))
		}
	}
	return moments
}

// appendRoots solves a s² + b s + c = 0, in the form that holds as a nears 0.
func appendRoots(moments []float64, a, b, c float64) []float64 {
	q := -(b + math.Copysign(math.Sqrt(b*b-4*a*c), b)) / 2
	return appendIfWithin(appendIfWithin(moments, q/a), c/q)
}

// appendIfWithin leaves out NaN and the infinities too, which come of an equation with no root.
func appendIfWithin(moments []float64, moment float64) []float64 {
	if moment > 0 && moment < 1 {
		return append(moments, moment)
	}
	return moments
}
