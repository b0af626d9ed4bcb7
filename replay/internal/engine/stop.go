package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/text"
)

// reasonToStop returns nil while the run may go on.
func (r *run) reasonToStop(ctx context.Context) error {
	if r.fault != nil || ctx.Err() == nil {
		return r.fault
	}
	cause := context.Cause(ctx)
	if !errors.Is(cause, memory.ErrExhausted) {
		return ctx.Err()
	}
	largest := slices.MaxFunc(r.hoards(), func(a, b hoard) int { return cmp.Compare(a.bytes(), b.bytes()) })
	return fmt.Errorf("after %.3g s of the replay, %w; it held %s %s, so %s",
		r.queue.Now.Seconds(), cause, text.Count(largest.count), largest.what, largest.remedy)
}

// A hoard is one kind of thing that a run holds many of.
type hoard struct {
	what, remedy string
	count        int
	// each is rough, and serves only to tell which kind takes most.
	each memory.Bytes
}

func (h hoard) bytes() memory.Bytes { return h.each.Times(float64(h.count)) }

// awaitedSegments also counts the space that the slots of ended requests keep.
func (r *run) awaitedSegments() (count int) {
	for slot := range r.requests.Issued() {
		count += int(r.Catalogue.Contents[r.requests.At(slot).Content].Segments)
	}
	return count
}

func (r *run) hoards() []hoard {
	var entries, pending int
	for i := range r.nodes {
		if f := r.nodes[i].Forwarder; f != nil {
			entries += f.Cache.Stats().Entries
			pending += f.Pending()
		}
	}
	return []hoard{
		{what: "nodes and their policies' tables", remedy: "use fewer nodes or smaller stores", count: len(r.nodes), each: 8000},
		{what: "contents", remedy: "lower their count", count: len(r.Catalogue.Contents), each: 150},
		{what: "entries in stores", remedy: "lower store", count: entries, each: 300},
		{what: "open requests", remedy: "lower rate or lifetime", count: r.requests.Len(), each: 150},
		{what: "segments of open requests", remedy: "lower rate, lifetime or size", count: r.awaitedSegments(), each: 16},
		{what: "pending Interests", remedy: "lower rate, lifetime or hop_limit", count: pending, each: 500},
		{what: "packets on their way", remedy: "lower queue, delay or rate", count: r.packets.Len(), each: 400},
		{what: "timers", remedy: "lower rate, lifetime or delay, or lengthen a period", count: r.queue.Len(), each: 50},
	}
}
