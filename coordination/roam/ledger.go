package roam

import (
	"math"
	"math/bits"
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
)

var (
	// Each kind of count fades to 1/e over so many additions of that kind.
	memories = [kinds]float32{40, 1500, 400, 15000, 6}
	// Each share is taken as if so many additions had been of other names, which damps the first few.
	doubts = [kinds]float32{1, 1, 50, 50, 1}
)

// A record is what is known of one name.
type record struct {
	id     id
	counts [kinds]float32
}

const ways = 4

// A ledger holds fading counts of a bounded number of names. Rather than fade
// every count, it makes each addition weigh a little more than the last.
type ledger struct {
	sets [][ways]record // made at first use
	size int
	// unit turns a count into its share of the total.
	weight, total, unit [kinds]float32
	unknown             record
}

// newLedger has room for eight names a slot, from 512 to two million.
func newLedger(slots int) ledger {
	return ledger{size: 1 << bits.Len(uint(min(max(slots, 64), 1<<18)*8/ways-1)), weight: [kinds]float32{1, 1, 1, 1, 1}}
}

func (l *ledger) set(name id) *[ways]record {
	if l.sets == nil {
		l.sets = make([][ways]record, l.size)
	}
	return &l.sets[int(name&math.MaxInt32)&(l.size-1)]
}

// find returns a name's record, which is empty if the name is not known.
func (l *ledger) find(name id) *record {
	set := l.set(name)
	for i := range set {
		if set[i].id == name {
			return &set[i]
		}
	}
	return &l.unknown
}

// enter returns a name's record. A new one replaces the least asked for of its set.
func (l *ledger) enter(name id) *record {
	if r := l.find(name); r != &l.unknown {
		return r
	}
	set := l.set(name)
	weakest, least := &set[0], float32(math.MaxFloat32)
	own, recent, lasting := 4/l.weight[ownLasting], 1/l.weight[othersRecent], 1/l.weight[othersLasting]
	for i := range set {
		if c := &set[i].counts; own*c[ownLasting]+recent*c[othersRecent]+lasting*c[othersLasting] < least {
			weakest, least = &set[i], own*c[ownLasting]+recent*c[othersRecent]+lasting*c[othersLasting]
		}
	}
	*weakest = record{id: name}
	return weakest
}

// age begins one more addition of a kind, which any number of names may then be part of.
func (l *ledger) age(kind int) {
	const heaviest = 1e30
	if l.weight[kind] += l.weight[kind] / memories[kind]; l.weight[kind] > heaviest {
		for i := range l.sets {
			for j := range ways {
				l.sets[i][j].counts[kind] /= heaviest
			}
		}
		l.weight[kind], l.total[kind] = l.weight[kind]/heaviest, l.total[kind]/heaviest
	}
	l.total[kind] += l.weight[kind]
	l.unit[kind] = 1 / (l.total[kind] + doubts[kind]*l.weight[kind])
}

func (l *ledger) mark(r *record, kind int) {
	if r != &l.unknown {
		r.counts[kind] += l.weight[kind]
	}
}

func (l *ledger) share(r *record, kind int) float32 { return r.counts[kind] * l.unit[kind] }

// A forecast is a mixture of a name's shares of the requests. Its weights follow
// what has best foretold them so far, which is how a node finds out whether its
// tastes are its own, and whether they are changing.
type forecast struct {
	weights [held]float32
	// first is the first kind that it mixes. It counts its requests as that kind and the next.
	first int
}

func (f *forecast) chance(l *ledger, r *record) (sum float32) {
	for kind, weight := range &f.weights {
		sum += weight * l.share(r, kind)
	}
	return sum
}

// count takes one step of online expectation maximisation on a request, and then counts it.
func (f *forecast) count(l *ledger, name id) {
	const step, least = 0.03, 0.002
	r := l.enter(name)
	if chance := f.chance(l, r); chance > 1e-20 {
		perChance := 1 / chance
		for kind := f.first; kind < held; kind++ {
			f.weights[kind] += step * (f.weights[kind]*(l.share(r, kind)*perChance-1) + least)
		}
	}
	for kind := f.first; kind <= f.first+1; kind++ {
		l.age(kind)
		l.mark(r, kind)
	}
}
