package admission

import (
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A threshold judges the score of each arrival.
type threshold interface {
	ndncache.Observer
	// judge reports whether the score passes. The threshold may learn from it.
	judge(now ndncache.Time, name ndncache.Name, score float64) bool
}

func newThreshold(node ndncache.Node, s CtxCAPSettings) (threshold, error) {
	switch s.Adapt {
	case "fixed":
		return fixedThreshold(*s.Threshold), nil
	case "auto":
		return newTunedThreshold(node, *s.Threshold), nil
	default:
		density, err := newDensityEstimator(node, s)
		return densityThreshold{Estimator: density, falling: s.Adapt == "falling"}, err
	}
}

type fixedThreshold float64

func (fixedThreshold) Observe(ndncache.Event) {}

func (t fixedThreshold) judge(_ ndncache.Time, _ ndncache.Name, score float64) bool {
	return score >= float64(t)
}

// densityThreshold is the rule of the paper's second scenario.
type densityThreshold struct {
	ndncache.Estimator
	falling bool
}

func newDensityEstimator(node ndncache.Node, s CtxCAPSettings) (ndncache.Estimator, error) {
	switch {
	case s.DensityEstimator != nil:
		return s.DensityEstimator(node), nil
	case s.Density == "profile":
		return estimators.SurveyedDensity(node), nil
	default:
		return estimators.LearnedDensity(node, estimators.DensitySettings{})
	}
}

func (t densityThreshold) judge(now ndncache.Time, name ndncache.Name, score float64) bool {
	const (
		lowest = 0.7
		span   = 0.3
	)
	density := t.Estimate(now, name)
	if t.falling {
		density = 1 - density
	}
	return score >= lowest+span*density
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
	sinceTuning      int // arrivals
}

func newTunedThreshold(node ndncache.Node, level float64) *tunedThreshold {
	const (
		namesPerSlot = 4
		fewestNames  = 64
		mostNames    = 1 << 16
	)
	remembered := max(fewestNames, namesPerSlot*min(node.Slots(), mostNames/namesPerSlot))
	return &tunedThreshold{level: level, recent: ndncache.NewTable[uint64, uint8](remembered)}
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

func (t *tunedThreshold) judge(_ ndncache.Time, name ndncache.Name, score float64) bool {
	band := uint8(min(score*scoreBands, scoreBands-1))
	*t.recent.Put(name.Fingerprint()) = band
	t.arrivals[band]++

	t.sinceTuning++
	if t.sinceTuning == tuneEvery {
		t.sinceTuning = 0
		t.tune()
	}
	return score >= t.level
}

// tune moves the level, if anything has been reused, and lets the counts fade.
func (t *tunedThreshold) tune() {
	var arrivals, reuses float64
	for band := range scoreBands {
		arrivals += t.arrivals[band]
		reuses += t.reuses[band]
	}
	if reuses > 0 {
		t.level = t.bestCut(arrivals, reuses)
	}

	for band := range scoreBands {
		t.arrivals[band] *= tuneDecay
		t.reuses[band] *= tuneDecay
	}
}

// bestCut is the score above which reuse most exceeds what the mean rate would give.
func (t *tunedThreshold) bestCut(allArrivals, allReuses float64) float64 {
	const rounding = 1e-9
	var cut, excess float64
	mostExcess := rounding
	for band := scoreBands - 1; band > 0; band-- {
		expected := t.arrivals[band] * allReuses / allArrivals
		excess += t.reuses[band] - expected
		if excess > mostExcess {
			mostExcess = excess
			cut = float64(band) / scoreBands
		}
	}
	return cut
}
