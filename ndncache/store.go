package ndncache

import (
	"hash/maphash"
	"math"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// A store finds entries by name. It knows nothing of capacity or policy.
type store[V any] struct {
	// The seed is secret and differs from run to run, so that nobody can choose
	// names that collide. No result depends on it.
	seed  maphash.Seed
	index slots.Index
	items slots.Pool[item[V]]
	// ordered is built at the first lookup by prefix: a forwarder that never
	// sees one does not pay for it.
	ordered *orderedIndex
}

type item[V any] struct {
	// short is a copy of the name, if it fits. In a large store a hit's time goes
	// in waiting for memory, and the Entry's own name is one more wait away.
	short shortName
	value V
	Entry
}

type shortName struct {
	size  uint8
	bytes [39]byte
}

func (s *store[V]) hash(name Name) uint32 { return uint32(maphash.String(s.seed, name.wire)) }

// find returns the item of exactly this name, or nil.
func (s *store[V]) find(name Name, hash uint32) *item[V] {
	slot, next := s.index.First(hash)
	for slot != slots.None {
		it := s.items.At(slot)
		short := &it.short
		size := len(name.wire)
		if size > len(short.bytes) {
			if it.name == name {
				return it
			}
		} else if int(short.size) == size && string(short.bytes[:size]) == name.wire {
			return it
		}
		slot, next = s.index.Next(hash, next)
	}
	return nil
}

// add files a new entry, which the caller fills in and passes to reorder.
func (s *store[V]) add(name Name, hash uint32) *item[V] {
	slot, it := s.items.Take()
	it.name = name
	it.slot = slot
	it.hash = hash
	s.index.Add(hash, slot)

	it.short.size = uint8(min(len(name.wire), math.MaxUint8))
	copy(it.short.bytes[:], name.wire)
	return it
}

// reorder is called once an entry's freshness is set or changed.
func (s *store[V]) reorder(e *Entry) {
	if s.ordered != nil {
		s.ordered.put(e)
	}
}

func (s *store[V]) remove(e *Entry) {
	if s.ordered != nil {
		s.ordered.remove(e)
	}
	slot := e.slot
	s.index.Remove(slot)

	var noPacket V
	it := s.items.At(slot)
	it.value = noPacket
	it.name = Name{}
	it.flags = 0
	s.items.Free(slot)
}

// firstUnder returns the first entry under prefix, in canonical order, that
// stays fresh until at least the given time.
func (s *store[V]) firstUnder(prefix Name, freshUntil Time) *item[V] {
	if s.ordered == nil {
		s.buildOrdered()
	}
	slot := s.ordered.first(s.ordered.root, prefix, freshUntil)
	if slot == slots.None || !s.items.At(slot).name.HasPrefix(prefix) {
		return nil
	}
	return s.items.At(slot)
}

func (s *store[V]) buildOrdered() {
	s.ordered = &orderedIndex{root: slots.None}
	s.each(func(it *item[V]) bool {
		s.ordered.put(&it.Entry)
		return true
	})
}

// each yields the items that are in use, by slot.
func (s *store[V]) each(yield func(*item[V]) bool) {
	for slot := range s.items.Issued() {
		it := s.items.At(slot)
		if it.flags&held == 0 {
			continue
		}
		if !yield(it) {
			return
		}
	}
}
