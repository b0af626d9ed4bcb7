package studies

import (
	"fmt"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A reading settles the three details that the paper leaves to its simulator. The zero reading is our defaults.
type reading struct{ retransmits, hopsFromOne, gateAlways bool }

var (
	defaults = reading{}
	allThree = reading{retransmits: true, hopsFromOne: true, gateAlways: true}
)

func (r reading) String() string {
	if r == allThree {
		return "ndnSIM"
	}
	return "default"
}

// A scheme is one of the paper's policies: ctxCAP or LCE, over an evictor.
type scheme struct {
	// threshold is ctxCAP's if that is fixed, and adapt says how it moves if not. LCE has neither.
	threshold float64
	adapt     string
	evictor   string
}

var (
	lceOverPFIFO   = scheme{evictor: "pfifo"}
	lceOverLRU     = scheme{evictor: "lru"}
	lowPFIFO       = scheme{threshold: 0.25, evictor: "pfifo"}
	middlePFIFO    = scheme{threshold: 0.5, evictor: "pfifo"}
	highPFIFO      = scheme{threshold: 0.75, evictor: "pfifo"}
	lowLRU         = scheme{threshold: 0.25, evictor: "lru"}
	middleLRU      = scheme{threshold: 0.5, evictor: "lru"}
	highLRU        = scheme{threshold: 0.75, evictor: "lru"}
	risingDensity  = scheme{adapt: "rising", evictor: "pfifo"}
	fallingDensity = scheme{adapt: "falling", evictor: "pfifo"}
)

func (s scheme) isLCE() bool { return s.threshold == 0 && s.adapt == "" }

// A schemeAsRead is all that makes one SPEC.
type schemeAsRead struct {
	scheme
	reading reading
}

// spec writes a scheme's SPEC under a reading, and notes it for the control.
func (c *ctxCAPLab) spec(s scheme, r reading) string {
	if s.isLCE() {
		return "lce+" + s.evictor
	}
	spec := fmt.Sprint("ctxcap:threshold=", s.threshold)
	if s.adapt != "" {
		spec = "ctxcap:adapt=" + s.adapt + ",density=profile"
	}
	if r.hopsFromOne {
		spec += ",hops_from=1"
	}
	if r.gateAlways {
		spec += ",gate=always"
	}
	spec += "+" + s.evictor
	c.schemes[spec] = schemeAsRead{scheme: s, reading: r}
	return spec
}

func (c *ctxCAPLab) wrongPolicies() []*control {
	return []*control{{
		name:      "chance",
		does:      "keeps ctxCAP's thresholds and duels, but draws every score evenly from 0 to 1",
		inPlaceOf: c.scoringAtRandom,
	}}
}

func (c *ctxCAPLab) scoringAtRandom(spec string) ndncache.Builder {
	s, isCtxCAP := c.schemes[spec]
	if !isCtxCAP {
		return nil
	}
	withEvictor := must(ndnroam.Parse("lce+" + s.evictor))
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := withEvictor(node)
		policy.Admitter = &randomScores{
			schemeAsRead: s,
			density:      estimators.SurveyedDensity(node),
			rand:         node.Rand("control"),
		}
		return policy, err
	}
}

type randomScores struct {
	schemeAsRead
	density ndncache.Estimator
	rand    *rand.Rand
}

func (r *randomScores) Admit(now ndncache.Time, _ *ndncache.Arrival, victim *ndncache.Entry) bool {
	score := r.rand.Float64()
	isGated := victim == nil || r.reading.gateAlways
	if isGated && score < r.thresholdAt(now) {
		return false
	}
	return victim == nil || score > r.rand.Float64()
}

func (r *randomScores) thresholdAt(now ndncache.Time) float64 {
	const lowest, span = 0.7, 0.3
	switch r.adapt {
	case "rising":
		return lowest + span*r.density.Estimate(now, ndncache.Name{})
	case "falling":
		return lowest + span*(1-r.density.Estimate(now, ndncache.Name{}))
	}
	return r.threshold
}
