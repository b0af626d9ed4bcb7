package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Neighbours follows a Reach through one run. A node's list is brought up to
// date only when it is asked for, so idle nodes cost nothing.
type Neighbours struct {
	reach *Reach
	nodes []neighbourhood
}

type neighbourhood struct {
	// current is the start of the node's list in the Reach until a contact ends, and then a copy.
	// So a crowd that stands still takes no memory in a run.
	current []Contact
	isCopy  bool
	// begun counts the node's contacts that have begun.
	begun      int
	nextChange ndncache.Time
}

// NewNeighbours starts at time 0.
func NewNeighbours(reach *Reach) *Neighbours {
	return &Neighbours{reach: reach, nodes: make([]neighbourhood, len(reach.starts)-1)}
}

func (n *Neighbours) nodeCount() int { return len(n.nodes) }

// Of returns the contacts that a node is in. Time must not go back, and the
// result is valid until the next call for that node.
func (n *Neighbours) Of(now ndncache.Time, node int32) []Contact {
	h := &n.nodes[node]
	if now >= h.nextChange {
		h.update(now, n.reach.Of(node))
	}
	return h.current
}

func (h *neighbourhood) update(now ndncache.Time, all []Contact) {
	before := h.begun
	for h.begun < len(all) && all[h.begun].Up <= now {
		h.begun++
	}
	hasEnded := func(c Contact) bool { return c.Down <= now }
	if h.isCopy || slices.ContainsFunc(all[:h.begun], hasEnded) {
		h.keepThoseUp(now, all[before:h.begun])
	} else {
		h.current = all[:h.begun]
	}

	h.nextChange = ndncache.Never
	if h.begun < len(all) {
		h.nextChange = all[h.begun].Up
	}
	for _, c := range h.current {
		h.nextChange = min(h.nextChange, c.Down)
	}
}

// keepThoseUp leaves in a list of the node's own those that go on, of its current contacts and some new ones.
func (h *neighbourhood) keepThoseUp(now ndncache.Time, begun []Contact) {
	var kept []Contact
	if h.isCopy {
		kept = h.current[:0]
	}
	keepIfUp := func(c Contact) {
		if c.Down > now {
			kept = append(kept, c)
		}
	}
	for _, c := range h.current {
		keepIfUp(c)
	}
	for _, c := range begun {
		keepIfUp(c)
	}
	h.current = kept
	h.isCopy = true
}

// Met counts the contacts of a node that have begun.
func (n *Neighbours) Met(now ndncache.Time, node int32) int {
	n.Of(now, node) // brings the count up to date
	return n.nodes[node].begun
}

// Linked reports whether two nodes are in range.
func (n *Neighbours) Linked(now ndncache.Time, a, b int32) bool {
	for _, c := range n.Of(now, a) {
		if c.Peer == b {
			return true
		}
	}
	return false
}
