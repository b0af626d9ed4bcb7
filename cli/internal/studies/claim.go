package studies

import (
	"cmp"
	"math"
	"strconv"

	"github.com/ndnroam/ndnroam/internal/stats"
)

// A Verdict says how a claim fared. It is computed from the 95% interval of what was measured.
type Verdict string

// The verdicts.
const (
	// Holds means that the whole interval is where the claim puts it.
	Holds Verdict = "holds"
	// Differs means that none of it is.
	Differs Verdict = "differs"
	// Inconclusive means that part of it is, or that there is no interval.
	Inconclusive Verdict = "inconclusive"
)

// A Claim is one statement of a paper, and what we measured.
type Claim struct {
	Claim    string  `json:"claim"`
	Paper    string  `json:"paper"`
	Measured string  `json:"measured"`
	Verdict  Verdict `json:"verdict"`
	// Rule says where the interval must lie for the claim to hold.
	Rule     string         `json:"rule"`
	Interval stats.Interval `json:"interval"`
}

// A unit says how a figure is written.
type unit struct {
	suffix   string
	decimals int
}

var (
	percent = unit{"%", 1}
	points  = unit{" points", 2}
	seconds = unit{" s", 3}
	hops    = unit{" hops", 2}
	plain   = unit{"", 3}
)

func (u unit) of(x float64) string { return strconv.FormatFloat(x, 'g', 4, 64) + u.suffix }

// between claims that the mean of some values lies strictly between two bounds.
func between(claim, paper string, values []float64, u unit, low, high float64) Claim {
	i := stats.Of(values)
	c := Claim{claim, paper, i.Text(u.decimals) + u.suffix, Inconclusive, u.of(low) + " to " + u.of(high), i}
	if math.IsInf(high, 1) {
		c.Rule = "above " + u.of(low)
	} else if math.IsInf(low, -1) {
		c.Rule = "below " + u.of(high)
	}
	switch {
	case i.Count == 0:
		c.Measured = "not run"
	case i.Count == 1:
	case i.Low() > low && i.High() < high:
		c.Verdict = Holds
	case i.High() <= low || i.Low() >= high:
		c.Verdict = Differs
	}
	return c
}

func above(claim, paper string, values []float64, u unit, bound float64) Claim {
	return between(claim, paper, values, u, bound, math.Inf(1))
}

func below(claim, paper string, values []float64, u unit, bound float64) Claim {
	return between(claim, paper, values, u, math.Inf(-1), bound)
}

// near claims a paper's figure, give or take a tolerance.
func near(claim string, paper float64, values []float64, u unit, tolerance float64) Claim {
	return between(claim, u.of(paper), values, u, paper-tolerance, paper+tolerance)
}

// about claims a paper's figure to within a quarter, the usual tolerance.
func about(claim string, paper float64, values []float64, u unit) Claim {
	return near(claim, paper, values, u, math.Abs(paper)/4)
}

// combine applies f to the values of each seed in turn.
func combine(a, b []float64, f func(a, b float64) float64) []float64 {
	values := make([]float64, min(len(a), len(b)))
	for i := range values {
		values[i] = f(a[i], b[i])
	}
	return values
}

func minus(a, b []float64) []float64 {
	return combine(a, b, func(a, b float64) float64 { return a - b })
}

// percentAbove is by how many percent a exceeds b.
func percentAbove(a, b []float64) []float64 {
	return combine(a, b, func(a, b float64) float64 { return 100 * (a - b) / cmp.Or(b, 1) })
}

func mean(values []float64) float64 { return stats.Of(values).Mean }

func cell(values []float64, decimals int) string { return stats.Of(values).Text(decimals) }
