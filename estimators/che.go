package estimators

import "math"

// Che is Che's approximation of an LRU store under independent Poisson requests:
// an entry leaves when it has not been asked for during one characteristic time.
//
// Source: Che, Tung and Wang, "Hierarchical web caching systems", IEEE JSAC 20(7), 2002.
type Che struct {
	// Seconds is the characteristic time. It is infinite if all that is asked for fits.
	Seconds float64
}

// NewChe finds the time τ at which Σ (1 − e^(−rate·τ)) fills the store. Rates are a second.
func NewChe(rates []float64, slots float64) Che {
	asked := 0.0
	for _, rate := range rates {
		if rate > 0 {
			asked++
		}
	}
	if asked <= slots {
		return Che{Seconds: math.Inf(1)}
	}

	// The sum is concave in τ, so Newton's method climbs to the root from 0.
	const (
		mostSteps = 200
		tolerance = 1e-12
	)
	var che Che
	for range mostSteps {
		held, slope := che.occupancy(rates)
		climbing := slots-held > tolerance*slots && slope > 0
		if !climbing {
			break
		}
		che.Seconds += (slots - held) / slope
	}
	return che
}

// occupancy returns the mean number of entries held, and its derivative in τ.
func (c Che) occupancy(rates []float64) (held, slope float64) {
	for _, rate := range rates {
		if rate > 0 {
			share := c.HitRatio(rate)
			held += share
			slope += rate * (1 - share)
		}
	}
	return held, slope
}

// HitRatio is the chance that a content with this request rate is in the store.
func (c Che) HitRatio(rate float64) float64 {
	if rate <= 0 {
		return 0
	}
	return -math.Expm1(-rate * c.Seconds)
}

// Lifetime is the mean number of seconds from a content's insertion to its
// eviction: (e^(rate·τ) − 1)/rate, which is τ for one that is never asked for.
func (c Che) Lifetime(rate float64) float64 {
	if rate <= 0 {
		return c.Seconds
	}
	return math.Expm1(rate*c.Seconds) / rate
}
