// Package leap tells the fixes of one node from those of several that are mixed together.
package leap

import "github.com/ndnroam/ndnroam/geo"

// A Step is what the move from one fix to the next shows.
type Step uint8

const (
	// Smooth steps are such as one node makes.
	Smooth Step = iota
	// Leap steps are faster than an airliner, or go back to where the node was a few fixes ago.
	Leap
	// Slow steps take so long that a node could be anywhere.
	Slow
)

// Shortest is the least leap, which is beyond a receiver's noise.
const Shortest geo.Metres = 30

// LookBack is the number of earlier fixes that bear on a step.
const LookBack = 8

const (
	longestStep = 10 * 60 // seconds
	topSpeed    = 400     // metres a second
	// A step goes back if it ends this many times nearer to an earlier fix than to its start.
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
