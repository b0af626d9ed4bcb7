package link

import (
	"math"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// decode draws which parts of a frame that has just ended came through.
func (a *sinrAir) decode(now ndncache.Time, r *receiver, f *frame) (parts uint64) {
	var worst channel.Milliwatts
	for _, s := range r.history {
		worst = max(worst, s.disturbance)
	}
	if a.mac.adapter != nil {
		const weight = 0.125
		r.usualRise += weight * (math.Log(float64(worst/a.noise)) - r.usualRise)
	}
	m := f.modulation()
	if float64(r.signal/worst) >= m.errors().Safe {
		return allParts
	}

	// The header says what the rest is, at the lowest rate.
	const headerBits = 24
	start := r.lockedAt + m.preamble
	if !a.survives(r, m.headerErrors().Curve, r.lockedAt, start, headerBits) {
		return 0
	}
	sizes := f.parts
	if len(sizes) == 0 {
		sizes = []int32{f.size}
	}
	timePerByte := float64(now-start) / float64(f.size)
	for i, size := range sizes {
		end := start + ndncache.Time(timePerByte*float64(size))
		if a.survives(r, m.errors().Curve, start, end, 8*float64(size)) {
			parts |= 1 << i
		}
		start = end
	}
	return parts
}

// survives draws whether some bits all came through, which were spread evenly from one time to another.
func (a *sinrAir) survives(r *receiver, curve *channel.Curve, from, until ndncache.Time, bits float64) bool {
	var hazard float64
	for i, s := range r.history {
		end := until
		if i+1 < len(r.history) {
			end = min(end, r.history[i+1].from)
		}
		if overlap := end - max(from, s.from); overlap > 0 {
			hazard += curve.Hazard(float64(r.signal/s.disturbance)) * float64(overlap)
		}
	}
	return hazard == 0 || a.mac.Rand.ExpFloat64() > hazard*bits/float64(until-from)
}

// usualDisturbance is the noise and interference that a node has had of late.
func (a *sinrAir) usualDisturbance(node int32) channel.Milliwatts {
	return a.noise * channel.Milliwatts(math.Exp(a.receivers[node].usualRise))
}
