package roam

import (
	"math"
	"math/bits"
	"os"
	"strconv"

	"github.com/ndnroam/ndnroam/ndncache"
)

// An id stands for a name in the table and in digests. It is never 0.
type id uint32

func idOf(name ndncache.Name) id { return id(name.Fingerprint()) | 1<<31 }

// The counts that are kept of each name. Each fades as others of its kind are added.
const (
	ownRecent = iota
	ownLasting
	othersRecent
	othersLasting
	// held counts the neighbours' digests that list the name.
	held
	kinds
)

// memories are the numbers of additions over which each kind of count fades to 1/e.
var memories = [kinds]float32{K("m0", 40), K("m1", 1500), K("m2", 400), K("m3", 15000), K("m4", 12)}

// A record is what is known of one name.
type record struct {
	id     id
	counts [kinds]float32
}

const ways = 4

// A ledger holds fading counts of a bounded number of names. Rather than fade
// every count, it makes each addition weigh a little more than the last.
type ledger struct {
	sets          [][ways]record // made at first use
	size          int
	weight, total [kinds]float32
	unknown       record
}

func newLedger(slots int) ledger {
	return ledger{size: 1 << bits.Len(uint(min(max(slots, 64), 1<<20)*int(K("sz", 16))/ways-1)), weight: [kinds]float32{1, 1, 1, 1, 1}}
}

func (l *ledger) set(name id) *[ways]record {
	if l.sets == nil {
		l.sets = make([][ways]record, l.size)
	}
	return &l.sets[int(name)&(l.size-1)]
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
	for i := range set {
		c := &set[i].counts
		if asked := c[ownLasting]*4/l.weight[ownLasting] + c[othersLasting]/l.weight[othersLasting] + c[othersRecent]/l.weight[othersRecent]; asked < least {
			weakest, least = &set[i], asked
		}
	}
	*weakest = record{id: name}
	return weakest
}

// age makes room for one more addition of a kind.
func (l *ledger) age(kind int) {
	const heaviest = 1e30
	if l.weight[kind] *= 1 + 1/memories[kind]; l.weight[kind] > heaviest {
		for i := range l.sets {
			for j := range ways {
				l.sets[i][j].counts[kind] /= heaviest
			}
		}
		l.weight[kind], l.total[kind] = l.weight[kind]/heaviest, l.total[kind]/heaviest
	}
	l.total[kind] += l.weight[kind]
}

func (l *ledger) add(r *record, kind int) {
	l.age(kind)
	r.counts[kind] += l.weight[kind]
}

// share is the part of all the additions of a kind that were a name's.
func (l *ledger) share(r *record, kind int) float32 {
	return r.counts[kind] / (l.total[kind] + prior[kind]*l.weight[kind])
}

var prior = [kinds]float32{K("p0", 1), K("p0", 1), K("p2", 1), K("p2", 1), K("p4", 1)}

// A forecast is a mixture of the shares, whose weights follow what has best
// foretold the requests so far. That is how a node finds out whether its
// tastes are its own, and whether they are changing.
type forecast [held]float32

func (f *forecast) chance(l *ledger, r *record) (sum float32) {
	for kind, weight := range f {
		sum += weight * l.share(r, kind)
	}
	return sum
}

var rate, floor = K("rate", 0.03), K("floor", 0.002)

// learn is one step of online expectation maximisation, before the request is counted.
func (f *forecast) learn(l *ledger, r *record, from int) {
	chance := f.chance(l, r)
	if chance < 1e-20 {
		return
	}
	for kind := from; kind < len(f); kind++ {
		f[kind] += rate * (f[kind]*l.share(r, kind)/chance - f[kind] + floor)
	}
}

// K is for experiments.
func K(name string, usual float32) float32 {
	if v, err := strconv.ParseFloat(os.Getenv("R_"+name), 32); err == nil {
		return float32(v)
	}
	return usual
}
