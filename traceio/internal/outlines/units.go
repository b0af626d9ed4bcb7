package outlines

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// unitsBySize goes by the middling building, which is far under a tenth of a degree across, and far over a tenth of a metre.
func (s *Set) unitsBySize() gather.Units {
	const between = 0.1
	large := 0
	for _, outline := range s.Outlines {
		if widthOf(outline[0].Bound()) > between {
			large++
		}
	}
	if 2*large > len(s.Outlines) {
		return gather.Metres
	}
	return gather.Degrees
}

// dropImpossible leaves out the buildings that cannot be in the set's units: a corner
// that is off the globe or far from the rest would put a wall across the whole city.
func (s *Set) dropImpossible(file *input.Source) {
	before := len(s.Outlines)
	s.Outlines = slices.DeleteFunc(s.Outlines, func(outline orb.Polygon) bool {
		return slices.ContainsFunc(outline, s.isImpossible)
	})
	if dropped := before - len(s.Outlines); dropped > 0 {
		file.Ledger.Dropped[brokenOutline] += dropped
		file.Ledger.Note("%s: the outlines that are off the globe, or over 100 km across, are dropped", file.Name)
	}
	if s.Stated != nil && s.Units == gather.Degrees && !isOnGlobe(*s.Stated) {
		s.Stated = nil
	}
}

func (s *Set) isImpossible(ring orb.Ring) bool {
	const mostMetres, mostDegrees = 100_000, 1
	box := ring.Bound()
	if s.Units == gather.Metres {
		return widthOf(box) > mostMetres
	}
	return widthOf(box) > mostDegrees || !isOnGlobe(box)
}

func isOnGlobe(box orb.Bound) bool {
	least := geo.LatLon{Lat: box.Bottom(), Lon: box.Left()}
	most := geo.LatLon{Lat: box.Top(), Lon: box.Right()}
	return least.Valid() && most.Valid()
}
