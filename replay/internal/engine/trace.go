package engine

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Note is one thing that a node did, for a person who debugs a policy.
type Note struct {
	At ndncache.Time
	// Peer is the neighbour concerned, or NoPeer.
	Node, Peer int32
	What, Why  string
	Name       ndncache.Name
}

// NoPeer is the Peer of a Note that concerns no neighbour.
const NoPeer int32 = -1

// note needs the run to have a Trace. Callers check, so that other runs spend nothing on the words.
func (n *node) note(what string, name ndncache.Name, peer int32, why string) {
	n.run.Trace(Note{At: n.run.queue.Now, Node: n.index(), Peer: peer, What: what, Why: why, Name: name})
}

func (n *node) noteInterest(in *interest, verdict forward.Verdict) {
	isForSegment := n.run.Catalogue.Contents[in.Baggage.content].Segments > 0
	switch {
	case in.Hops > 0:
		n.note("interest", in.Name, int32(in.From), verdict.String())
	case isForSegment: // the request is for the object, and has had its note
		n.note("interest", in.Name, NoPeer, verdict.String())
	default:
		n.note("request", in.Name, NoPeer, verdict.String())
	}
}

// noteEnd notes the end of one of the node's requests.
func (n *node) noteEnd(now ndncache.Time, req *request, how ending) {
	name := n.run.Catalogue.NameOfWhole(req.Content)
	if how == expired {
		n.note("expired", name, NoPeer, n.run.failureOf(now, req).String())
		return
	}
	why := fmt.Sprintf("%.3g hops, %v", req.got.meanHops(), now.Sub(req.At))
	if n.run.Catalogue.Contents[req.Content].Site != nil {
		why += fmt.Sprintf(", %v old", req.got.age)
	}
	n.note("satisfied", name, NoPeer, why)
}

func (n *node) noteControl(p *packet, err error) {
	why := fmt.Sprint(len(p.message), " B")
	if err != nil {
		why += ": " + err.Error()
	}
	n.note("control", ndncache.Name{}, int32(p.origin), why)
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

// A witness is an estimator only so as to see the store's events.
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
		w.note("evicted", e.Name, NoPeer, "the evictor's victim; the last to arrive was "+w.arrived.String())
	case ndncache.Inserted, ndncache.Erased, ndncache.Undelivered:
		w.note(e.Kind.String(), e.Name, NoPeer, "")
	default:
	}
}
