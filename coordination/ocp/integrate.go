package ocp

import (
	"math"
	"time"
)

// A summit is a local maximum of B.
type summit struct{ t, b, y float64 }

// A flow is a solution up to some time, with the two highest summits so far.
type flow struct {
	t, step      float64
	u            Shares
	peak, second summit
}

func (c *Chunk) begin() flow {
	f := flow{step: 0.1, u: c.Start}
	f.peak.b, f.peak.y = f.u.B, f.u.Y
	return f
}

func (f *flow) consider(t float64, u *Shares) {
	if s := (summit{t, u.B, max(0, u.Y)}); s.b > f.peak.b*(1+1e-12) {
		f.peak, f.second = s, f.peak
	} else if s.b > f.second.b {
		f.second = s
	}
}

// finish follows a flow to the end of the slot, with σ until the threshold and 0 after it.
func (c *Chunk) finish(f flow, sigma, threshold float64) trial {
	c.advance(&f, sigma, threshold, nil)
	c.advance(&f, 0, c.Slot.Seconds(), nil)
	if c.slope(&f.u, 0).B > 0 {
		f.consider(f.t, &f.u)
	}
	seconds := func(t float64) time.Duration { return time.Duration(math.Round(t * 1e9)) }
	return trial{Outcome{seconds(threshold), seconds(f.peak.t), f.peak.b, f.peak.y, c.Psi*f.peak.b + (1-c.Psi)*f.peak.y}, f.second}
}

// The error allowed in a step, for each share. Small shares grow by orders of
// magnitude, so their relative error matters.
const (
	relativeError = 3e-5
	absoluteError = 1e-8
)

// advance integrates to a time in steps that adapt, and so stay stable in a
// crowd. If trail is set, it gets the flow after each step.
func (c *Chunk) advance(f *flow, sigma, until float64, trail *[]flow) {
	slope := c.slope(&f.u, sigma)
	for f.t < until {
		h := min(f.step, until-f.t)
		next, nextSlope, fault := c.step(&f.u, &slope, sigma, h)
		// The fourth root is near enough the fifth that the method's order calls for, and much quicker.
		change := 0.2
		if fault < 300 {
			change = min(0.85/math.Sqrt(math.Sqrt(fault)), 4)
		}
		if !(fault <= 1) {
			f.step = h * change
			continue
		}
		if slope.B > 0 && nextSlope.B <= 0 && f.u.B+h*slope.B > f.second.b {
			c.findPeak(f, slope, nextSlope.B, sigma, h)
		}
		if f.u, slope = next, nextSlope; h == f.step {
			f.t, f.step = f.t+h, h*change
		} else {
			f.t = until
		}
		if trail != nil {
			*trail = append(*trail, *f)
		}
	}
}

// findPeak finds where within a step B stops rising, by the rule of false position.
func (c *Chunk) findPeak(f *flow, slope Shares, falling, sigma, h float64) {
	low, high, rising := 0.0, h, slope.B
	for tries := 0; ; tries++ {
		at := low + (high-low)*rising/(rising-falling)
		u, there, _ := c.step(&f.u, &slope, sigma, at)
		if tries == 8 || math.Abs(there.B)*(high-low) <= 2e-4*(rising-falling) {
			f.consider(f.t+at, &u)
			return
		}
		if there.B > 0 {
			low, rising = at, there.B
		} else {
			high, falling = at, there.B
		}
	}
}

// plus adds h·k to u.
func (u *Shares) plus(h float64, k *Shares) *Shares {
	u.A, u.D, u.B, u.X, u.Df, u.Bf, u.Y = u.A+h*k.A, u.D+h*k.D, u.B+h*k.B, u.X+h*k.X, u.Df+h*k.Df, u.Bf+h*k.Bf, u.Y+h*k.Y
	return u
}

// step is one of Dormand and Prince's method of order 5. The fault is its error over what is allowed.
func (c *Chunk) step(u, k1 *Shares, sigma, h float64) (next, k7 Shares, fault float64) {
	v := *u
	k2 := c.slope(v.plus(h/5, k1), sigma)
	v = *u
	k3 := c.slope(v.plus(h*(3.0/40), k1).plus(h*(9.0/40), &k2), sigma)
	v = *u
	k4 := c.slope(v.plus(h*(44.0/45), k1).plus(h*(-56.0/15), &k2).plus(h*(32.0/9), &k3), sigma)
	v = *u
	k5 := c.slope(v.plus(h*(19372.0/6561), k1).plus(h*(-25360.0/2187), &k2).plus(h*(64448.0/6561), &k3).plus(h*(-212.0/729), &k4), sigma)
	v = *u
	k6 := c.slope(v.plus(h*(9017.0/3168), k1).plus(h*(-355.0/33), &k2).plus(h*(46732.0/5247), &k3).plus(h*(49.0/176), &k4).plus(h*(-5103.0/18656), &k5), sigma)
	next = *u
	k7 = c.slope(next.plus(h*(35.0/384), k1).plus(h*(500.0/1113), &k3).plus(h*(125.0/192), &k4).plus(h*(-2187.0/6784), &k5).plus(h*(11.0/84), &k6), sigma)

	var e Shares
	e.plus(71.0/57600, k1).plus(-71.0/16695, &k3).plus(71.0/1920, &k4).plus(-17253.0/339200, &k5).plus(22.0/525, &k6).plus(-1.0/40, &k7)
	square := func(e, share float64) float64 {
		e /= absoluteError + relativeError*math.Abs(share)
		return e * e
	}
	sum := square(e.A, next.A) + square(e.D, next.D) + square(e.B, next.B) + square(e.X, next.X) + square(e.Df, next.Df) + square(e.Bf, next.Bf) + square(e.Y, next.Y)
	return next, k7, h * math.Sqrt(sum/7)
}
