package link

import "github.com/ndnroam/ndnroam/ndncache"

// Neighbours follows a Reach through one run. A node's list is brought up to
// date only when it is asked for, so idle nodes cost nothing.
type Neighbours struct {
	reach *Reach
	nodes []neighbourhood
}

type neighbourhood struct {
	current []Contact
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
	current := h.current[:0]
	nextChange := ndncache.Never
	keepIfUp := func(c Contact) {
		if c.Down > now {
			current = append(current, c)
			nextChange = min(nextChange, c.Down)
		}
	}
	for _, c := range h.current {
		keepIfUp(c)
	}
	for h.begun < len(all) && all[h.begun].Up <= now {
		keepIfUp(all[h.begun])
		h.begun++
	}
	if h.begun < len(all) {
		nextChange = min(nextChange, all[h.begun].Up)
	}
	h.current = current
	h.nextChange = nextChange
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
