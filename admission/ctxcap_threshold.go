package admission

import (
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A threshold judges the score of each arrival.
type threshold interface {
	ndncache.Observer
	passes(now ndncache.Time, name ndncache.Name, score float64) bool
}

func newThreshold(node ndncache.Node, s CtxCAPSettings) (threshold, error) {
	switch s.Adapt {
	case "fixed":
		return fixedThreshold(*s.Threshold), nil
	case "auto":
		remembered := min(max(64, 4*node.Slots()), 1<<16)
		return &tunedThreshold{level: *s.Threshold, recent: ndncache.NewTable[uint64, uint8](remembered)}, nil
	}
	t := densityThreshold{falling: s.Adapt == "falling"}
	var err error
	switch {
	case s.DensityEstimator != nil:
		t.Estimator = s.DensityEstimator(node)
	case s.Density == "profile":
		t.Estimator = estimators.SurveyedDensity(node)
	default:
		t.Estimator, err = estimators.LearnedDensity(node, estimators.DensitySettings{})
	}
	return t, err
}

type fixedThreshold float64

func (fixedThreshold) Observe(ndncache.Event) {}

func (t fixedThreshold) passes(_ ndncache.Time, _ ndncache.Name, score float64) bool {
	return score >= float64(t)
}

// densityThreshold is the rule of the paper's second scenario.
type densityThreshold struct {
	ndncache.Estimator
	falling bool
}

func (t densityThreshold) passes(now ndncache.Time, name ndncache.Name, score float64) bool {
	d := t.Estimate(now, name)
	if t.falling {
		d = 1 - d
	}
	return score >= 0.7+0.3*d
}

const (
	scoreBands = 20
	tuneEvery  = 32   // arrivals
	tuneDecay  = 0.95 // at each tuning, so that about 600 arrivals count
)

// tunedThreshold learns, for each band of scores, how often an arrival is soon
// asked for again. It follows refused arrivals too, so a threshold that is too
// high can come down.
type tunedThreshold struct {
	level            float64
	recent           *ndncache.Table[uint64, uint8] // fingerprint to band
	arrivals, reuses [scoreBands]float64
	untuned          int
}

func (t *tunedThreshold) Observe(e ndncache.Event) {
	if !e.Kind.Asks() {
		return
	}
	key := e.Name.Fingerprint()
	if band := t.recent.Get(key); band != nil {
		t.reuses[*band]++
		t.recent.Delete(key)
	}
}

func (t *tunedThreshold) passes(_ ndncache.Time, name ndncache.Name, score float64) bool {
	band := uint8(min(score*scoreBands, scoreBands-1))
	*t.recent.Put(name.Fingerprint()) = band
	t.arrivals[band]++
	if t.untuned++; t.untuned == tuneEvery {
		t.untuned = 0
		t.tune()
	}
	return score >= t.level
}

// tune moves to the cut above which reuse most exceeds what the mean rate would give.
func (t *tunedThreshold) tune() {
	var arrivals, reuses float64
	for band := range scoreBands {
		arrivals += t.arrivals[band]
		reuses += t.reuses[band]
	}
	if reuses > 0 {
		excess, best := 0.0, 1e-9
		t.level = 0
		for band := scoreBands - 1; band > 0; band-- {
			if excess += t.reuses[band] - t.arrivals[band]*reuses/arrivals; excess > best {
				best, t.level = excess, float64(band)/scoreBands
			}
		}
	}
	for band := range scoreBands {
		t.arrivals[band] *= tuneDecay
		t.reuses[band] *= tuneDecay
	}
}
