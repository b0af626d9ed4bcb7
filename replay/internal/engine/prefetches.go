package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Prefetches sum up the payload that policies fetched unasked. A copy is
// used once it answers a request at the node that fetched it, that node's own or another's.
type Prefetches struct{ Bytes, Used int64 }

// An unusedCopy marks an entry that was prefetched, and has answered no request yet.
type unusedCopy struct {
	content int32
	isSet   bool
}

// Fetch asks a neighbour for Data on behalf of the node's policy.
func (n *node) Fetch(from ndncache.NodeID, name ndncache.Name) {
	r := n.run
	content, exists := r.ContentOf()[name]
	face, inReach := n.faceTo(r.queue.Now, int32(from))
	if !exists || !inReach {
		return
	}
	if n.prefetched == nil {
		n.prefetched = new(ndncache.PerEntry[unusedCopy])
	}
	r.scratch.prefetch = interest{
		Interest: ndncache.Interest{Name: r.Catalogue.Contents[content].Name},
		Baggage:  baggage{ticket: noRequest, content: content},
	}
	n.Forwarder.Fetch(r.queue.Now, face, &r.scratch.prefetch)
}

// followAnswer notes whom a node that has prefetched is sending Data to.
func (n *node) followAnswer(to forward.Face, data *ndncache.Data, content int32, b baggage) {
	r := n.run
	switch {
	case b.ticket == noRequest:
		r.arrival.wasPrefetched = r.arrival.wasPrefetched || to.Kind == forward.App
	case data.Hops > 0:
		r.arrival.wasRequested = true
	default:
		n.useCopy(data, content)
	}
}

func (n *node) useCopy(data *ndncache.Data, content int32) {
	entry := n.Cache.Peek(data.Name)
	if entry == nil {
		return
	}
	mark := n.prefetched.At(entry)
	if *mark == (unusedCopy{content: content, isSet: true}) {
		*mark = unusedCopy{}
		n.run.books.Prefetches.Used += int64(data.Size)
	}
}

// bookPrefetch follows the forwarder's handling of any Data, since an entry may take the slot of a marked one.
func (n *node) bookPrefetch(now ndncache.Time, p *packet, outcome ndncache.Outcome) {
	r := n.run
	counts := r.arrival.wasPrefetched && now >= r.Warmup
	if counts {
		r.books.Prefetches.Bytes += int64(p.data.Size)
	}
	if counts && r.arrival.wasRequested {
		r.books.Prefetches.Used += int64(p.data.Size)
	}
	if outcome == ndncache.Stored {
		entry := n.Cache.Peek(p.data.Name)
		*n.prefetched.At(entry) = unusedCopy{content: p.ref.content, isSet: counts && !r.arrival.wasRequested}
	}
}
