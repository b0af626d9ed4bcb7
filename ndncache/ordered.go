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
	o.nodes[e.slot] = treeNode{e, slots.None, slots.None, e.freshUntil}
	o.root = o.join(o.join(before, e.slot), after)
}

func (o *orderedIndex) remove(e *Entry) { o.root = o.join(o.split(o.root, e)) }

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
		return o.summarise(tree), after
	}
	before, n.left = o.split(n.left, e)
	return before, o.summarise(tree)
}

func (o *orderedIndex) join(before, after int32) int32 {
	if before == slots.None || after == slots.None {
		return max(before, after)
	}
	b, a := &o.nodes[before], &o.nodes[after]
	if b.entry.hash > a.entry.hash {
		b.right = o.join(b.right, after)
		return o.summarise(before)
	}
	a.left = o.join(before, a.left)
	return o.summarise(after)
}

func (o *orderedIndex) summarise(tree int32) int32 {
	n := &o.nodes[tree]
	n.freshest = n.entry.freshUntil
	for _, child := range [...]int32{n.left, n.right} {
		if child != slots.None {
			n.freshest = max(n.freshest, o.nodes[child].freshest)
		}
	}
	return tree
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
