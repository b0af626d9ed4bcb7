package link

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Contact is one node's view of a time in range of another.
type Contact struct {
	Up, Down ndncache.Time
	Peer     int32
}

// Reach lists the contacts of each node on one radio, by their start. All the
// runs of a replay share it.
type Reach struct {
	starts   []int
	contacts []Contact
}

// NewReach indexes contacts, which are in order of Up and number the nodes as
// the replay does. One that lasts to the end lasts for ever, so that the
// requests still open then are not cut off.
func NewReach(nodes int, contacts []geo.Contact, end geo.Seconds) *Reach {
	r := &Reach{make([]int, nodes+2), make([]Contact, 2*len(contacts))}
	for _, c := range contacts {
		r.starts[c.A+2]++
		r.starts[c.B+2]++
	}
	for i := 1; i < len(r.starts); i++ {
		r.starts[i] += r.starts[i-1]
	}
	for _, c := range contacts {
		up, down := At(c.Up), Until(c.Down, end)
		r.contacts[r.starts[c.A+1]] = Contact{up, down, c.B}
		r.contacts[r.starts[c.B+1]] = Contact{up, down, c.A}
		r.starts[c.A+1]++
		r.starts[c.B+1]++
	}
	return r
}

// At converts seconds from the start of a replay.
func At(t geo.Seconds) ndncache.Time { return ndncache.Time(math.Round(float64(t) * 1e9)) }

// Until is At for the end of something, which never comes if it is the end of the replay.
func Until(t, end geo.Seconds) ndncache.Time {
	if t >= end-1e-6 {
		return ndncache.Never
	}
	return At(t)
}

// Of returns all the contacts of a node.
func (r *Reach) Of(node int32) []Contact { return r.contacts[r.starts[node]:r.starts[node+1]] }

// Len is the number of contacts.
func (r *Reach) Len() int { return len(r.contacts) / 2 }

// Neighbours follows a Reach through one run. A node's list is brought up to
// date only when it is asked for, so idle nodes cost nothing.
type Neighbours struct {
	reach *Reach
	nodes []neighbourhood
}

type neighbourhood struct {
	current []Contact
	begun   int
	changes ndncache.Time
}

// NewNeighbours starts at time 0.
func NewNeighbours(reach *Reach) *Neighbours {
	return &Neighbours{reach, make([]neighbourhood, len(reach.starts)-2)}
}

// Of returns the contacts that a node is in. Time must not go back, and the
// result is valid until the next call for that node.
func (n *Neighbours) Of(now ndncache.Time, node int32) []Contact {
	h := &n.nodes[node]
	if now >= h.changes {
		h.update(now, n.reach.Of(node))
	}
	return h.current
}

func (h *neighbourhood) update(now ndncache.Time, all []Contact) {
	current := h.current[:0]
	h.changes = ndncache.Never
	keep := func(c Contact) {
		if c.Down > now {
			current, h.changes = append(current, c), min(h.changes, c.Down)
		}
	}
	for _, c := range h.current {
		keep(c)
	}
	for ; h.begun < len(all) && all[h.begun].Up <= now; h.begun++ {
		keep(all[h.begun])
	}
	if h.current = current; h.begun < len(all) {
		h.changes = min(h.changes, all[h.begun].Up)
	}
}

// Met counts the contacts of a node that have begun.
func (n *Neighbours) Met(now ndncache.Time, node int32) int {
	n.Of(now, node)
	return n.nodes[node].begun
}

// Linked reports whether two nodes have been in range from one time until now.
func (n *Neighbours) Linked(since, now ndncache.Time, a, b int32) bool {
	for _, c := range n.Of(now, a) {
		if c.Peer == b {
			return c.Up <= since
		}
	}
	return false
}
