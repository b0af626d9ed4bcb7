package clean

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

const (
	// lookBack is the most fixes that one plausible step may span.
	lookBack = 16
	// breakCost is what a break in the track costs, in fixes.
	breakCost = 4.5
	// noFix stands before the first fix of a chain.
	noFix = -1

	metresPerSecondPerKmh = 1 / 3.6
)

// plausible reports whether a node could go from one waypoint to a later one.
func (c *cleaner) plausible(from, to *geo.Waypoint) bool {
	x, y, z := to.X-from.X, to.Y-from.Y, to.Z-from.Z
	reach := c.maxSpeed * metresPerSecondPerKmh * float64(to.T-from.T)
	return x*x+y*y+z*z <= reach*reach
}

// dropWild keeps as many fixes as it can while every step stays plausible. A
// step that is too fast may stay, as a break in the track, only where that
// saves more than four fixes. So a wild point costs itself, even as a first
// fix, and a true jump costs nothing.
func (c *cleaner) dropWild(n *gather.Node) {
	if c.allPlausible(n.Fixes) {
		return
	}
	last, previous := c.bestChain(n.Fixes)
	keep := make([]bool, len(n.Fixes))
	for i := int32(last); i != noFix; i = previous[i] {
		keep[i] = true
	}
	c.dropFixes(n, ledger.TooFast, func(i int) bool { return !keep[i] })
}

func (c *cleaner) allPlausible(fixes []gather.Fix) bool {
	for i := 1; i < len(fixes); i++ {
		if !c.plausible(&fixes[i-1].Waypoint, &fixes[i].Waypoint) {
			return false
		}
	}
	return true
}

// bestChain returns the last fix of the chain that saves most, and the fix before each in its own best chain.
func (c *cleaner) bestChain(fixes []gather.Fix) (best int, previous []int32) {
	// saved[i] is the number of fixes in the best chain that ends at i, less the cost of its breaks.
	saved := make([]float64, len(fixes))
	previous = make([]int32, len(fixes))
	for i := range fixes {
		previous[i] = noFix
		if saved[best] > breakCost {
			saved[i] = saved[best] - breakCost
			previous[i] = int32(best)
		}
		for j := i - 1; j >= max(0, i-lookBack) && saved[i] < saved[best]; j-- {
			if saved[j] > saved[i] && c.plausible(&fixes[j].Waypoint, &fixes[i].Waypoint) {
				saved[i] = saved[j]
				previous[i] = int32(j)
			}
		}
		saved[i]++
		if saved[i] > saved[best] {
			best = i
		}
	}
	return best, previous
}
