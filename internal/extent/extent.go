// Package extent tells how far apart two sets of places are.
package extent

import (
	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
)

// A Box is around some places. It has three dimensions, since from above the far side of the globe looks near.
type Box struct {
	Least, Most geo.Point
	// IsSet is false while it has no place.
	IsSet bool
}

// Around returns the box of every waypoint.
func Around(tracks []geo.Track) (b Box) {
	for _, t := range tracks {
		for _, path := range t.Paths {
			for _, w := range path {
				b.Add(w.Point)
			}
		}
	}
	return b
}

// At returns the box of one place.
func At(p geo.Point) Box { return Box{Least: p, Most: p, IsSet: true} }

// Add takes in a place.
func (b *Box) Add(p geo.Point) {
	if !b.IsSet {
		*b = At(p)
	}
	b.Least = geo.Point{X: min(b.Least.X, p.X), Y: min(b.Least.Y, p.Y), Z: min(b.Least.Z, p.Z)}
	b.Most = geo.Point{X: max(b.Most.X, p.X), Y: max(b.Most.Y, p.Y), Z: max(b.Most.Z, p.Z)}
}

// Join takes in another box, which is set.
func (b *Box) Join(other Box) {
	b.Add(other.Least)
	b.Add(other.Most)
}

// GapTo is the least distance between two boxes.
func (b Box) GapTo(other Box) geo.Metres {
	between := geo.Point{
		X: max(0, b.Least.X-other.Most.X, other.Least.X-b.Most.X),
		Y: max(0, b.Least.Y-other.Most.Y, other.Least.Y-b.Most.Y),
		Z: max(0, b.Least.Z-other.Most.Z, other.Least.Z-b.Most.Z),
	}
	return between.Distance(geo.Point{})
}

// Centre is the box's middle.
func (b Box) Centre() geo.Point { return b.Least.Towards(b.Most, 0.5) }

// Flat is the box as seen from above.
func (b Box) Flat() orb.Bound {
	return orb.Bound{Min: orb.Point{b.Least.X, b.Least.Y}, Max: orb.Point{b.Most.X, b.Most.Y}}
}
