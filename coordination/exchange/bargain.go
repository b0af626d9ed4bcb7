package exchange

import (
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Side describes one node's requests to another.
type Side struct {
	// Chance is P: that of a supportable request in a slot.
	Chance float64
	// Gain is u: the relay's mean gain when it accepts one.
	Gain ndncache.Mbps
}

// Bargain returns the chances c12 that node 2 accepts a request of node 1, and
// c21 the other way, that maximise the product of their expected gains
//
//	v1 = c12·P12·Rmin + c21·P21·u21        v2 = c21·P21·Rmin + c12·P12·u12
//
// with neither negative (equation 7). If both cannot gain, neither helps.
func Bargain(oneAsks, twoAsks Side, minRate ndncache.Mbps) (c12, c21 float64) {
	a, b := oneAsks.Chance*float64(minRate), twoAsks.Chance*float64(twoAsks.Gain)
	c, d := twoAsks.Chance*float64(minRate), oneAsks.Chance*float64(oneAsks.Gain)
	// Scaling both chances up scales both gains, so one chance is 1. The product
	// is then a parabola in the other, with its top midway between its roots.
	within := func(x float64) float64 { return max(0, min(x, 1)) }
	best := 0.0
	for _, try := range [...][2]float64{{1, 1}, {within(-(b/a + c/d) / 2), 1}, {1, within(-(a/b + d/c) / 2)}, {0, 1}, {1, 0}} {
		if v1, v2 := try[0]*a+try[1]*b, try[1]*c+try[0]*d; v1 > 0 && v1*v2 > best {
			best, c12, c21 = v1*v2, try[0], try[1]
		}
	}
	return c12, c21
}

// Pick returns which of several supportable requests a relay takes, or −1 for
// none, given its chance of accepting each. It first accepts each with its
// chance, and then picks among those in proportion to it. With literal it
// skips the first step, as equation 9 does, and so never turns down a lone request.
func Pick(chances []float64, literal bool, random *rand.Rand) int {
	picked, total := -1, 0.0
	for i, chance := range chances {
		if chance > 0 && (literal || random.Float64() < chance) {
			if total += chance; random.Float64()*total < chance {
				picked = i
			}
		}
	}
	return picked
}
