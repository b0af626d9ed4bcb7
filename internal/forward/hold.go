package forward

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A link's expected transmission count (ETX, De Couto and others 2003) is 1/p² if a
// frame and its acknowledgement each cross it with the chance p.
const (
	// fairETX is that of two perfect hops, so no way round such a link is better.
	fairETX = 2
	// longestHold is in hops' time.
	longestHold = 8
)

// HoldFor says how long the host is to keep a broadcast Interest before it calls OnInterest.
//
// Data goes back by the copy of a flood that came first, and the route is learned from that.
// Under fading, the first is often one that crossed a long link by luck. So it waits the time
// of a hop for each transmission that its link would waste, and a better copy can overtake it.
func (f *Forwarder[V, B]) HoldFor(now ndncache.Time, from Face, in *Interest[B]) time.Duration {
	if f.Chance == nil || f.deadNonces.has(in.Name, in.Nonce) {
		return 0
	}
	p := f.Chance(now, from)
	wasted := 1/(p*p) - fairETX
	if wasted <= 0 || !f.hasNeighbourBut(now, from) {
		return 0
	}
	hop := nearestWait + f.Jitter
	hold := time.Duration(min(wasted, longestHold) * float64(hop))
	return min(hold, smallPartOf(in.Lifetime))
}

func (f *Forwarder[V, B]) hasNeighbourBut(now ndncache.Time, known Face) bool {
	f.choices = f.Neighbours(now, f.choices[:0])
	return slices.ContainsFunc(f.choices, func(neighbour Face) bool { return neighbour != known })
}
