package studies

import (
	"math"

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
	// SetUp means that it holds, but that a wrong policy passes too.
	SetUp Verdict = "set-up"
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
	// Controls says how a claim that holds fared with each wrong policy in the paper's place.
	Controls []ControlRun `json:"controls,omitempty"`
}

// A ControlRun is a claim, measured again under a wrong policy.
type ControlRun struct {
	Control  string  `json:"control"`
	Measured string  `json:"measured"`
	Verdict  Verdict `json:"verdict"`
}

// An assertion says that the mean of a measure lies strictly between two bounds.
type assertion struct {
	claim string
	// paperSays is the paper's own word or figure for it.
	paperSays string
	measure   measure
	unit      unit
	low, high float64
}

// claim judges one of the paper's claims. One that a wrong policy passes too is a check of the set-up.
func (l *lab) claim(a assertion) {
	c := a.judged(nil)
	survives := false
	if c.Verdict == Holds {
		for _, wrong := range l.controls {
			again := a.judged(wrong)
			c.Controls = append(c.Controls, ControlRun{Control: wrong.name, Measured: again.Measured, Verdict: again.Verdict})
			survives = survives || again.doesAsWellAs(c)
		}
	}

	if survives {
		c.Verdict = SetUp
		l.SetupChecks = append(l.SetupChecks, c)
	} else {
		l.Claims = append(l.Claims, c)
	}
}

// doesAsWellAs reports whether a claim under a wrong policy holds too, or is so
// uncertain that its interval takes in the figure under the paper's.
func (c Claim) doesAsWellAs(underPaper Claim) bool {
	takesIn := math.Abs(c.Interval.Mean-underPaper.Interval.Mean) <= c.Interval.Margin
	return c.Verdict == Holds || takesIn
}

// mustMatch judges whether the engine agrees with a calculation that bypasses it.
func (l *lab) mustMatch(what string, engine, calculated measure, u unit, tolerance float64) {
	a := between(what, u.text(stats.Of(calculated.values())), minus(engine, calculated), u, -tolerance, tolerance)
	l.Matches = append(l.Matches, a.judged(nil))
}

func (a assertion) judged(c *control) Claim {
	interval := stats.Of(a.measure(c))
	return Claim{
		Claim:    a.claim,
		Paper:    a.paperSays,
		Measured: a.unit.text(interval),
		Verdict:  judge(interval, a.low, a.high),
		Rule:     rule(a.unit, a.low, a.high),
		Interval: interval,
	}
}

func between(claim, paperSays string, m measure, u unit, low, high float64) assertion {
	return assertion{claim: claim, paperSays: paperSays, measure: m, unit: u, low: low, high: high}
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

func above(claim, paperSays string, m measure, u unit, bound float64) assertion {
	return between(claim, paperSays, m, u, bound, math.Inf(1))
}

func below(claim, paperSays string, m measure, u unit, bound float64) assertion {
	return between(claim, paperSays, m, u, math.Inf(-1), bound)
}

// near claims a paper's figure, give or take a tolerance.
func near(claim string, published float64, m measure, u unit, tolerance float64) assertion {
	return between(claim, u.of(published), m, u, published-tolerance, published+tolerance)
}

// about claims a paper's figure to within a quarter, the usual tolerance.
func about(claim string, published float64, m measure, u unit) assertion {
	return near(claim, published, m, u, math.Abs(published)/4)
}
