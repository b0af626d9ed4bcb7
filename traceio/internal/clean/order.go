package clean

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// order sorts a node's fixes and leaves one for each time, whatever the order of the rows.
func (c *cleaner) order(n *gather.Node) {
	if areRising(n.Fixes) {
		return
	}
	slices.SortFunc(n.Fixes, gather.CompareFixes)
	c.dropDuplicates(n)
	c.dropSameTimes(n)
	c.dropOverlaps(n)
}

func areRising(fixes []gather.Fix) bool {
	for i := 1; i < len(fixes); i++ {
		rises := fixes[i-1].T < fixes[i].T && fixes[i-1].Part <= fixes[i].Part
		if !rises {
			return false
		}
	}
	return true
}

func (c *cleaner) dropDuplicates(n *gather.Node) {
	var last gather.Fix
	c.dropFixes(n, ledger.Duplicate, func(i int) bool {
		repeated := i > 0 && n.Fixes[i] == last
		last = n.Fixes[i]
		return repeated
	})
}

// dropSameTimes keeps, of several places at one time, the one nearest the fix before.
func (c *cleaner) dropSameTimes(n *gather.Node) {
	var last gather.Fix
	best := 0
	c.dropFixes(n, ledger.SameTime, func(i int) bool {
		switch {
		case i == 0:
			last = n.Fixes[0]
		case !simultaneous(&n.Fixes[i], &last):
			best = i + nearestAtFirstTime(n.Fixes[i:], last.Point)
			last = n.Fixes[best]
		}
		if i != best && c.areApart(n.Fixes[i].Point, last.Point) {
			c.signs.Doubles++
		}
		return i != best
	})
}

func simultaneous(a, b *gather.Fix) bool { return a.T == b.T && a.Part == b.Part }

// nearestAtFirstTime returns the index of the fix nearest a place, among those at the time of the first.
func nearestAtFirstTime(fixes []gather.Fix, place geo.Point) int {
	nearest := 0
	for i := 1; i < len(fixes) && simultaneous(&fixes[i], &fixes[0]); i++ {
		if fixes[i].Distance(place) < fixes[nearest].Distance(place) {
			nearest = i
		}
	}
	return nearest
}

// dropOverlaps follows a trip that starts before the last has ended only from then on.
func (c *cleaner) dropOverlaps(n *gather.Node) {
	mayJump := n.Kind != gather.Tripped
	var lastTime geo.Seconds
	c.dropFixes(n, ledger.OverlappingTrip, func(i int) bool {
		t := n.Fixes[i].T
		follows := i == 0 || t > lastTime || t == lastTime && mayJump
		if follows {
			lastTime = t
		}
		return !follows
	})
}
