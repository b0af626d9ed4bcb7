package geo

import "math"

// ProjectAbove returns the point at a height above the ground at l.
func (p *Projection) ProjectAbove(l LatLon, height Metres) Point {
	ground := p.Project(l)
	share := float64(height) / earthRadius
	return Point{
		X: ground.X + share*ground.X,
		Y: ground.Y + share*ground.Y,
		Z: ground.Z + share*(ground.Z+earthRadius),
	}
}

// HeightOf returns how far a point is above the ground.
func (p *Projection) HeightOf(at Point) Metres {
	fromCentre := math.Hypot(math.Hypot(at.X, at.Y), at.Z+earthRadius)
	return Metres(fromCentre - earthRadius)
}
