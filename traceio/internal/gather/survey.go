package gather

import (
	"fmt"
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// Units are those of X and Y.
type Units uint8

// The units, from the least known to the best.
const (
	// NoUnits are those of a reading that has met no file of places.
	NoUnits Units = iota
	// Unlabelled units are settled from the values, once all are read.
	Unlabelled
	Degrees
	Metres
)

func (u Units) isSettled() bool { return u > Unlabelled }

// farthest is the limit on a place, in metres from the origin.
const farthest = 1e9

// LatLonOf returns the place on the globe of a point in degrees.
func LatLonOf(p geo.Point) geo.LatLon { return geo.LatLon{Lat: p.Y, Lon: p.X} }

// A Survey keeps what the places read so far have in common.
type Survey struct {
	Units Units
	// HasHeights is set if Z counts beside degrees. A receiver's altitude is too rough to.
	HasHeights bool
	// Somewhere is a place away from zero, if there has been one.
	Somewhere geo.LatLon
	// These tell a receiver's 0°, 0° for "no fix" from a trace that really is there.
	SawZero  bool
	nearZero bool
}

// Use notes the units of a file. It reports false if they are at odds with an earlier file's.
func (s *Survey) Use(units Units) bool {
	if s.Units.isSettled() && units.isSettled() && units != s.Units {
		return false
	}
	s.Units = max(s.Units, units)
	return true
}

// Check notes a place, and returns a fault if nothing can be there.
func (s *Survey) Check(p geo.Point) error {
	if s.Units == Degrees && !LatLonOf(p).Valid() {
		return badPosition("latitude %v, longitude %v is not on the globe", p.Y, p.X)
	}
	switch {
	case math.Abs(p.X) >= 1 || math.Abs(p.Y) >= 1:
		s.Somewhere = LatLonOf(p)
	case p.X != 0 || p.Y != 0:
		s.nearZero = true
	default:
		s.SawZero = true
	}
	if math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z) > farthest {
		return badPosition("the place %v, %v is over a million kilometres away", p.X, p.Y)
	}
	return nil
}

func badPosition(format string, first, second float64) error {
	return &ledger.Fault{Reason: ledger.BadPosition, Problem: fmt.Sprintf(format, first, second)}
}

// IsNoFix recognises the 0°, 0° of a receiver without a fix, unless the trace really is there.
func (s *Survey) IsNoFix(place geo.LatLon) bool {
	var zero geo.LatLon
	return place == zero && s.Somewhere != zero && !s.nearZero
}
