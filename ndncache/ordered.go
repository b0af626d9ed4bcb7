package ndncache

import "github.com/ndnroam/ndnroam/internal/slots"

// An orderedIndex is a treap of entries in canonical order, balanced by their
// hashes. Each subtree knows its freshest entry, so a search passes over any
// number of stale ones in O(log n).
type orderedIndex struct {
	nodes []treeNode // by slot
	root  int32
}

type treeNode struct {
	entry       *Entry
	left, right int32
	freshest    Time
}

// put adds an entry, or takes note of its new freshness.
func (o *orderedIndex) put(e *Entry) {
	for int(e.slot) >= len(o.nodes) {
		o.nodes = append(o.nodes, treeNode{})
	}
	before, after := o.split(o.root, e)
	o.nodes[e.slot] = treeNode{entry: e, left: slots.None, right: slots.None, freshest: e.freshUntil}
	upToEntry := o.join(before, e.slot)
	o.root = o.join(upToEntry, after)
}

func (o *orderedIndex) remove(e *Entry) {
	before, after := o.split(o.root, e)
	o.root = o.join(before, after)
}

// split returns the trees of the names before and after e's, without e.
func (o *orderedIndex) split(tree int32, e *Entry) (before, after int32) {
	if tree == slots.None {
		return slots.None, slots.None
	}
	n := &o.nodes[tree]
	switch {
	case tree == e.slot:
		return n.left, n.right
	case n.entry.name.wire < e.name.wire:
		n.right, after = o.split(n.right, e)
		o.summarise(tree)
		return tree, after
	}
	before, n.left = o.split(n.left, e)
	o.summarise(tree)
	return before, tree
}

// join makes one tree of two, all of whose names in before precede those in after.
func (o *orderedIndex) join(before, after int32) int32 {
	if before == slots.None {
		return after
	}
	if after == slots.None {
		return before
	}

	low, high := &o.nodes[before], &o.nodes[after]
	if low.entry.hash > high.entry.hash {
		low.right = o.join(low.right, after)
		o.summarise(before)
		return before
	}
	high.left = o.join(before, high.left)
	o.summarise(after)
	return after
}

// summarise works out the freshest entry of a tree whose children have changed.
func (o *orderedIndex) summarise(tree int32) {
	n := &o.nodes[tree]
	n.freshest = n.entry.freshUntil
	for _, child := range [...]int32{n.left, n.right} {
		if child != slots.None {
			n.freshest = max(n.freshest, o.nodes[child].freshest)
		}
	}
}

// first returns the first entry from the given name on that is fresh enough.
func (o *orderedIndex) first(tree int32, from Name, freshUntil Time) int32 {
	for tree != slots.None && o.nodes[tree].freshest >= freshUntil {
		n := &o.nodes[tree]
		if n.entry.name.wire >= from.wire {
			if found := o.first(n.left, from, freshUntil); found != slots.None {
				return found
			}
			if n.entry.freshUntil >= freshUntil {
				return tree
			}
		}
		tree = n.right
	}
	return slots.None
}
