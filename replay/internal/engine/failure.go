package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Failure is why a request expired.
type Failure uint8

// The failures.
const (
	// ConsumerLeft: the consumer was absent when its time ran out.
	ConsumerLeft Failure = iota
	// NoProducer: all the while, it had not been released, or nobody was in the cell to make a report.
	NoProducer
	// Unfinished: some of an object's segments came, and not all.
	Unfinished
	// DataLost: a copy was found, and did not get back in time.
	DataLost
	// NoNeighbour: nobody was in range when the consumer asked.
	NoNeighbour
	// InterestLost: someone was in range, and nobody received the Interest.
	InterestLost
	// JoinedFailed: it waited on another's Interest, which failed.
	JoinedFailed
	// HopLimit: the Interest was stopped at the hop limit, with no copy found.
	HopLimit
	// NoCopy: no node that the Interest reached had the content.
	NoCopy
	// Failures is the number of them.
	Failures
)

var failureNames = [Failures]string{
	ConsumerLeft: "consumer_left",
	NoProducer:   "no_producer",
	Unfinished:   "unfinished",
	DataLost:     "data_lost",
	NoNeighbour:  "no_neighbour",
	InterestLost: "interest_lost",
	JoinedFailed: "joined_failed",
	HopLimit:     "hop_limit",
	NoCopy:       "no_copy",
}

// String is what results call the failure.
func (f Failure) String() string { return failureNames[f] }

// A fate is the set of things that have happened to a request's Interests.
type fate uint8

const (
	hadNeighbour fate = 1 << iota
	heard
	answered
	aggregated
	overHopLimit
)

// fateOf gives what each verdict adds to a fate.
var fateOf = [...]fate{
	forward.Answered:     answered,
	forward.Forwarded:    0,
	forward.Aggregated:   aggregated,
	forward.Looped:       0,
	forward.OverHopLimit: overHopLimit,
	forward.NoRoute:      0,
	forward.TableFull:    0,
	forward.Offered:      answered,
	forward.Declined:     0,
}

func (f fate) hasAny(of fate) bool { return f&of != 0 }

// failureOf returns the first that applies to a request as it expires.
func (r *run) failureOf(now ndncache.Time, req *request) Failure {
	switch f := req.fate; {
	case !r.Nodes[req.Node].Present(now):
		return ConsumerLeft
	case !r.Catalogue.Contents[req.Content].HasProducer(req.At, now):
		return NoProducer
	case req.got.packets > 0:
		return Unfinished
	case f.hasAny(answered):
		return DataLost
	case !f.hasAny(hadNeighbour | heard):
		return NoNeighbour
	case f.hasAny(aggregated):
		return JoinedFailed
	case !f.hasAny(heard):
		return InterestLost
	case f.hasAny(overHopLimit):
		return HopLimit
	}
	return NoCopy
}

// follow adds to the fate of a request, if it is still open.
func (r *run) follow(t ticket, seen fate) {
	if req := r.requestOf(t); req != nil {
		req.fate |= seen
	}
}

// followInterest takes the verdict of the node's forwarder on an Interest.
func (n *node) followInterest(in *interest, seen fate, verdict forward.Verdict) {
	n.run.follow(in.Baggage.ticket, seen|fateOf[verdict])
	if n.run.Trace != nil {
		n.noteInterest(in, verdict)
	}
}
