package clean

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// Distances that would be too small to be true, were they metres.
const (
	smallStep            = 0.02
	smallGapBetweenNodes = 0.5
)

// settleUnits takes x and y for degrees if they could be, and if most steps
// would be under 2 cm were they metres. To see the steps, it puts fixes in order.
func settleUnits(nodes []*gather.Node, l *ledger.Ledger) gather.Units {
	var small, large int
	var previous *gather.Fix
	for _, n := range nodes {
		if n.Kind.IsUnordered() {
			slices.SortFunc(n.Fixes, gather.CompareFixes)
		}
		for i := range n.Fixes {
			f := &n.Fixes[i]
			if !gather.LatLonOf(f.Point).Valid() {
				return gather.Metres
			}
			if previous != nil && previous.Point != f.Point {
				step := math.Hypot(f.X-previous.X, f.Y-previous.Y)
				limit := smallStep
				if fromAnotherNode := i == 0; fromAnotherNode {
					limit = smallGapBetweenNodes
				}
				if step < limit {
					small++
				} else {
					large++
				}
			}
			previous = f
		}
	}
	if small <= large {
		return gather.Metres
	}
	l.Note("x and y were taken as longitude and latitude, by their size; --units metres overrides that")
	return gather.Degrees
}

// middle returns a place among the nodes that does not depend on the order of
// the rows. It leaves each node's trips in order.
func middle(nodes []*gather.Node, survey *gather.Survey) geo.LatLon {
	var firsts []geo.LatLon
	for _, n := range nodes {
		slices.SortFunc(n.Trips, func(a, b gather.Trip) int { return cmp.Compare(a.Start, b.Start) })
		if first, found := firstPlace(n); found && !survey.IsNoFix(first) {
			firsts = append(firsts, first)
		}
	}
	if len(firsts) == 0 {
		return survey.Somewhere
	}
	slices.SortFunc(firsts, func(a, b geo.LatLon) int {
		return cmp.Or(cmp.Compare(a.Lat, b.Lat), cmp.Compare(a.Lon, b.Lon))
	})
	return firsts[len(firsts)/2]
}

func firstPlace(n *gather.Node) (place geo.LatLon, found bool) {
	firstTrip := n.Trips[:min(1, len(n.Trips))]
	fixes := gather.AppendTrips(slices.Clip(n.Fixes), firstTrip)
	if len(fixes) == 0 {
		return geo.LatLon{}, false
	}
	return gather.LatLonOf(slices.MinFunc(fixes, gather.CompareFixes).Point), true
}
