package estimators

import (
	"math/bits"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Frequency estimates how often each name was asked for lately, from 0 to 15.
//
// It is a count-min sketch of depth 4 whose counters are all halved after ten
// requests for every slot of the store (Einziger, Friedman and Manes,
// "TinyLFU", ACM Transactions on Storage 13(4), 2017).
func Frequency(node ndncache.Node) ndncache.Estimator {
	const (
		fewestSlots     = 16
		mostSlots       = 1 << 22 // bounds the sketch of a store that is huge but never full
		countersPerSlot = 4       // in each row
		requestsPerSlot = 10      // between halvings
	)
	storeSlots := min(max(1, node.Slots()), mostSlots)
	counters := max(fewestSlots, storeSlots) * countersPerSlot
	width := 1 << bits.Len(uint(counters-1)) // rounded up to a power of two
	return &frequency{
		words:  slots.NewSparse[uint64](sketchDepth * width / countersPerWord),
		width:  uint64(width),
		period: requestsPerSlot * storeSlots,
	}
}

const (
	sketchDepth     = 4
	counterBits     = 4
	countersPerWord = 64 / counterBits
	mostCounted     = 1<<counterBits - 1
)

type frequency struct {
	words  slots.Sparse[uint64] // sixteen counters each
	width  uint64               // counters in a row
	added  int                  // requests since the last halving
	period int                  // requests between halvings
}

// counters returns the index of the name's counter in each row.
func (f *frequency) counters(name ndncache.Name) (indexes [sketchDepth]uint64) {
	const goldenRatio = 0x9e3779b97f4a7c15 // mixes the hash anew for each row
	hash := name.Fingerprint()
	for row := range uint64(sketchDepth) {
		column := (hash >> 32) & (f.width - 1)
		indexes[row] = row*f.width + column
		hash *= goldenRatio
	}
	return indexes
}

// wordOf is the number of the word that holds a counter.
func wordOf(counter uint64) uint32 { return uint32(counter / countersPerWord) }

// shiftOf is the position of a counter within its word.
func shiftOf(counter uint64) uint64 { return counter % countersPerWord * counterBits }

func (f *frequency) count(counter uint64) uint64 {
	word := f.words.Peek(wordOf(counter))
	if word == nil {
		return 0
	}
	return (*word >> shiftOf(counter)) & mostCounted
}

func (f *frequency) Observe(e ndncache.Event) {
	if !e.Kind.Asks() {
		return
	}
	for _, counter := range f.counters(e.Name) {
		if f.count(counter) < mostCounted {
			*f.words.At(wordOf(counter)) += 1 << shiftOf(counter)
		}
	}

	f.added++
	if f.added == f.period {
		f.added = 0
		f.halve()
	}
}

func (f *frequency) halve() {
	const ownBits = 0x7777777777777777 // without the bit that each counter gets from the one above
	for word := range f.words.Values() {
		*word = (*word >> 1) & ownBits
	}
}

func (f *frequency) Estimate(_ ndncache.Time, name ndncache.Name) float64 {
	least := uint64(mostCounted)
	for _, counter := range f.counters(name) {
		least = min(least, f.count(counter))
	}
	return float64(least)
}
