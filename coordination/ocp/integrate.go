package ocp

import (
	"math"
	"time"
)

// A summit is a local maximum of B: its time, and B and Y then.
type summit struct{ t, b, y float64 }

// A flow is a solution up to some time, with the two highest summits so far.
type flow struct {
	t            float64 // seconds into the slot
	step         float64 // the length of the next one
	u            Shares
	peak, second summit
}

func (c *Chunk) begin() flow {
	const firstStep = 0.1
	return flow{step: firstStep, u: c.Start, peak: summit{b: c.Start.B, y: c.Start.Y}}
}

// noteSummit keeps the first of equal summits as the peak.
func (f *flow) noteSummit(t float64, u *Shares) {
	const rounding = 1e-12
	s := summit{t: t, b: u.B, y: max(0, u.Y)}
	switch {
	case s.b > f.peak.b*(1+rounding):
		f.second = f.peak
		f.peak = s
	case s.b > f.second.b:
		f.second = s
	}
}

// finish follows a flow to the end of the slot, with σ until the threshold and 0 after it.
func (c *Chunk) finish(f flow, sigma, threshold float64) trial {
	c.advance(&f, sigma, threshold, nil)
	c.advance(&f, neverCache, c.Slot.Seconds(), nil)

	stillRising := c.slope(&f.u, neverCache).B > 0
	if stillRising {
		f.noteSummit(f.t, &f.u)
	}

	outcome := Outcome{
		Threshold: durationOf(threshold),
		Peak:      durationOf(f.peak.t),
		B:         f.peak.b,
		Y:         f.peak.y,
		Cost:      c.cost(f.peak),
	}
	return trial{Outcome: outcome, second: f.second}
}

func durationOf(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

// advance integrates to a time in steps that adapt, and so stay stable in a
// crowd. If trail is set, it gets the flow after each step.
func (c *Chunk) advance(f *flow, sigma, until float64, trail *[]flow) {
	slope := c.slope(&f.u, sigma)
	for f.t < until {
		h := min(f.step, until-f.t)
		next, nextSlope, fault := c.step(&f.u, &slope, sigma, h)
		nextStep := h * stepFactor(fault)
		accurate := fault <= 1 // and not NaN
		if !accurate {
			f.step = nextStep
			continue
		}

		turns := slope.B > 0 && nextSlope.B <= 0
		if turns && f.u.B+h*slope.B > f.second.b { // a lower summit would be of no interest
			c.findSummit(f, slope, nextSlope.B, sigma, h)
		}

		f.u = next
		slope = nextSlope
		if h == f.step {
			f.t += h
			f.step = nextStep
		} else {
			f.t = until // the step was cut short, to end there
		}
		if trail != nil {
			*trail = append(*trail, *f)
		}
	}
}

// findSummit finds where within a step B stops rising, by the rule of false position.
func (c *Chunk) findSummit(f *flow, slope Shares, falling, sigma, h float64) {
	const (
		mostTries = 8
		precision = 2e-4 // seconds
	)
	low, high := 0.0, h
	rising := slope.B
	for tries := 0; ; tries++ {
		at := low + (high-low)*rising/(rising-falling)
		u, slopeThere, _ := c.step(&f.u, &slope, sigma, at)

		nearEnough := math.Abs(slopeThere.B)*(high-low) <= precision*(rising-falling)
		if nearEnough || tries == mostTries {
			f.noteSummit(f.t+at, &u)
			return
		}

		if slopeThere.B > 0 {
			low = at
			rising = slopeThere.B
		} else {
			high = at
			falling = slopeThere.B
		}
	}
}
