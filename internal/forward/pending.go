package forward

import (
	"hash/maphash"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// An entry is one pending Interest, and everyone who waits for it.
type entry[B comparable] struct {
	slot int32
	// asked is, of the Interests that came, the one with the fewest hops.
	asked       ndncache.Interest
	downstreams []downstream[B]
	until       ndncache.Time

	// What was last sent upstream stands for new requests until coversUntil.
	coversUntil ndncache.Time
	upstream    Face
	routed      bool // it went by a learned route
	hadChoice   bool // there was more than one way to send it

	// The Interest that waits to be flooded, on the faces whose bits are set.
	waiting   Interest[B]
	waitingOn uint32
	overheard int
	serial    uint32 // tells its tickets from those of earlier waits
}

type downstream[B comparable] struct {
	face    Face
	nonce   uint32
	until   ndncache.Time
	baggage B
}

// loops reports whether the nonce has been here by another way. On a wire, the
// same nonce from the same face is a retransmission.
func (e *entry[B]) loops(from Face, nonce uint32) bool {
	for i := range e.downstreams {
		if d := &e.downstreams[i]; d.nonce == nonce && (d.face != from || from.isRadio()) {
			return true
		}
	}
	return false
}

type pendingTable[B comparable] struct {
	seed     maphash.Seed
	index    slots.Index
	entries  slots.Pool[entry[B]]
	expiries slots.Heap[ndncache.Time]
	// Counting these lets Data skip the searches that nothing calls for.
	prefixes, digests int
}

func (t *pendingTable[B]) hash(name ndncache.Name) uint32 {
	return uint32(maphash.String(t.seed, name.Wire()))
}

func (t *pendingTable[B]) find(hash uint32, in *ndncache.Interest) *entry[B] {
	for slot, next := t.index.Next(hash, hash); slot != slots.None; slot, next = t.index.Next(hash, next) {
		if e := t.entries.At(slot); e.asked.Name == in.Name && e.asked.CanBePrefix == in.CanBePrefix && e.asked.MustBeFresh == in.MustBeFresh {
			return e
		}
	}
	return nil
}

// appendNamed appends the entries of a name in the order of their slots, which no hash affects.
func (t *pendingTable[B]) appendNamed(to []*entry[B], name ndncache.Name, onlyPrefixes bool) []*entry[B] {
	first, hash := len(to), t.hash(name)
	for slot, next := t.index.Next(hash, hash); slot != slots.None; slot, next = t.index.Next(hash, next) {
		if e := t.entries.At(slot); e.asked.Name == name && (e.asked.CanBePrefix || !onlyPrefixes) {
			to = append(to, e)
		}
	}
	if len(to) > first+1 {
		slices.SortFunc(to[first:], func(a, b *entry[B]) int { return int(a.slot - b.slot) })
	}
	return to
}

func (t *pendingTable[B]) open(hash uint32, in *ndncache.Interest) *entry[B] {
	slot, e := t.entries.Take()
	e.slot, e.asked, e.downstreams = slot, *in, e.downstreams[:0]
	e.until, e.coversUntil, e.routed, e.hadChoice = math.MinInt64, math.MinInt64, false, false
	t.index.Add(hash, slot)
	t.tally(e, 1)
	return e
}

func (t *pendingTable[B]) close(e *entry[B]) {
	e.waitingOn = 0
	t.tally(e, -1)
	t.expiries.Remove(e.slot)
	t.index.Remove(e.slot)
	t.entries.Free(e.slot)
}

func (t *pendingTable[B]) tally(e *entry[B], change int) {
	if e.asked.CanBePrefix {
		t.prefixes += change
	}
	if _, _, found := e.asked.Name.CutDigest(); found {
		t.digests += change
	}
}

// record notes who waits, and reports whether they had asked before.
func (t *pendingTable[B]) record(now ndncache.Time, e *entry[B], from Face, in *Interest[B]) (retry bool) {
	next := downstream[B]{from, in.Nonce, now.Add(in.Lifetime), in.Baggage}
	if next.until > e.until {
		e.until = next.until
		t.expiries.Set(e.slot, e.until)
	}
	if !in.Prefetch && (in.Hops < e.asked.Hops || e.asked.Prefetch) {
		e.asked = in.Interest
	}
	live := e.downstreams[:0]
	for _, d := range e.downstreams {
		// The application may have several requests open for one name.
		if d.face == from && (from.Kind != App || d.baggage == in.Baggage) {
			retry, next.until = true, max(next.until, d.until)
		} else if d.until >= now {
			live = append(live, d)
		}
	}
	live = append(live, next)
	e.downstreams = live
	return retry
}

// recentNonces catches the copies of a flood that come after its entry has
// gone, or that found none because the node answered.
type recentNonces [64]struct {
	name  ndncache.Name
	nonce uint32
}

// repeats notes a nonce, and reports whether it had been noted.
func (r *recentNonces) repeats(name ndncache.Name, nonce uint32) bool {
	place := &r[nonce%uint32(len(r))]
	if place.nonce == nonce && place.name == name {
		return true
	}
	place.name, place.nonce = name, nonce
	return false
}
