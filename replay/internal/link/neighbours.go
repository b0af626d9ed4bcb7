package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Neighbours is the neighbourhood of a disc, and follows a Reach through one run. A node's
// list is brought up to date only when it is asked for, so idle nodes cost nothing.
type Neighbours struct {
	reach *Reach
	nodes []vicinity
}

type vicinity struct {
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
	return &Neighbours{reach: reach, nodes: make([]vicinity, len(reach.starts)-1)}
}

// Of returns the contacts that a node is in. Time must not go back, and the
// result is valid until the next call for that node.
func (n *Neighbours) Of(now ndncache.Time, node int32) []Contact {
	v := &n.nodes[node]
	if now >= v.nextChange {
		v.update(now, n.reach.Of(node))
	}
	return v.current
}

func (v *vicinity) update(now ndncache.Time, all []Contact) {
	before := v.begun
	for v.begun < len(all) && all[v.begun].Up <= now {
		v.begun++
	}
	hasEnded := func(c Contact) bool { return c.Down <= now }
	if v.isCopy || slices.ContainsFunc(all[:v.begun], hasEnded) {
		v.keepThoseUp(now, all[before:v.begun])
	} else {
		v.current = all[:v.begun]
	}

	v.nextChange = ndncache.Never
	if v.begun < len(all) {
		v.nextChange = all[v.begun].Up
	}
	for _, c := range v.current {
		v.nextChange = min(v.nextChange, c.Down)
	}
}

// keepThoseUp leaves in a list of the node's own those that go on, of its current contacts and some new ones.
func (v *vicinity) keepThoseUp(now ndncache.Time, begun []Contact) {
	var kept []Contact
	if v.isCopy {
		kept = v.current[:0]
	}
	keepIfUp := func(c Contact) {
		if c.Down > now {
			kept = append(kept, c)
		}
	}
	for _, c := range v.current {
		keepIfUp(c)
	}
	for _, c := range begun {
		keepIfUp(c)
	}
	v.current = kept
	v.isCopy = true
}

// HasAny reports whether a node is in any contact.
func (n *Neighbours) HasAny(now ndncache.Time, node int32) bool { return len(n.Of(now, node)) > 0 }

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
