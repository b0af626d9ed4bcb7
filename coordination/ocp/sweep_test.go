package ocp_test

import (
	"cmp"
	"math"

	"github.com/ndnroam/ndnroam/coordination/ocp"
)

// sweep is the paper's method: Heun's at 20 ms, from the start, for every 0.1 s of threshold.
// It returns the least cost.
func sweep(c ocp.Chunk) float64 {
	const (
		h                 = 0.02
		steps             = 1500
		stepsPerThreshold = 5
	)
	slope := func(u ocp.Shares, sigma float64) ocp.Shares {
		p := u.X + u.Y
		r := c.Spread * u.A * (u.D + u.Df)
		return ocp.Shares{
			A:  c.Eviction*p - c.Beta*u.A - r,
			D:  c.Beta*u.A - u.D,
			B:  u.D + c.Beta*u.Bf - p*u.B,
			X:  p*u.B + c.Beta*u.Y - c.Eviction*u.X,
			Df: r - u.Df,
			Bf: u.Df - (sigma*p+c.Beta)*u.Bf,
			Y:  sigma*p*u.Bf - (c.Beta+c.Eviction)*u.Y,
		}
	}
	move := func(u, k ocp.Shares, by float64) ocp.Shares {
		return ocp.Shares{
			A:  u.A + by*k.A,
			D:  u.D + by*k.D,
			B:  u.B + by*k.B,
			X:  u.X + by*k.X,
			Df: u.Df + by*k.Df,
			Bf: u.Bf + by*k.Bf,
			Y:  u.Y + by*k.Y,
		}
	}

	psi := cmp.Or(c.Psi, 0.5)
	least := math.Inf(1)
	for threshold := 0; threshold <= steps; threshold += stepsPerThreshold {
		u := c.Start
		peak := c.Start
		for step := range steps {
			sigma := 0.0
			if step < threshold {
				sigma = 1
			}
			first := slope(u, sigma)
			second := slope(move(u, first, h), sigma)
			u = move(move(u, first, h/2), second, h/2)
			if u.B > peak.B {
				peak = u
			}
		}
		least = min(least, psi*peak.B+(1-psi)*peak.Y)
	}
	return least
}
