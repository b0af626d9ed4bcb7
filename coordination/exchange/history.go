package exchange

import (
	"math"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A history holds the fading sums of one partner's supportable requests, and of this node's gain from them.
type history struct {
	asks, gain float64
	slot       uint64 // up to which they have faded
}

func (h *history) fadeTo(slot uint64, memory float64) {
	elapsed := slot - min(slot, h.slot)
	keep := math.Pow(memory, float64(elapsed))
	h.asks *= keep
	h.gain *= keep
	h.slot = slot
}

func (h *history) add(gain ndncache.Mbps) {
	h.asks++
	h.gain += float64(gain)
}

// side is the partner's in a bargain. That needs only the ratio of the two chances, so a count serves for one.
func (h *history) side() Side {
	meanGain := h.gain
	if h.asks != 0 {
		meanGain /= h.asks
	}
	return Side{Chance: h.asks, Gain: ndncache.Mbps(meanGain)}
}
