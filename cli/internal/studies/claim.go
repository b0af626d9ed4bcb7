package studies

import (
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
	percent = unit{suffix: "%", decimals: 1}
	points  = unit{suffix: " points", decimals: 2}
	seconds = unit{suffix: " s", decimals: 3}
	hops    = unit{suffix: " hops", decimals: 2}
	plain   = unit{decimals: 3}
)

func (u unit) withDecimals(decimals int) unit {
	u.decimals = decimals
	return u
}

// of writes a bound, or a paper's figure.
func (u unit) of(x float64) string {
	const significantDigits = 4
	return strconv.FormatFloat(x, 'g', significantDigits, 64) + u.suffix
}

// between claims that the mean of some values lies strictly between two bounds.
// The paper's own word or figure for it is shown beside ours.
func between(claim, paperSays string, values []float64, u unit, low, high float64) Claim {
	interval := stats.Of(values)
	measured := "not run"
	if interval.Count > 0 {
		measured = interval.Text(u.decimals) + u.suffix
	}
	return Claim{
		Claim:    claim,
		Paper:    paperSays,
		Measured: measured,
		Verdict:  judge(interval, low, high),
		Rule:     rule(u, low, high),
		Interval: interval,
	}
}

func judge(interval stats.Interval, low, high float64) Verdict {
	switch {
	case interval.Count < 2:
		return Inconclusive
	case interval.Low() > low && interval.High() < high:
		return Holds
	case interval.High() <= low || interval.Low() >= high:
		return Differs
	}
	return Inconclusive
}

func rule(u unit, low, high float64) string {
	switch {
	case math.IsInf(high, 1):
		return "above " + u.of(low)
	case math.IsInf(low, -1):
		return "below " + u.of(high)
	}
	return u.of(low) + " to " + u.of(high)
}

func above(claim, paperSays string, values []float64, u unit, bound float64) Claim {
	return between(claim, paperSays, values, u, bound, math.Inf(1))
}

func below(claim, paperSays string, values []float64, u unit, bound float64) Claim {
	return between(claim, paperSays, values, u, math.Inf(-1), bound)
}

// near claims a paper's figure, give or take a tolerance.
func near(claim string, published float64, values []float64, u unit, tolerance float64) Claim {
	return between(claim, u.of(published), values, u, published-tolerance, published+tolerance)
}

// about claims a paper's figure to within a quarter, the usual tolerance.
func about(claim string, published float64, values []float64, u unit) Claim {
	return near(claim, published, values, u, math.Abs(published)/4)
}
