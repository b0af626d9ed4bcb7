package channel

import "math"

// A Curve is the errors of one rate against the SINR, as a table.
type Curve struct {
	// hazards goes by the SINR as a multiple of the lowest.
	hazards table
	// Safe is the SINR from which no frame is lost.
	Safe float64
}

const (
	lowestSINR = 1.0 / 32
	// safeHazard would lose one in a million frames of 12,000 bits.
	safeHazard = 1e-10
)

// NewCurve takes the chance that a bit starts an error.
func NewCurve(chance func(sinr float64) float64) *Curve {
	const guessing = 0.5
	safe := SINRAtWhich(func(sinr float64) bool { return chance(sinr) < safeHazard })
	hazards := newTable(safe/lowestSINR, func(x float64) float64 { return -math.Log1p(-min(chance(x*lowestSINR), guessing)) })
	return &Curve{hazards: hazards, Safe: safe}
}

// Hazard is that of one bit. Bits all survive with the chance exp(−the sum of their hazards).
func (c *Curve) Hazard(sinr float64) float64 {
	if sinr >= c.Safe {
		return 0
	}
	return c.hazards.at(sinr / lowestSINR)
}

// SINRFor is the least at which so many bits all survive with some chance.
func (c *Curve) SINRFor(bits, chance float64) float64 {
	return SINRAtWhich(func(sinr float64) bool { return math.Exp(-bits*c.Hazard(sinr)) >= chance })
}

// SINRAtWhich returns the least SINR at which something holds that holds at any higher one.
func SINRAtWhich(holds func(sinr float64) bool) float64 {
	const precision = 0.001
	low, high := DB(-40), DB(100)
	for high-low > precision {
		if middle := (low + high) / 2; holds(middle.Ratio()) {
			high = middle
		} else {
			low = middle
		}
	}
	return high.Ratio()
}
