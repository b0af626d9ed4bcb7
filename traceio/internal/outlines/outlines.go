// Package outlines reads the outlines of buildings: from OpenStreetMap as XML or PBF, GeoJSON, and SUMO's polygons.
package outlines

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/cespare/xxhash/v2"
	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// The reasons for leaving an outline out, beside ledger.Duplicate.
const (
	brokenOutline = "broken_outline"
	notABuilding  = "not_a_building"
)

// mostCorners is the limit on those of all the buildings, and on the nodes of an OpenStreetMap file.
const mostCorners = 100_000_000

var errTooLarge = fmt.Errorf("it has over %s points, the limit; cut it down to the city, as with osmium extract",
	text.Count(mostCorners))

// A Set is the buildings of one file.
type Set struct {
	Format string
	// Outlines has the closed rings of each building, outer and inner alike.
	Outlines []orb.Polygon
	// Units are those of the outlines. They are settled once the file has been read.
	Units gather.Units
	// Stated is the area that the file says it covers, or nil.
	Stated *orb.Bound

	corners int
	seen    map[uint64]struct{} // hashes of the outlines
}

// broken returns the fault of a building, which what names, whose outline cannot be used.
func broken(what, why string) error {
	return &ledger.Fault{Reason: brokenOutline, Problem: what + " " + why}
}

// add keeps a building, or returns its fault. It may change the rings. What is called only for a fault.
func (s *Set) add(rings []orb.Ring, what func() string) error {
	if len(rings) == 0 {
		return broken(what(), "has no outline")
	}
	for i := range rings {
		rings[i] = slices.Compact(rings[i])
		if why := flawOf(rings[i]); why != "" {
			return broken(what(), why)
		}
		s.corners += len(rings[i])
	}
	if s.corners > mostCorners {
		return errTooLarge
	}

	// A second copy would double the building's walls.
	hash := hashOf(rings)
	if _, isCopy := s.seen[hash]; isCopy {
		return ledger.Expected(ledger.Duplicate)
	}
	s.seen[hash] = struct{}{}
	s.Outlines = append(s.Outlines, rings)
	return nil
}

// flawOf says what is wrong with a ring, if anything. One that crosses itself is sound: surveys have many.
func flawOf(ring orb.Ring) string {
	const fewestPoints, farthest = 4, 1e9
	isWild := func(p orb.Point) bool { return !(math.Abs(p.X())+math.Abs(p.Y()) <= farthest) } // NaN too
	switch {
	case slices.ContainsFunc(ring, isWild):
		return "has a corner that is no place"
	case len(ring) >= fewestPoints-1 && ring[0] != ring[len(ring)-1]:
		return "has a ring that does not close"
	case len(ring) < fewestPoints:
		return "has a ring of fewer than three corners"
	case isFlat(ring):
		return "has a ring whose corners are all on one line"
	}
	return ""
}

func isFlat(ring orb.Ring) bool {
	const leastSine = 1e-7
	first, second := ring[0], ring[1]
	dx, dy := second.X()-first.X(), second.Y()-first.Y()
	return !slices.ContainsFunc(ring[2:], func(p orb.Point) bool {
		px, py := p.X()-first.X(), p.Y()-first.Y()
		return math.Abs(dx*py-dy*px) > leastSine*math.Hypot(dx, dy)*math.Hypot(px, py)
	})
}

// hashOf is the same wherever the rings start, and whichever way they run.
func hashOf(rings []orb.Ring) (sum uint64) {
	var point [16]byte
	for _, ring := range rings {
		for _, p := range ring[1:] {
			binary.LittleEndian.PutUint64(point[:], math.Float64bits(p.X()))
			binary.LittleEndian.PutUint64(point[8:], math.Float64bits(p.Y()))
			sum += xxhash.Sum64(point[:])
		}
	}
	return sum
}

// state adds to the area that the file says it covers.
func (s *Set) state(area orb.Bound) {
	isArea := area.Left() < area.Right() && area.Bottom() < area.Top() && widthOf(area) < math.MaxFloat32
	if !isArea {
		return
	}
	if s.Stated != nil {
		area = area.Union(*s.Stated)
	}
	s.Stated = &area
}

func widthOf(b orb.Bound) float64 { return max(b.Right()-b.Left(), b.Top()-b.Bottom()) }
