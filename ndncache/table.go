package ndncache

import (
	"hash/maphash"
	"iter"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// A Table is a map of limited size, for what a policy remembers about names or
// nodes. When it is full, a new key replaces the one that was put longest ago.
// Its order never depends on hashes, so runs repeat, and once full it does not allocate.
type Table[K comparable, V any] struct {
	limit int
	seed  maphash.Seed
	index slots.Index
	order slots.Queue
	rows  slots.Pool[tableRow[K, V]]
}

type tableRow[K comparable, V any] struct {
	key   K
	value V
}

// NewTable returns an empty table for up to limit keys, and at least one.
func NewTable[K comparable, V any](limit int) *Table[K, V] {
	return &Table[K, V]{limit: max(1, limit), seed: maphash.MakeSeed()}
}

// find returns the key's slot, or None, and its hash.
func (t *Table[K, V]) find(key K) (slot int32, hash uint32) {
	hash = uint32(maphash.Comparable(t.seed, key))
	slot, next := t.index.First(hash)
	for slot != slots.None && t.rows.At(slot).key != key {
		slot, next = t.index.Next(hash, next)
	}
	return slot, hash
}

// Len is the number of keys held.
func (t *Table[K, V]) Len() int { return t.order.Len() }

// Get returns the value for key, or nil. The pointer is valid until the key
// leaves the table.
func (t *Table[K, V]) Get(key K) *V {
	if slot, _ := t.find(key); slot != slots.None {
		return &t.rows.At(slot).value
	}
	return nil
}

// Put makes key the newest and returns its value, which is zero if the key is new.
func (t *Table[K, V]) Put(key K) *V {
	slot, hash := t.find(key)
	if slot != slots.None {
		t.order.Renew(slot)
		return &t.rows.At(slot).value
	}

	if t.Len() == t.limit {
		t.remove(t.order.Oldest())
	}
	slot, row := t.rows.Take()
	row.key = key
	t.index.Add(hash, slot)
	t.order.Push(slot)
	return &row.value
}

// Delete removes key, and reports whether it was there.
func (t *Table[K, V]) Delete(key K) bool {
	slot, _ := t.find(key)
	if slot == slots.None {
		return false
	}
	t.remove(slot)
	return true
}

// Clear removes every key.
func (t *Table[K, V]) Clear() {
	for t.Len() > 0 {
		t.remove(t.order.Oldest())
	}
}

func (t *Table[K, V]) remove(slot int32) {
	row := t.rows.At(slot)
	t.index.Remove(slot)
	t.order.Remove(slot)
	*row = tableRow[K, V]{}
	t.rows.Free(slot)
}

// All yields the keys and values, the oldest first. The loop may delete the
// key that it is at, and must not otherwise change the table's keys.
func (t *Table[K, V]) All() iter.Seq2[K, *V] {
	return func(yield func(K, *V) bool) {
		slot := t.order.Oldest()
		for slot != slots.None {
			row := t.rows.At(slot)
			slot = t.order.Newer(slot) // before the loop can delete the row
			if !yield(row.key, &row.value) {
				return
			}
		}
	}
}
