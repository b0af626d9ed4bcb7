package clean

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
)

// paths turns a node's fixes, now in metres, into its stretches of presence.
func (c *cleaner) paths(n *gather.Node) []geo.Path {
	var paths []geo.Path
	waypoints := make(geo.Path, len(n.Fixes))
	start := 0
	inWindow := 0
	for i := range n.Fixes {
		f := &n.Fixes[i]
		waypoints[i] = f.Waypoint
		if c.window.Holds(f.T) {
			inWindow++
		}
		next := i + 1
		if next == len(n.Fixes) || c.breaks(n, f, &n.Fixes[next]) {
			paths = c.bridge(paths, waypoints[start:next:next])
			start = next
		}
	}
	c.points += inWindow
	return paths
}

// breaks reports whether a path ends at one fix, and another starts at the next.
func (c *cleaner) breaks(n *gather.Node, a, b *gather.Fix) bool {
	switch {
	case n.Kind.IsFromReceiver():
		isGap := float64(b.T-a.T)*float64(time.Second) > float64(c.rules.MaxGap)
		isJump := c.inDegrees() && !c.plausible(&a.Waypoint, &b.Waypoint)
		lostReception := n.Kind == gather.Measured && a.Part != b.Part
		c.signs.countBreak(isGap && c.rules.Gaps == Absent, isJump)
		return isGap || isJump || lostReception
	case n.Steps != nil:
		return missesStep(*n.Steps, a.T, b.T)
	}
	return a.Part != b.Part
}

// missesStep reports whether the file has a step between two of its times.
func missesStep(steps []geo.Seconds, from, to geo.Seconds) bool {
	at, _ := slices.BinarySearch(steps, from)
	return at+1 < len(steps) && steps[at+1] < to
}

// bridge appends a path, and fills the gap before it as the rules say.
func (c *cleaner) bridge(paths []geo.Path, next geo.Path) []geo.Path {
	if len(paths) == 0 || c.rules.Gaps == Absent {
		return append(paths, next)
	}
	last := &paths[len(paths)-1]
	end := (*last)[len(*last)-1]
	if isJump := end.T == next.Start(); isJump {
		return append(paths, next)
	}

	stoodStill := end.Point == next[0].Point
	travelled := c.rules.Gaps == Interpolate && c.plausible(&end, &next[0])
	if stoodStill || travelled {
		*last = append(*last, next...)
		return paths
	}
	held := geo.Waypoint{T: next.Start(), Point: end.Point}
	*last = append(*last, held)
	return append(paths, next)
}
