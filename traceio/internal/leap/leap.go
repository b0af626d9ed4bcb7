// Package leap tells the fixes of one node from those of several that are mixed together.
package leap

import "github.com/ndnroam/ndnroam/geo"

// A Step is what the move from one fix to the next shows.
type Step uint8

const (
	// Smooth steps are such as one node makes.
	Smooth Step = iota
	// A Leap is faster than an airliner, or goes back to where the node was a few fixes ago.
	Leap
	// Slow steps take so long that a node could be anywhere.
	Slow
)

const (
	longestStep geo.Seconds = 10 * 60
	// Shortest is the least leap, which is beyond a receiver's noise.
	Shortest geo.Metres = 30
	topSpeed            = 400 // metres a second
	// LookBack is the number of earlier fixes that bear on a step.
	LookBack = 8
	// A step goes back if it ends this many times nearer to one of those than to its start.
	nearer = 5
)

// Into judges the step into the last of some fixes, which are in metres and in order of time.
func Into(fixes []geo.Waypoint) Step {
	last := len(fixes) - 1
	from, to := fixes[last-1], fixes[last]
	length := from.Distance(to.Point)
	switch {
	case to.T-from.T > longestStep:
		return Slow
	case length < Shortest:
		return Smooth
	case float64(length) > topSpeed*float64(to.T-from.T):
		return Leap
	}
	for _, earlier := range fixes[max(0, last-LookBack) : last-1] {
		if nearer*earlier.Distance(to.Point) < length {
			return Leap
		}
	}
	return Smooth
}
