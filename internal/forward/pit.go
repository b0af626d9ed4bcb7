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

	// What was last sent upstream stands for new requests until suppressUntil.
	suppressUntil ndncache.Time
	upstream      Face
	routed        bool // it went by a learned route
	hadChoice     bool // there was more than one way to send it

	deferred deferredFlood[B]
}

// An inRecord is one downstream that waits for Data.
type inRecord[B comparable] struct {
	face    Face
	nonce   uint32
	until   ndncache.Time
	baggage B
}

// hasDuplicateNonce reports whether the nonce has been here by another way. On
// a wire, the same nonce from the same face is a retransmission.
func (e *pitEntry[B]) hasDuplicateNonce(from Face, nonce uint32) bool {
	for i := range e.inRecords {
		record := &e.inRecords[i]
		if record.nonce != nonce {
			continue
		}
		if record.face != from || from.isRadio() {
			return true
		}
	}
	return false
}

func (e *pitEntry[B]) hasNonce(nonce uint32) bool {
	return slices.ContainsFunc(e.inRecords, func(record inRecord[B]) bool {
		return record.nonce == nonce
	})
}

func (e *pitEntry[B]) isAwaitedOn(now ndncache.Time, face Face) bool {
	return slices.ContainsFunc(e.inRecords, func(record inRecord[B]) bool {
		return record.face == face && record.until >= now
	})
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

func (t *pit[B]) open(hash uint32, in *ndncache.Interest) *pitEntry[B] {
	slot, entry := t.entries.Take()
	entry.slot = slot
	entry.asked = *in
	entry.inRecords = entry.inRecords[:0]
	entry.until = math.MinInt64
	entry.suppressUntil = math.MinInt64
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

// addInRecord notes who waits, in place of any earlier record of theirs, and
// reports whether there was one. It drops the records that have run out.
func (t *pit[B]) addInRecord(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) (isRetransmission bool) {
	until := now.Add(in.Lifetime)
	if until > entry.until {
		entry.until = until
		t.expiries.Set(entry.slot, until)
	}
	outranksAsked := in.Hops < entry.asked.Hops || entry.asked.Prefetch
	if outranksAsked && !in.Prefetch {
		entry.asked = in.Interest
	}

	kept := entry.inRecords[:0]
	for _, record := range entry.inRecords {
		// The application may have several requests open for one name.
		sameAsker := record.face == from && (from.Kind != App || record.baggage == in.Baggage)
		if sameAsker {
			isRetransmission = true
			until = max(until, record.until)
		} else if record.until >= now {
			kept = append(kept, record)
		}
	}
	kept = append(kept, inRecord[B]{face: from, nonce: in.Nonce, until: until, baggage: in.Baggage})
	entry.inRecords = kept
	return isRetransmission
}
