package forward

import (
	"hash/maphash"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A pitEntry is one pending Interest, and everyone who waits for it.
type pitEntry[B comparable] struct {
	slot int32
	// asked is, of the Interests that came, the one with the fewest hops.
	asked     ndncache.Interest
	inRecords []inRecord[B]
	until     ndncache.Time

	sent outRecord
	// upstream is the face that it went by, unless it was flooded.
	upstream  Face
	routed    bool // it went by a learned route
	hadChoice bool // there was more than one way to send it

	deferred deferredFlood[B]
}

// A pit is the pending Interest table. Interests share an entry if their name,
// CanBePrefix and MustBeFresh are the same.
type pit[B comparable] struct {
	seed     maphash.Seed
	index    slots.Index
	entries  slots.Pool[pitEntry[B]]
	expiries slots.Heap[ndncache.Time]
	// Counting the entries that have CanBePrefix, and those that name a digest,
	// lets Data skip the searches that nothing calls for.
	prefixes, digests int
}

func (t *pit[B]) hash(name ndncache.Name) uint32 {
	return uint32(maphash.String(t.seed, name.Wire()))
}

// lookUp returns the entry of an Interest, or nil.
func (t *pit[B]) lookUp(in *ndncache.Interest) *pitEntry[B] {
	return t.find(t.hash(in.Name), in)
}

// find is lookUp for a caller that needs the hash again.
func (t *pit[B]) find(hash uint32, in *ndncache.Interest) *pitEntry[B] {
	for slot, next := t.index.First(hash); slot != slots.None; slot, next = t.index.Next(hash, next) {
		entry := t.entries.At(slot)
		asked := &entry.asked
		if asked.Name == in.Name && asked.CanBePrefix == in.CanBePrefix && asked.MustBeFresh == in.MustBeFresh {
			return entry
		}
	}
	return nil
}

// A filter says which of the entries of a name are wanted.
type filter uint8

const (
	everyEntry filter = iota
	onlyCanBePrefix
)

// appendNamed appends the entries of a name in the order of their slots, which no hash affects.
func (t *pit[B]) appendNamed(to []*pitEntry[B], name ndncache.Name, wanted filter) []*pitEntry[B] {
	first := len(to)
	hash := t.hash(name)
	for slot, next := t.index.First(hash); slot != slots.None; slot, next = t.index.Next(hash, next) {
		entry := t.entries.At(slot)
		isWanted := wanted == everyEntry || entry.asked.CanBePrefix
		if isWanted && entry.asked.Name == name {
			to = append(to, entry)
		}
	}
	if found := to[first:]; len(found) > 1 {
		slices.SortFunc(found, func(a, b *pitEntry[B]) int { return int(a.slot - b.slot) })
	}
	return to
}

// all returns the entries in a slice of its own, so that the caller may close them.
func (t *pit[B]) all() []*pitEntry[B] {
	entries := make([]*pitEntry[B], t.expiries.Len())
	for place := range entries {
		entries[place] = t.entries.At(t.expiries.At(place))
	}
	return entries
}

func (t *pit[B]) open(hash uint32, in *ndncache.Interest) *pitEntry[B] {
	slot, entry := t.entries.Take()
	entry.slot = slot
	entry.asked = *in
	entry.inRecords = entry.inRecords[:0]
	entry.until = math.MinInt64
	entry.sent = outRecord{suppressUntil: math.MinInt64, links: entry.sent.links[:0]}
	entry.upstream = noFace
	entry.routed = false
	entry.hadChoice = false

	t.index.Add(hash, slot)
	t.tally(entry, +1)
	return entry
}

func (t *pit[B]) close(entry *pitEntry[B]) {
	entry.deferred.faces = 0
	t.tally(entry, -1)
	t.expiries.Remove(entry.slot)
	t.index.Remove(entry.slot)
	t.entries.Free(entry.slot)
}

func (t *pit[B]) tally(entry *pitEntry[B], change int) {
	if entry.asked.CanBePrefix {
		t.prefixes += change
	}
	if _, _, hasDigest := entry.asked.Name.CutDigest(); hasDigest {
		t.digests += change
	}
}
