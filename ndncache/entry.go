package ndncache

import "time"

// An Entry describes one stored packet. A pointer to it is valid until the
// entry is removed, after which the store reuses it.
type Entry struct {
	slot       int32
	flags      entryFlags
	freshUntil Time
	name       Name
	hash       uint32
	size       int32
	arrived    Time
	freshness  time.Duration
	segments   int32
}

type entryFlags uint8

const (
	held entryFlags = 1 << iota // the slot is in use
	own
	unsolicited
	pinned
)

// Name is the name of the Data.
func (e *Entry) Name() Name { return e.name }

// Size is the packet's length in bytes.
func (e *Entry) Size() int { return int(e.size) }

// Segments is the number that the Data's object has, or 0 if the Data does not say.
func (e *Entry) Segments() int { return int(e.segments) }

// Slot is a small number that no other entry in the store has. Slots start at
// 0 and are reused, so they can index a policy's own slice; see [PerEntry].
func (e *Entry) Slot() int32 { return e.slot }

// Arrived is when the Data last arrived.
func (e *Entry) Arrived() Time { return e.arrived }

// Freshness is the Data's FreshnessPeriod.
func (e *Entry) Freshness() time.Duration { return e.freshness }

// FreshUntil is the first instant at which the entry is stale.
func (e *Entry) FreshUntil() Time { return e.freshUntil }

// Own reports whether this node published the Data.
func (e *Entry) Own() bool { return e.flags&own != 0 }

// Unsolicited reports whether the Data has only ever been overheard.
func (e *Entry) Unsolicited() bool { return e.flags&unsolicited != 0 }

// Pinned reports whether the entry is out of the evictor's reach.
func (e *Entry) Pinned() bool { return e.flags&pinned != 0 }

// evictable reports whether the entry is in the store and not pinned.
func (e *Entry) evictable() bool { return e.flags&(held|pinned) == held }

// PerEntry holds a policy's own value for each entry of one store. It grows
// with the store and no further. The zero PerEntry is ready to use.
type PerEntry[T any] struct {
	values []T
}

// At returns the value for e, which is valid until the next call. A new entry
// finds the value of the last one in its slot, so set it when the entry is added.
func (p *PerEntry[T]) At(e *Entry) *T {
	if missing := int(e.slot) + 1 - len(p.values); missing > 0 {
		p.values = append(p.values, make([]T, missing)...)
	}
	return &p.values[e.slot]
}
