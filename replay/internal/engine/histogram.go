package engine

import (
	"math/bits"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Histogram counts lengths of time in steps of about 3%. Like a floating-point
// number, a bucket is a power of two and the leading bits of the time.
type Histogram [64 << mantissaBits]int64

const mantissaBits = 5

func (h *Histogram) add(t ndncache.Time) {
	exponent := max(0, bits.Len64(uint64(t))-mantissaBits-1)
	leadingBits := int(t >> exponent)
	h[(exponent<<mantissaBits)+leadingBits]++
}

func middleOf(bucket int) ndncache.Time {
	exponent := max(0, (bucket>>mantissaBits)-1)
	leadingBits := bucket - (exponent << mantissaBits)
	width := 1 << exponent
	return ndncache.Time(leadingBits*width + width/2)
}

// Quantile returns the seconds below which the given share lies, or 0 if there are none.
func (h *Histogram) Quantile(share float64) float64 {
	var total, seen int64
	for _, count := range h {
		total += count
	}
	for bucket, count := range h {
		seen += count
		if count > 0 && float64(seen) >= share*float64(total) {
			return middleOf(bucket).Seconds()
		}
	}
	return 0
}
