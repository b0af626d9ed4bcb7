package geo

import "math"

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

func (p Point) minus(q Point) Point { return Point{X: p.X - q.X, Y: p.Y - q.Y, Z: p.Z - q.Z} }

func (p Point) plus(step Point, times float64) Point {
	return Point{X: p.X + step.X*times, Y: p.Y + step.Y*times, Z: p.Z + step.Z*times}
}

func (p Point) dot(q Point) float64 { return p.X*q.X + p.Y*q.Y + p.Z*q.Z }
