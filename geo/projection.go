package geo

import (
	"math"

	"github.com/golang/geo/r3"
	"github.com/golang/geo/s2"
)

// LatLon is a place on the globe, in degrees north and east.
type LatLon struct{ Lat, Lon float64 }

// Valid reports whether the latitude is within ±90 and the longitude within ±180.
func (l LatLon) Valid() bool { return math.Abs(l.Lat) <= 90 && math.Abs(l.Lon) <= 180 }

// earthRadius is the mean radius, in metres.
const earthRadius = 6371008.8

// A Projection turns places on the globe into local metres.
//
// It flattens nothing. It turns the globe until the origin is on top, so X and
// Y are east and north there, and Z is how far the ground has curved away.
// Distances are therefore true everywhere: at the poles, across the
// antimeridian, and among nodes in a city far from the origin.
type Projection struct {
	origin          LatLon
	east, north, up r3.Vector
}

// NewProjection returns the projection that puts origin at (0, 0, 0).
func NewProjection(origin LatLon) *Projection {
	sin, cos := math.Sincos(origin.Lon * math.Pi / 180)
	p := &Projection{origin: origin, east: r3.Vector{X: -sin, Y: cos}, up: unitVector(origin)}
	p.north = p.up.Cross(p.east)
	return p
}

func unitVector(l LatLon) r3.Vector {
	return s2.PointFromLatLng(s2.LatLngFromDegrees(l.Lat, l.Lon)).Vector
}

// Origin is the place at (0, 0, 0).
func (p *Projection) Origin() LatLon { return p.origin }

// Project returns the point on the ground at l.
func (p *Projection) Project(l LatLon) Point {
	v := unitVector(l).Sub(p.up).Mul(earthRadius)
	return Point{v.Dot(p.east), v.Dot(p.north), v.Dot(p.up)}
}

// Unproject returns the place on the globe above or below a point.
func (p *Projection) Unproject(at Point) LatLon {
	l := s2.LatLngFromPoint(p.onSphere(at))
	return LatLon{l.Lat.Degrees(), l.Lng.Degrees()}
}

func (p *Projection) onSphere(at Point) s2.Point {
	return s2.Point{Vector: p.east.Mul(at.X).Add(p.north.Mul(at.Y)).Add(p.up.Mul(at.Z + earthRadius)).Normalize()}
}

// FlatWithin is the distance from a projection's origin within which X and Y
// alone, without Z, give distances to 0.2%.
const FlatWithin Metres = 400_000
