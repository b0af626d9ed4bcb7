package admission

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// CtxCAPSettings are the settings of [CtxCAP]. The zero value is the policy
// as its paper prints it, with the threshold 0.75.
type CtxCAPSettings struct {
	Threshold *float64 `key:"threshold" default:"0.75" min:"0" max:"1" try:"0.25,0.5,0.75" help:"the least score admitted"`
	// Adapt is "rising" for T = 0.7 + 0.3·d and "falling" for T = 0.7 + 0.3·(1 − d),
	// where d is the density of vehicles. With "auto", T starts at Threshold
	// and moves to where arrivals become likelier than most to be asked for again.
	Adapt string `key:"adapt" default:"fixed" oneof:"fixed,rising,falling,auto" try:"fixed,auto" help:"how the threshold moves: with density, against it, or by itself"`
	// Density chooses [estimators.SurveyedDensity] or [estimators.LearnedDensity].
	Density string `key:"density" default:"online" oneof:"online,profile" help:"where the density comes from"`
	// DensityEstimator, if set, makes the estimator that is used instead.
	DensityEstimator func(ndncache.Node) ndncache.Estimator
	// Gate is "room" to apply T only while there is room, as the paper's text
	// has it, or "always" to apply it before a duel too, as its Figure 4 has it.
	// The default is "room", or "always" if Adapt is "auto".
	Gate string `key:"gate" oneof:"room,always" try:"room,always" help:"whether the threshold also applies to a full store (default room; always with adapt=auto)"`
	// Start is "zero" for the printed rule, by which an entry that was never
	// hit loses every duel, or "arrival" to start at the arrival's proximity.
	Start string `key:"start" default:"zero" oneof:"zero,arrival" try:"zero,arrival" help:"the mean proximity of a new entry"`
	// HopsFrom is an Interest's hop count at its consumer, which the paper does not give. With 0,
	// proximity is 1, 1 and 1/2 at the consumer and its first two relays. With 1 it is 1, 1/2 and 1/3.
	HopsFrom int `key:"hops_from" default:"0" min:"0" max:"1" help:"an Interest's hop count at its consumer"`
	// Own is what happens to content that the node publishes into its store.
	Own     string        `key:"own" default:"evictable" oneof:"evictable,reserved,protected" help:"own content competes, is pinned in a part of the store, or is safe for a time"`
	Reserve float64       `key:"reserve" default:"0.5" min:"0.001" max:"1" help:"with own=reserved, the share of the store for own content"`
	Protect time.Duration `key:"protect" default:"30m" min:"1ms" help:"with own=protected, how long own content is safe"`
}

// CtxCAP scores content by popularity, freshness and proximity. While there is
// room it admits a score of at least the threshold; in a full store the higher
// score of arrival and victim stays, and a tie keeps the victim.
//
// Data carries its request count, its production time and whether the node
// that answered moves. Without those tags it counts as new, never asked for
// before, and from a fixed node.
//
// Source: Leira, Luís and Sargento, "Context-based caching in mobile
// information-centric networks", Computer Communications 193, 2022.
func CtxCAP(node ndncache.Node, s CtxCAPSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	threshold, err := newThreshold(node, s)
	if err != nil {
		return nil, err
	}

	const mostProduced = 4096
	alwaysByDefault := s.Gate == "" && s.Adapt == "auto"
	return &ctxCAP{
		ownContent:     newOwnContent(node, s),
		threshold:      threshold,
		mobile:         node.Mobile,
		gateDuels:      s.Gate == "always" || alwaysByDefault,
		startAtArrival: s.Start == "arrival",
		hopsFrom:       s.HopsFrom,
		served:         ndncache.NewTable[ndncache.Name, uint32](mostProduced),
	}, nil
}

type ctxCAP struct {
	productionTimes
	ownContent
	threshold      threshold
	mobile         bool
	gateDuels      bool // the threshold applies to a full store too
	startAtArrival bool // a new entry's pxAvg is its proximity, and not 0
	hopsFrom       int

	history     ndncache.PerEntry[history]
	byFrequency slots.Heap[int64]                      // keyed by −fq, for maxFq
	served      *ndncache.Table[ndncache.Name, uint32] // fq of what the application answers
}

// history is what the paper adds to an entry.
type history struct {
	fq      uint32  // requests, here and before the Data came
	localFq uint32  // requests here
	pxAvg   float64 // their mean proximity
}

