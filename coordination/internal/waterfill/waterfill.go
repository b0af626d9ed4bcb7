// Package waterfill shares storage among contents.
package waterfill

import "math"

// Copies maximises Σ rate·(1 − e^(−reach·n)) with each n from least to most and
// their sum within room. Between those bounds, all contents end with the same
// gain from one more copy, so n is (ln rate − level)/reach for one level.
func Copies(rates []float64, reach, least, most, room float64) []float64 {
	logRates := make([]float64, len(rates))
	for i, rate := range rates {
		logRates[i] = math.Log(rate)
	}

	copies := make([]float64, len(rates))
	fillTo := func(level float64) (total float64) {
		for i, logRate := range logRates {
			unbounded := (logRate - level) / reach
			copies[i] = min(max(unbounded, least), most)
			total += copies[i]
		}
		return total
	}

	// Bisection finds the lowest level at which the copies fit.
	const (
		widestLog  = 750 // no float64 has a logarithm beyond this
		bisections = 64
	)
	low := -widestLog - reach*most
	high := float64(widestLog)
	for range bisections {
		level := (low + high) / 2
		total := fillTo(level)
		if total > room {
			low = level
		} else {
			high = level
		}
	}
	fillTo(high)
	return copies
}
