package ocp

import "math"

// step is one of Dormand and Prince's method of order 5, from shares u with the
// slope k1. The fault is its error over what is allowed.
func (c *Chunk) step(u, k1 *Shares, sigma, h float64) (next, k7 Shares, fault float64) {
	stage := *u
	stage.add(h/5, k1)
	k2 := c.slope(&stage, sigma)

	stage = *u
	stage.add(h*(3.0/40), k1)
	stage.add(h*(9.0/40), &k2)
	k3 := c.slope(&stage, sigma)

	stage = *u
	stage.add(h*(44.0/45), k1)
	stage.add(h*(-56.0/15), &k2)
	stage.add(h*(32.0/9), &k3)
	k4 := c.slope(&stage, sigma)

	stage = *u
	stage.add(h*(19372.0/6561), k1)
	stage.add(h*(-25360.0/2187), &k2)
	stage.add(h*(64448.0/6561), &k3)
	stage.add(h*(-212.0/729), &k4)
	k5 := c.slope(&stage, sigma)

	stage = *u
	stage.add(h*(9017.0/3168), k1)
	stage.add(h*(-355.0/33), &k2)
	stage.add(h*(46732.0/5247), &k3)
	stage.add(h*(49.0/176), &k4)
	stage.add(h*(-5103.0/18656), &k5)
	k6 := c.slope(&stage, sigma)

	next = *u
	next.add(h*(35.0/384), k1)
	next.add(h*(500.0/1113), &k3)
	next.add(h*(125.0/192), &k4)
	next.add(h*(-2187.0/6784), &k5)
	next.add(h*(11.0/84), &k6)
	k7 = c.slope(&next, sigma)

	// The error, for each second of the step, is the difference from the embedded method of order 4.
	var e Shares
	e.add(71.0/57600, k1)
	e.add(-71.0/16695, &k3)
	e.add(71.0/1920, &k4)
	e.add(-17253.0/339200, &k5)
	e.add(22.0/525, &k6)
	e.add(-1.0/40, &k7)

	sum := squaredFault(e.A, next.A) +
		squaredFault(e.D, next.D) +
		squaredFault(e.B, next.B) +
		squaredFault(e.X, next.X) +
		squaredFault(e.Df, next.Df) +
		squaredFault(e.Bf, next.Bf) +
		squaredFault(e.Y, next.Y)
	return next, k7, h * math.Sqrt(sum/stateCount)
}

// squaredFault is that of one share. Small shares grow by orders of magnitude, so their relative error matters.
func squaredFault(e, share float64) float64 {
	const (
		relativeError = 3e-5
		absoluteError = 1e-8
	)
	allowed := absoluteError + relativeError*math.Abs(share)
	fault := e / allowed
	return fault * fault
}

// stepFactor is the length of the next step over that of one with some fault.
func stepFactor(fault float64) float64 {
	const (
		safety     = 0.85
		least      = 0.2
		most       = 4
		largeFault = 300 // about where the formula comes down to the least
	)
	if fault < largeFault {
		// The fourth root is near enough the fifth that the method's order calls for, and much quicker.
		return min(safety/math.Sqrt(math.Sqrt(fault)), most)
	}
	return least
}
