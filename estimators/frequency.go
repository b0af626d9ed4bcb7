package estimators

import (
	"math/bits"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Frequency estimates how often each name was asked for lately, from 0 to 15.
//
// It is a count-min sketch of depth 4 whose counters are all halved after ten
// requests for every slot of the store (Einziger, Friedman and Manes,
// "TinyLFU", ACM Transactions on Storage 13(4), 2017).
func Frequency(node ndncache.Node) ndncache.Estimator {
	const most = 1 << 22 // bounds the sketch of a store that is huge but never full
	slots := min(max(1, node.Slots()), most)
	return &frequency{width: 1 << bits.Len(uint(max(16, slots)*4-1)), period: 10 * slots}
}

const (
	sketchDepth = 4
	mostCounted = 15
)

type frequency struct {
	words         []uint64 // sixteen counters each; made at first use
	width         uint64
	added, period int
}

// counters returns the index of the name's counter in each row.
func (f *frequency) counters(name ndncache.Name) (at [sketchDepth]uint64) {
	if f.words == nil {
		f.words = make([]uint64, sketchDepth*f.width/16)
	}
	hash := name.Fingerprint()
	for row := range uint64(sketchDepth) {
		at[row] = row*f.width + hash>>32&(f.width-1)
		hash *= 0x9e3779b97f4a7c15
	}
	return at
}

func (f *frequency) count(i uint64) uint64 { return f.words[i/16] >> (i % 16 * 4) & mostCounted }

func (f *frequency) Observe(e ndncache.Event) {
	if !e.Kind.Asks() {
		return
	}
	for _, i := range f.counters(e.Name) {
		if f.count(i) < mostCounted {
			f.words[i/16] += 1 << (i % 16 * 4)
		}
	}
	if f.added++; f.added == f.period {
		f.added = 0
		for i, word := range f.words {
			f.words[i] = word >> 1 & 0x7777777777777777
		}
	}
}

func (f *frequency) Estimate(_ ndncache.Time, name ndncache.Name) float64 {
	least := uint64(mostCounted)
	for _, i := range f.counters(name) {
		least = min(least, f.count(i))
	}
	return float64(least)
}
