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
	east := r3.Vector{X: -sin, Y: cos}
	up := s2.PointFromLatLng(s2.LatLngFromDegrees(origin.Lat, origin.Lon)).Vector
	return &Projection{origin: origin, east: east, north: up.Cross(east), up: up}
}

// Origin is the place at (0, 0, 0).
func (p *Projection) Origin() LatLon { return p.origin }

// Project returns the point on the ground at l.
func (p *Projection) Project(l LatLon) Point {
	const radians = math.Pi / 180
	sinNorth, cosNorth := sincos((l.Lat - p.origin.Lat) * radians)
	sinEast, cosEast := sincos((l.Lon - p.origin.Lon) * radians)
	sinOrigin, cosOrigin := p.up.Z, p.north.Z

	parallel := cosOrigin*cosNorth - sinOrigin*sinNorth // the radius of l's circle of latitude
	bend := parallel * (1 - cosEast)
	return Point{
		X: earthRadius * parallel * sinEast,
		Y: earthRadius * (sinNorth + sinOrigin*bend),
		Z: earthRadius * (cosNorth - 1 - cosOrigin*bend),
	}
}

// sincos is math.Sincos with a short cut, as exact, for the angles within a city.
func sincos(x float64) (sin, cos float64) {
	const smallAngle = 0.01 // in radians
	if xx := x * x; xx < smallAngle*smallAngle {
		// Taylor's series.
		sin = x * (1 - xx*(1.0/6-xx*(1.0/120)))
		cos = 1 - xx*(0.5-xx*(1.0/24-xx*(1.0/720)))
		return sin, cos
	}
	return math.Sincos(x)
}

// Unproject returns the place on the globe above or below a point.
func (p *Projection) Unproject(at Point) LatLon {
	l := s2.LatLngFromPoint(p.onSphere(at))
	return LatLon{Lat: l.Lat.Degrees(), Lon: l.Lng.Degrees()}
}

func (p *Projection) onSphere(at Point) s2.Point {
	east := p.east.Mul(at.X)
	north := p.north.Mul(at.Y)
	up := p.up.Mul(at.Z + earthRadius)
	fromCentre := east.Add(north).Add(up)
	return s2.Point{Vector: fromCentre.Normalize()}
}

// FlatWithin is the distance from a projection's origin within which X and Y
// alone, without Z, give distances to 0.2%.
const FlatWithin Metres = 400_000
