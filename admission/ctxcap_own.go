package admission

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// ownContent protects what a node publishes, in the two ways that the ctxCAP
// paper proposes in §4.4.2.
type ownContent struct {
	node    ndncache.Node
	room    int // left in the reserved part
	protect time.Duration
	// reserved holds the names in the reserved part, and is as large as that part at most.
	reserved map[ndncache.Name]struct{}
}

func newOwnContent(node ndncache.Node, s CtxCAPSettings) ownContent {
	o := ownContent{node: node}
	switch s.Own {
	case "reserved":
		o.room = partOf(node.Capacity, s.Reserve)
		o.reserved = map[ndncache.Name]struct{}{}
	case "protected":
		o.protect = s.Protect
	}
	return o
}

// partOf rounds up, but never to more than the whole, which might not fit in an int.
func partOf(capacity int, share float64) int {
	part := math.Ceil(share * float64(capacity))
	if part >= float64(capacity) {
		return capacity
	}
	return int(part)
}

func (o *ownContent) Protect(now ndncache.Time, arrival *ndncache.Arrival) ndncache.Time {
	if !arrival.Own {
		return now
	}
	if needed := cost(&o.node, arrival.Data.Size); needed <= o.room {
		o.room -= needed
		o.reserved[arrival.Data.Name] = struct{}{}
		return ndncache.Never
	}
	return now.Add(o.protect)
}

// release gives back the room of an entry that leaves.
func (o *ownContent) release(e *ndncache.Entry) {
	if _, found := o.reserved[e.Name()]; found {
		delete(o.reserved, e.Name())
		o.room += cost(&o.node, e.Size())
	}
}
