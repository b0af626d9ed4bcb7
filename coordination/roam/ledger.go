package roam

import (
	"math"
	"math/bits"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// An id stands for a name in the ledger and in digests. Its top bit is set, so that it is never 0.
type id uint32

func idOf(fingerprint uint64) id { return id(fingerprint) | 1<<31 }

// The counts that are kept of each name.
const (
	ownRecent = iota
	ownLasting
	othersRecent
	othersLasting
	// held counts the neighbours' digests that list the name.
	held
	kinds

	// requestKinds is the number of those before held, which count requests.
	requestKinds = held
)

var (
	// Each kind of count fades to 1/e over so many additions of that kind.
	memories = [kinds]float32{ownRecent: 40, ownLasting: 1500, othersRecent: 400, othersLasting: 15000, held: 6}
	// Each share is taken as if so many additions had been of other names, which damps the first few.
	doubts = [kinds]float32{ownRecent: 1, ownLasting: 1, othersRecent: 50, othersLasting: 50, held: 1}
)

// A record is what is known of one name.
type record struct {
	id     id
	counts [kinds]float32
}

// A name may take any of so many records of one set.
const ways = 4

// A ledger holds fading counts of a bounded number of names. Rather than fade
// every count, it makes each addition weigh a little more than the last.
type ledger struct {
	sets    slots.Sparse[[ways]record] // their number is a power of two
	weight  [kinds]float32             // of the latest addition
	total   [kinds]float32             // of all additions
	unit    [kinds]float32             // turns a count into its share of the total
	unknown record                     // stays empty
}

// newLedger has room for eight names a slot, from 512 to two million.
func newLedger(storeSlots int) ledger {
	const (
		namesPerSlot = 8
		fewestSlots  = 64
		mostSlots    = 1 << 18
	)
	names := min(max(storeSlots, fewestSlots), mostSlots) * namesPerSlot
	sets := 1 << bits.Len(uint(names/ways-1)) // rounded up
	return ledger{
		sets:   slots.NewSparse[[ways]record](sets),
		weight: [kinds]float32{1, 1, 1, 1, 1},
	}
}

// setOf returns the number of the set that a name belongs in.
func (l *ledger) setOf(name id) uint32 { return uint32(name) & uint32(l.sets.Len()-1) }

// find returns a name's record, which is empty if the name is not known.
func (l *ledger) find(name id) *record {
	set := l.sets.Peek(l.setOf(name))
	if set == nil {
		return &l.unknown
	}
	for i := range set {
		if set[i].id == name {
			return &set[i]
		}
	}
	return &l.unknown
}

// enter returns a name's record. A new one replaces the least asked for of its set.
func (l *ledger) enter(name id) *record {
	const ownBias = 4 // the node's own requests count for more
	if r := l.find(name); r != &l.unknown {
		return r
	}

	perOwn := ownBias / l.weight[ownLasting]
	perRecent := 1 / l.weight[othersRecent]
	perLasting := 1 / l.weight[othersLasting]

	set := l.sets.At(l.setOf(name))
	weakest := &set[0]
	least := float32(math.MaxFloat32)
	for i := range set {
		counts := &set[i].counts
		asked := perOwn*counts[ownLasting] + perRecent*counts[othersRecent] + perLasting*counts[othersLasting]
		if asked < least {
			weakest = &set[i]
			least = asked
		}
	}
	*weakest = record{id: name}
	return weakest
}

// heaviest is the weight at which counts are scaled down, before they overflow.
const heaviest = 1e30

// age begins one more addition of a kind, which any number of names may then be part of.
func (l *ledger) age(kind int) {
	l.weight[kind] += l.weight[kind] / memories[kind]
	if l.weight[kind] > heaviest {
		l.scaleDown(kind)
	}
	l.total[kind] += l.weight[kind]
	l.unit[kind] = 1 / (l.total[kind] + doubts[kind]*l.weight[kind])
}

// scaleDown leaves every share as it is.
func (l *ledger) scaleDown(kind int) {
	for set := range l.sets.Values() {
		for i := range set {
			set[i].counts[kind] /= heaviest
		}
	}
	l.weight[kind] /= heaviest
	l.total[kind] /= heaviest
}

// mark makes a name part of the latest addition.
func (l *ledger) mark(r *record, kind int) {
	if r != &l.unknown {
		r.counts[kind] += l.weight[kind]
	}
}

func (l *ledger) share(r *record, kind int) float32 { return r.counts[kind] * l.unit[kind] }
