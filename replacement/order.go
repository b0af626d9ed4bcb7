package replacement

import (
	"cmp"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// entries finds an entry by its slot.
type entries []*ndncache.Entry

func (all *entries) put(e *ndncache.Entry) { *all = slots.Put(*all, e.Slot(), e) }

func (all entries) at(slot int32) *ndncache.Entry {
	if slot == slots.None {
		return nil
	}
	return all[slot]
}

// A ranking evicts the entry of the lowest rank and, of those, the one ranked longest ago.
type ranking[K cmp.Ordered] struct {
	heap slots.Heap[K]
	all  entries
}

func (r *ranking[K]) rank(e *ndncache.Entry, key K) {
	r.all.put(e)
	r.heap.Set(e.Slot(), key)
}

func (r *ranking[K]) Remove(e *ndncache.Entry) { r.heap.Remove(e.Slot()) }

func (r *ranking[K]) Victim(ndncache.Time) *ndncache.Entry {
	slot, _ := r.heap.Min()
	return r.all.at(slot)
}
