package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// A Contact is one node's view of a time in range of another.
type Contact struct {
	Up, Down ndncache.Time
	Peer     int32
}

// Reach lists the contacts of each node on one radio, by their start. All the
// runs of a replay share it.
type Reach struct {
	// Those of node n are contacts[starts[n]:starts[n+1]].
	starts   []int
	contacts []Contact
}

// NewReach indexes contacts, which are in order of Up and number the nodes as
// the replay does. One that lasts to the end lasts for ever, so that the
// requests still open then are not cut off.
func NewReach(nodes int, contacts []geo.Contact, end geo.Seconds) *Reach {
	// A counting sort by node keeps the order of time.
	starts := make([]int, nodes+1)
	for _, c := range contacts {
		starts[c.A+1]++
		starts[c.B+1]++
	}
	for node := range nodes {
		starts[node+1] += starts[node]
	}

	sorted := make([]Contact, 2*len(contacts))
	next := slices.Clone(starts)
	for _, c := range contacts {
		up, down := event.TimeAt(c.Up), event.EndAt(c.Down, end)
		sorted[next[c.A]] = Contact{Up: up, Down: down, Peer: c.B}
		sorted[next[c.B]] = Contact{Up: up, Down: down, Peer: c.A}
		next[c.A]++
		next[c.B]++
	}
	return &Reach{starts: starts, contacts: sorted}
}

// Of returns all the contacts of a node.
func (r *Reach) Of(node int32) []Contact { return r.contacts[r.starts[node]:r.starts[node+1]] }
