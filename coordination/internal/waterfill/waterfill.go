// Package waterfill shares storage among contents.
package waterfill

import "math"

// Copies maximises Σ rate·(1 − e^(−reach·n)) with each n from least to most and
// their sum within room. Between those bounds, all contents end with the same
// gain from one more copy, so n is (ln rate − level)/reach for one level.
func Copies(rates []float64, reach, least, most, room float64) []float64 {
	logs, copies := make([]float64, len(rates)), make([]float64, len(rates))
	for i, rate := range rates {
		logs[i] = math.Log(rate)
	}
	fill := func(level float64) (sum float64) {
		for i := range logs {
			copies[i] = min(max((logs[i]-level)/reach, least), most)
			sum += copies[i]
		}
		return sum
	}
	const widest = 750 // no float64 has a logarithm beyond this
	low, high := -widest-reach*most, float64(widest)
	for range 64 {
		if level := (low + high) / 2; fill(level) > room {
			low = level
		} else {
			high = level
		}
	}
	fill(high)
	return copies
}