// score is the geometric mean of popularity, freshness and proximity
// (Algorithm 1). Obsolete content scores 0.
func score(popularity, freshness, proximity float64) float64 {
	if freshness <= 0 {
		return 0
	}
	return math.Cbrt(popularity * freshness * proximity)
}

// popularity is equation 2.
func popularity(fq, maxFq uint32) float64 { return (float64(fq) + 1) / (float64(maxFq) + 1) }

// interestHops is ihc, which is never below 1.
func (c *ctxCAP) interestHops(asked *ndncache.Interest) float64 {
	if asked == nil {
		return 1
	}
	return float64(max(1, c.hopsFrom+int(asked.Hops)))
}

// proximity is equation 4: content is kept near its consumer, or else right
// next to a distant source that may drive away.
func proximity(data *ndncache.Data, ihc float64) float64 {
	_, mobile := frequencyOf(data)
	nextToMobileSource := mobile && data.Hops == 1
	if nextToMobileSource && ihc > 2 {
		return 1 - 1/ihc
	}
	return 1 / ihc
}

// mobileBit is the last bit of the frequency tag.
const mobileBit = 1

// frequencyOf reads the tag that holds fq and, in its last bit, the source's mobility.
func frequencyOf(data *ndncache.Data) (fq uint32, mobile bool) {
	value, _ := data.Tags.Get(tags.Frequency)
	return uint32(min(value>>1, math.MaxUint32)), value&mobileBit != 0
}

// increment stops at the largest count rather than wrap around.
func increment(n *uint32) { *n = max(*n, *n+1) }

func (c *ctxCAP) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	data := arrival.Data
	fq, _ := frequencyOf(data)
	maxFq := max(fq, c.highestStoredFq())
	arrivalFreshness := freshness(now, productionTime(now, data), data.Freshness)
	arrivalProximity := proximity(data, c.interestHops(arrival.Asked))
	arrivalScore := score(popularity(fq, maxFq), arrivalFreshness, arrivalProximity)

	passes := c.threshold.judge(now, data.Name, arrivalScore)
	if victim == nil {
		return passes
	}
	if c.gateDuels && !passes {
		return false
	}

	past := c.history.At(victim)
	victimFreshness := freshness(now, *c.produced.At(victim), victim.Freshness())
	victimScore := score(popularity(past.fq, maxFq), victimFreshness, past.pxAvg)
	return arrivalScore > victimScore
}

func (c *ctxCAP) highestStoredFq() uint32 {
	_, negated := c.byFrequency.Min()
	return uint32(-negated)
}

func (c *ctxCAP) Observe(e ndncache.Event) {
	c.threshold.Observe(e)
	c.noteProductionTime(e)
	if e.Kind == ndncache.Produced {
		increment(c.served.Put(e.Name))
	}
	if e.Entry == nil {
		return
	}

	past := c.history.At(e.Entry)
	switch e.Kind {
	case ndncache.Hit: // equation 1
		increment(&past.fq)
		increment(&past.localFq)
		past.pxAvg += (1/c.interestHops(e.Interest) - past.pxAvg) / float64(past.localFq)
	case ndncache.Arrived:
		fq, _ := frequencyOf(e.Data)
		past.fq = max(past.fq, fq)
	case ndncache.Inserted:
		fq, _ := frequencyOf(e.Data)
		*past = history{fq: fq, localFq: 1}
		if c.startAtArrival {
			past.pxAvg = proximity(e.Data, c.interestHops(e.Interest))
		}
	default: // the entry is leaving
		c.byFrequency.Remove(e.Entry.Slot())
		c.release(e.Entry)
		return
	}
	c.byFrequency.Set(e.Entry.Slot(), -int64(past.fq))
}

func (c *ctxCAP) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (c *ctxCAP) TagData(now ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, entry *ndncache.Entry) {
	if data.Hops > 0 {
		return
	}

	var fq uint32
	if entry != nil {
		fq = c.history.At(entry).fq
	} else if served := c.served.Get(data.Name); served != nil {
		fq = *served
	}

	value := uint64(fq) << 1
	if c.mobile {
		value |= mobileBit
	}
	data.Tags.Set(tags.Frequency, value)
	c.tagProductionTime(now, data, entry)
}
