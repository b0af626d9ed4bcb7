package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A heldInterest came by a weak link, and waits for a better copy to overtake it.
type heldInterest struct {
	interest
	from forward.Face
}

// receiveInterest hands the forwarder a copy, which it may change.
func (n *node) receiveInterest(now ndncache.Time, from forward.Face, sent *interest) {
	in := &n.run.scratch.interest
	*in = *sent
	verdict := n.OnInterest(now, from, in)
	n.followInterest(in, heard, verdict)
}

// receiveFlood is receiveInterest for a broadcast, which the forwarder may want later.
func (n *node) receiveFlood(now ndncache.Time, from forward.Face, sent *interest) {
	hold := n.HoldFor(now, from, sent)
	if hold == 0 {
		n.receiveInterest(now, from, sent)
		return
	}
	r := n.run
	r.follow(sent.Baggage.ticket, heard)
	slot, held := r.held.Take()
	*held = heldInterest{interest: *sent, from: from}
	r.port.Schedule(now.Add(hold), holdEnds, n.index(), slot)
}

func (n *node) endHold(now ndncache.Time, slot int32) {
	held := n.run.held.At(slot)
	if n.spec.Present(now) {
		n.receiveInterest(now, held.from, &held.interest)
		n.afterPolicy()
	}
	n.run.held.Free(slot)
}
