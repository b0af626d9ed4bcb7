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
	return &ctxCAP{
		ownContent: newOwnContent(node, s), threshold: threshold, mobile: node.Mobile,
		gateDuels:      s.Gate == "always" || s.Gate == "" && s.Adapt == "auto",
		startAtArrival: s.Start == "arrival",
		served:         ndncache.NewTable[ndncache.Name, uint32](mostProduced),
	}, nil
}

type ctxCAP struct {
	productionTimes
	ownContent
	threshold                         threshold
	mobile, gateDuels, startAtArrival bool

	history     ndncache.PerEntry[history]
	byFrequency slots.Heap[int64]                      // keyed by −fq, for maxFq
	served      *ndncache.Table[ndncache.Name, uint32] // fq of what the application answers
}

// history is what the paper adds to an entry.
type history struct {
	fq, localFq uint32
	pxAvg       float64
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

// nearness is 1/ihc. The node's own requests count as one hop.
func nearness(asked *ndncache.Interest) float64 {
	if asked == nil {
		return 1
	}
	return 1 / float64(max(1, asked.Hops))
}

// proximity is equation 4: content is kept near its consumer, or else right
// next to a distant source that may drive away.
func proximity(data *ndncache.Data, asked *ndncache.Interest) float64 {
	if _, mobile := frequencyOf(data); mobile && data.Hops == 1 && asked != nil && asked.Hops > 2 {
		return 1 - nearness(asked)
	}
	return nearness(asked)
}

// frequencyOf reads the tag that holds fq and, in its last bit, the source's mobility.
func frequencyOf(data *ndncache.Data) (fq uint32, mobile bool) {
	value, _ := data.Tags.Get(tags.Frequency)
	return uint32(min(value>>1, math.MaxUint32)), value&1 == 1
}

func increment(n *uint32) { *n = max(*n, *n+1) }

func (c *ctxCAP) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	data := arrival.Data
	fq, _ := frequencyOf(data)
	_, key := c.byFrequency.Min()
	maxFq := max(fq, uint32(-key))
	p := score(popularity(fq, maxFq), freshness(now, productionTime(now, data), data.Freshness), proximity(data, arrival.Asked))

	passes := c.threshold.passes(now, data.Name, p)
	if victim == nil || c.gateDuels && !passes {
		return passes
	}
	h := c.history.At(victim)
	return p > score(popularity(h.fq, maxFq), freshness(now, *c.produced.At(victim), victim.Freshness()), h.pxAvg)
}

func (c *ctxCAP) Observe(e ndncache.Event) {
	c.threshold.Observe(e)
	c.observe(e)
	if e.Kind == ndncache.Produced {
		increment(c.served.Put(e.Name))
	}
	if e.Entry == nil {
		return
	}
	h := c.history.At(e.Entry)
	switch e.Kind {
	case ndncache.Hit: // equation 1
		increment(&h.fq)
		increment(&h.localFq)
		h.pxAvg += (nearness(e.Interest) - h.pxAvg) / float64(h.localFq)
	case ndncache.Arrived:
		fq, _ := frequencyOf(e.Data)
		h.fq = max(h.fq, fq)
	case ndncache.Inserted:
		*h = history{localFq: 1}
		h.fq, _ = frequencyOf(e.Data)
		if c.startAtArrival {
			h.pxAvg = proximity(e.Data, e.Interest)
		}
	default:
		c.byFrequency.Remove(e.Entry.Slot())
		c.release(e.Entry)
		return
	}
	c.byFrequency.Set(e.Entry.Slot(), -int64(h.fq))
}

func (c *ctxCAP) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (c *ctxCAP) TagData(now ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, entry *ndncache.Entry) {
	if data.Hops > 0 {
		return
	}
	var value uint64
	if entry != nil {
		value = uint64(c.history.At(entry).fq) << 1
	} else if fq := c.served.Get(data.Name); fq != nil {
		value = uint64(*fq) << 1
	}
	if c.mobile {
		value |= 1
	}
	data.Tags.Set(tags.Frequency, value)
	c.tag(now, data, entry)
}
