package slots

import "cmp"

// A Heap keeps slots by key, the least first. Among equal keys the one set
// longest ago comes first. The zero Heap is empty.
type Heap[K cmp.Ordered] struct {
	items []keyed[K]
	place []int32 // by slot: position in items + 1, or 0
	sets  uint64
}

type keyed[K cmp.Ordered] struct {
	key   K
	order uint64 // the heap's count of sets when this key was set
	slot  int32
}

func (a *keyed[K]) before(b *keyed[K]) bool {
	return a.key < b.key || (a.key == b.key && a.order < b.order)
}

// Len is the number of slots in the heap.
func (h *Heap[K]) Len() int { return len(h.items) }

// Has reports whether slot is in the heap.
func (h *Heap[K]) Has(slot int32) bool {
	return int(slot) < len(h.place) && h.place[slot] != 0
}

// Key returns the key of a slot that is in the heap.
func (h *Heap[K]) Key(slot int32) K { return h.items[h.place[slot]-1].key }

// Min returns the first slot and its key, or None.
func (h *Heap[K]) Min() (slot int32, key K) {
	if len(h.items) == 0 {
		return None, key
	}
	return h.items[0].slot, h.items[0].key
}

// At returns the slot at a place in the heap, from 0 to Len.
// Its key is no less than that at half the place.
func (h *Heap[K]) At(place int) int32 { return h.items[place].slot }

// Set adds slot, or changes its key.
func (h *Heap[K]) Set(slot int32, key K) {
	for int(slot) >= len(h.place) {
		h.place = append(h.place, 0)
	}
	h.sets++
	item := keyed[K]{key: key, order: h.sets, slot: slot}

	position := int(h.place[slot]) - 1
	if position < 0 {
		position = len(h.items)
		h.items = append(h.items, item)
	}
	h.settle(position, item)
}

// Remove takes slot out, if it is in the heap.
func (h *Heap[K]) Remove(slot int32) {
	if !h.Has(slot) {
		return
	}
	hole := int(h.place[slot]) - 1
	last := len(h.items) - 1
	moved := h.items[last]

	h.items = h.items[:last]
	h.place[slot] = 0
	if hole < last {
		h.settle(hole, moved)
	}
}

// settle puts item where it belongs, starting from a free position.
func (h *Heap[K]) settle(hole int, item keyed[K]) {
	items := h.items
	fillHoleFrom := func(position int) {
		items[hole] = items[position]
		h.place[items[hole].slot] = int32(hole) + 1
		hole = position
	}

	// Sift up.
	for hole > 0 {
		parent := (hole - 1) / 2
		if !item.before(&items[parent]) {
			break
		}
		fillHoleFrom(parent)
	}

	// Sift down.
	for child := 2*hole + 1; child < len(items); child = 2*hole + 1 {
		if child+1 < len(items) && items[child+1].before(&items[child]) {
			child++
		}
		if !items[child].before(&item) {
			break
		}
		fillHoleFrom(child)
	}

	items[hole] = item
	h.place[item.slot] = int32(hole) + 1
}
