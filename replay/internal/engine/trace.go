package engine

import (
	"math/bits"
	"slices"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Note is one thing that a node did, for a person who debugs a policy.
type Note struct {
	At ndncache.Time
	// Peer is the neighbour concerned, or −1.
	Node, Peer int32
	What, Why  string
	Name       ndncache.Name
}

func (n *node) note(what string, name ndncache.Name, peer int32, why string) {
	if n.run.Trace != nil {
		n.run.Trace(Note{n.run.queue.Now, n.index(), peer, what, why, name})
	}
}

// noteInterest follows an Interest in the books.
func (n *node) noteInterest(in *interest, seen fate, verdict forward.Verdict) {
	n.run.follow(in.Baggage.ticket, seen|fateOf[verdict])
	if n.run.Trace != nil && in.Hops == 0 {
		n.note("request", in.Name, -1, verdict.String())
	} else if n.run.Trace != nil {
		n.note("interest", in.Name, int32(in.From), verdict.String())
	}
}

// traced returns a builder whose policy also notes what enters and leaves the store.
func (n *node) traced(build ndncache.Builder) ndncache.Builder {
	if n.run.Trace == nil {
		return build
	}
	return func(told ndncache.Node) (ndncache.Policy, error) {
		policy, err := build(told)
		policy.Estimators = append(slices.Clip(policy.Estimators), &witness{node: n})
		return policy, err
	}
}

type witness struct {
	*node
	arrived ndncache.Name
}

func (w *witness) Estimate(ndncache.Time, ndncache.Name) float64 { return 0 }

func (w *witness) Observe(e ndncache.Event) {
	switch e.Kind {
	case ndncache.Arrived:
		w.arrived = e.Name
	case ndncache.Evicted:
		w.note("evicted", e.Name, -1, "the evictor's victim; the last to arrive was "+w.arrived.String())
	case ndncache.Inserted, ndncache.Erased, ndncache.Undelivered:
		w.note(e.Kind.String(), e.Name, -1, "")
	default:
	}
}

// A Mark is one request of a sample that is the same under every policy.
type Mark struct {
	At        ndncache.Time
	Node      int32
	Satisfied bool
}

const mostMarks = 3000

// mark samples requests by a hash, and halves the share that it keeps whenever it has too many.
func (r *run) mark(m Mark) {
	skipped := func(m Mark) bool {
		return bits.LeadingZeros64((uint64(m.At)+uint64(m.Node))*0x9e3779b97f4a7c15) < r.markBits
	}
	if skipped(m) {
		return
	}
	if r.books.Marks = append(r.books.Marks, m); len(r.books.Marks) > mostMarks {
		r.markBits++
		r.books.Marks = slices.DeleteFunc(r.books.Marks, skipped)
	}
}
