package estimators

import (
	"cmp"
	"errors"
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// RateSettings are the settings of [NewRates]. Window and Memory default to the values of CEDO's authors.
type RateSettings struct {
	Window time.Duration `key:"window" default:"5m" min:"1ms" try:"5m,30m" help:"the span W over which requests are counted"`
	// Period is the time between updates, which the paper leaves open.
	// The default is about the time between meetings in its study.
	Period time.Duration `key:"period" default:"10s" min:"1ms" try:"10s,5m" help:"time between updates of the moving averages"`
	Memory float64       `key:"memory" default:"0.9" min:"0.001" max:"0.9999" help:"weight of the old estimate at each update"`
	Merge  string        `key:"merge" default:"mean" oneof:"mean,variance" try:"mean,variance" help:"two nodes' estimates are averaged, or weighted by inverse variance"`
	Names  int           `key:"names" min:"1" max:"100000000" help:"the most names remembered (default 4,096 and four for each slot)"`
}

// A Rate is the demand for one name, in requests a second at one node.
type Rate struct {
	Requests, Deliveries float64
	// Weight is the inverse of the estimate's variance, as a multiple of that of a single node's own counts.
	Weight float64
}

// Misses is the rate of the requests that go unanswered, and never negative.
func (r Rate) Misses() float64 { return max(0, r.Requests-r.Deliveries) }

// valid reports whether no figure is negative or NaN, and all are finite in single precision.
func (r Rate) valid() bool {
	least := min(r.Requests, r.Deliveries, r.Weight)
	sum := r.Requests + r.Deliveries + r.Weight
	return least >= 0 && sum <= math.MaxFloat32
}

// mostWeight allows for estimates that come back by another way, and so are not independent.
const mostWeight = 16

// Rates estimates how often the node's application asks for each name, and how
// often it gets it, and merges those with the estimates of other nodes.
//
// Each is the moving average new = Memory·old + (1 − Memory)·count/Window, once
// a Period. So that no update needs a scan, estimates fade continuously and each
// request adds its part once a Period, for one Window. It counts as a request at
// once (Definition 4). If it is satisfied, even by the node's own store, it counts
// as a delivery from the end of its lifetime (Definition 5). Until then it
// looks like a miss. When the table is full, the name that has been quiet
// longest is forgotten.
//
// Source: Neves dos Santos et al., "CEDO: content-centric dissemination
// algorithm for delay-tolerant networks", MSWiM 2013, equations 5 and 6.
type Rates struct {
	// Changed, if set, is told of each name whose rate has changed other than by fading.
	Changed func(now ndncache.Time, name ndncache.Name)

	fading     float64 // a second
	period     time.Duration
	updates    int // in a window
	byVariance bool
	records    *ndncache.Table[ndncache.Name, record]
	open       slots.Pool[tally]
	deadlines  slots.Heap[ndncache.Time] // the tallies, by their next update
}

type record struct {
	Rate
	asOf ndncache.Time
	// arrivals counts the times that the Data has come.
	arrivals uint32
	// retriedUntil is the end of the last Interest that repeated a request.
	retriedUntil ndncache.Time
}

// NewRates returns an estimator that knows of no request yet.
func NewRates(node ndncache.Node, s RateSettings) (*Rates, error) {
	const (
		mostUpdates  = 1000
		fewestNames  = 4096
		namesPerSlot = 4
		mostSlots    = 1 << 26
	)
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	period := min(s.Period, s.Window)
	updates := s.Window / period
	if updates > mostUpdates {
		return nil, errors.New("the window is over 1,000 periods long; lengthen the period")
	}

	defaultNames := fewestNames + namesPerSlot*min(node.Slots(), mostSlots)
	return &Rates{
		fading:     -math.Log(s.Memory) / period.Seconds(),
		period:     period,
		updates:    int(updates),
		byVariance: s.Merge == "variance",
		records:    ndncache.NewTable[ndncache.Name, record](cmp.Or(s.Names, defaultNames)),
	}, nil
}

// Fading is the share of itself that every rate loses in a second, continuously.
func (r *Rates) Fading() float64 { return r.fading }

// fade brings a record up to date. A new one, which has no weight, gets the weight 1.
func (r *Rates) fade(rec *record, now ndncache.Time) {
	if now <= rec.asOf && rec.Weight != 0 {
		return
	}
	elapsed := max(0, now.Sub(rec.asOf).Seconds())
	keep := math.Exp(-r.fading * elapsed)
	rec.Requests *= keep
	rec.Deliveries *= keep
	rec.Weight = 1 + keep*max(0, rec.Weight-1)
	rec.asOf = now
}

// Of returns the rate of a name as of the last call of Settle, and whether the name is remembered.
func (r *Rates) Of(now ndncache.Time, name ndncache.Name) (Rate, bool) {
	rec := r.records.Get(name)
	if rec == nil {
		return Rate{Weight: 1}, false
	}
	r.fade(rec, now)
	return rec.Rate, true
}

// Estimate returns the request rate.
func (r *Rates) Estimate(now ndncache.Time, name ndncache.Name) float64 {
	r.Settle(now)
	rate, _ := r.Of(now, name)
	return rate.Requests
}

// Merge takes in another node's estimate. One that is negative or not finite is ignored.
func (r *Rates) Merge(now ndncache.Time, name ndncache.Name, theirs Rate) {
	if !theirs.valid() {
		return
	}
	ours := r.records.Put(name)
	r.fade(ours, now)

	theirShare := 0.5
	if r.byVariance {
		theirWeight := min(max(1, theirs.Weight), mostWeight)
		together := theirWeight + ours.Weight
		theirShare = theirWeight / together
		ours.Weight = min(together, mostWeight)
	}
	ours.Requests += theirShare * (theirs.Requests - ours.Requests)
	ours.Deliveries += theirShare * (theirs.Deliveries - ours.Deliveries)

	if r.Changed != nil {
		r.Changed(now, name)
	}
}
