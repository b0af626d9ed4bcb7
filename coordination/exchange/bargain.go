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
	// These are the four terms above, for chances of 1.
	oneHelped := oneAsks.Chance * float64(minRate)
	oneHelping := twoAsks.Chance * float64(twoAsks.Gain)
	twoHelped := twoAsks.Chance * float64(minRate)
	twoHelping := oneAsks.Chance * float64(oneAsks.Gain)

	// Scaling both chances up scales both gains, so one chance is 1. The product
	// is then a parabola in the other, with its top midway between its roots.
	topC12 := -(oneHelping/oneHelped + twoHelped/twoHelping) / 2
	topC21 := -(oneHelped/oneHelping + twoHelping/twoHelped) / 2
	candidates := [...]struct{ c12, c21 float64 }{
		{c12: 1, c21: 1},
		{c12: asChance(topC12), c21: 1},
		{c12: 1, c21: asChance(topC21)},
		{c12: 0, c21: 1},
		{c12: 1, c21: 0},
	}

	bestProduct := 0.0
	for _, c := range candidates {
		v1 := c.c12*oneHelped + c.c21*oneHelping
		v2 := c.c21*twoHelped + c.c12*twoHelping
		if v1 > 0 && v1*v2 > bestProduct {
			bestProduct = v1 * v2
			c12, c21 = c.c12, c.c21
		}
	}
	return c12, c21
}

// asChance returns the nearest number from 0 to 1.
func asChance(x float64) float64 { return max(0, min(x, 1)) }

// Pick returns which of several supportable requests a relay takes, or −1 for
// none, given its chance of accepting each. It first accepts each with its
// chance, and then picks among those in proportion to it. With literal it
// skips the first step, as equation 9 does, and so never turns down a lone request.
func Pick(chances []float64, literal bool, random *rand.Rand) int {
	picked := -1
	total := 0.0
	for i, chance := range chances {
		accepted := chance > 0
		if accepted && !literal {
			accepted = random.Float64() < chance
		}
		if !accepted {
			continue
		}

		// Each takes the place of the pick so far, by its share of the total so far.
		total += chance
		if random.Float64()*total < chance {
			picked = i
		}
	}
	return picked
}
