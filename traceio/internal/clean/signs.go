package clean

import (
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/leap"
)

// Signs are what one node's fixes show of whether they were read aright. They cover the window and its margins.
type Signs struct {
	ID   string
	Kind gather.Kind
	// Fixes counts one for each time, and Doubles those at one of the same times in another place.
	Fixes, Doubles int
	// First and Last are its ends, in metres.
	First, Last geo.Waypoint
	Moves       bool
	// Leaps and Fast count its steps that suggest two nodes, and those above the limit on speed.
	Leaps, Fast int
	// Gaps and Jumps count the breaks in its track, after a long time and after too fast a step.
	Gaps, Jumps int
}

func (s *Signs) countBreak(isGap, isJump bool) {
	if isGap {
		s.Gaps++
	} else if isJump {
		s.Jumps++
	}
}

// observe fills in the signs of a node whose fixes are in order and in metres.
func (c *cleaner) observe(n *gather.Node) {
	s := c.signs
	s.ID = n.ID
	s.Kind = n.Kind
	s.Fixes = len(n.Fixes)
	if len(n.Fixes) == 0 {
		return
	}
	s.First = n.Fixes[0].Waypoint
	s.Last = n.Fixes[len(n.Fixes)-1].Waypoint
	s.Moves = slices.ContainsFunc(n.Fixes, func(f gather.Fix) bool { return f.Point != s.First.Point })
	if n.Kind == gather.Measured || n.Kind == gather.Sampled {
		c.countOddSteps(n.Fixes)
	}
}

// countOddSteps looks at a spread of the steps of a long track, and scales its counts up.
func (c *cleaner) countOddSteps(fixes []gather.Fix) {
	const mostLookedAt = 200
	stride := (len(fixes) / mostLookedAt) | 1 // odd, so that it meets both of two nodes that take turns
	recent := make([]geo.Waypoint, 0, leap.LookBack+1)
	for i := 1; i < len(fixes); i += stride {
		if fixes[i].Part != fixes[i-1].Part {
			continue
		}
		recent = recent[:0]
		for _, f := range fixes[max(0, i-leap.LookBack) : i+1] {
			recent = append(recent, f.Waypoint)
		}
		if leap.Into(recent) == leap.Leap {
			c.signs.Leaps += stride
		}
		if !c.plausible(&fixes[i-1].Waypoint, &fixes[i].Waypoint) {
			c.signs.Fast += stride
		}
	}
}

// areApart reports whether two places in the file's units are farther apart than a receiver's noise.
func (c *cleaner) areApart(a, b geo.Point) bool {
	const metresPerDegree = 100_000 // roughly
	distance := math.Hypot(a.X-b.X, a.Y-b.Y)
	if c.inDegrees() {
		distance *= metresPerDegree
	}
	return distance >= float64(leap.Shortest)
}
