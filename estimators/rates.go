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
	// Period is the time between updates, which the paper leaves open. The default is about the time between meetings in its study.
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

const (
	// mostWeight allows for estimates that come back by another way, and so are not independent.
	mostWeight = 16
	mostOpen   = 4096
)

// Rates estimates how often the node's application asks for each name, and how
// often it gets it, and merges those with the estimates of other nodes.
//
// Each is the moving average new = Memory·old + (1 − Memory)·count/Window, once
// a Period. So that no update needs a scan, estimates fade continuously and each
// request adds its part once a Period, for one Window. A request that misses the
// store is counted only when its lifetime is over, so that one still open is
// never taken for a miss. When the table is full, the name that has been
// quiet longest is forgotten.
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
	open       slots.Pool[openRequest]
	deadlines  slots.Heap[ndncache.Time]
}

type record struct {
	Rate
	asOf ndncache.Time
	// arrivals counts the times that the Data has come.
	arrivals uint32
	// retriedUntil is the end of the last Interest that repeated a request.
	retriedUntil ndncache.Time
}

// An openRequest has not yet left the window.
type openRequest struct {
	name     ndncache.Name
	arrivals uint32
	// updates is the number that have counted it, which is 0 until its fate is known.
	updates   int
	delivered bool
}

// NewRates returns an estimator that knows of no request yet.
func NewRates(node ndncache.Node, s RateSettings) (*Rates, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	if s.Period = min(s.Period, s.Window); s.Window/s.Period > 1000 {
		return nil, errors.New("the window is over 1,000 periods long; lengthen the period")
	}
	return &Rates{
		period: s.Period, updates: int(s.Window / s.Period),
		fading: -math.Log(s.Memory) / s.Period.Seconds(), byVariance: s.Merge == "variance",
		records: ndncache.NewTable[ndncache.Name, record](cmp.Or(s.Names, 4096+4*min(node.Slots(), 1<<26))),
	}, nil
}

// Fading is the share of itself that every rate loses in a second, continuously.
func (r *Rates) Fading() float64 { return r.fading }

func (r *Rates) age(rec *record, now ndncache.Time) *record {
	if now > rec.asOf || rec.Weight == 0 {
		keep := math.Exp(-r.fading * max(0, now.Sub(rec.asOf).Seconds()))
		rec.Rate, rec.asOf = Rate{keep * rec.Requests, keep * rec.Deliveries, 1 + keep*max(0, rec.Weight-1)}, now
	}
	return rec
}

// count adds some share of one request.
func (r *Rates) count(now ndncache.Time, name ndncache.Name, share float64, delivered bool) {
	rec := r.age(r.records.Put(name), now)
	if rec.Requests += share * r.fading; delivered {
		rec.Deliveries += share * r.fading
	}
	if r.Changed != nil {
		r.Changed(now, name)
	}
}

// Observe follows the requests of the node's own application.
func (r *Rates) Observe(e ndncache.Event) {
	r.Settle(e.Now)
	switch {
	case e.Kind == ndncache.Arrived:
		if rec := r.records.Get(e.Name); rec != nil {
			rec.arrivals++
		}
	case !e.Kind.Asks() || e.Interest.Hops > 0:
	case e.Interest.Retry:
		r.records.Put(e.Name).retriedUntil = e.Now.Add(e.Interest.Lifetime)
	default:
		r.begin(e)
	}
}

func (r *Rates) begin(e ndncache.Event) {
	if r.open.Len() == mostOpen {
		// The request that is due next makes room, by adding at once all that it still would.
		slot, _ := r.deadlines.Min()
		q := r.open.At(slot)
		r.count(e.Now, q.name, 1-float64(q.updates)/float64(r.updates), r.delivered(q))
		r.close(slot)
	}
	slot, q := r.open.Take()
	*q = openRequest{name: e.Name, arrivals: r.records.Put(e.Name).arrivals, delivered: e.Kind != ndncache.Miss}
	if q.delivered {
		r.deadlines.Set(slot, e.Now)
	} else {
		r.deadlines.Set(slot, e.Now.Add(e.Interest.Lifetime))
	}
}

func (r *Rates) delivered(q *openRequest) bool {
	if q.updates == 0 && !q.delivered {
		rec := r.records.Get(q.name)
		q.delivered = rec != nil && rec.arrivals != q.arrivals
	}
	return q.delivered
}

func (r *Rates) close(slot int32) {
	r.deadlines.Remove(slot)
	r.open.Free(slot)
}

// Settle does the updates that are due. Observe and Estimate call it.
func (r *Rates) Settle(now ndncache.Time) {
	for slot, end := r.deadlines.Min(); slot != slots.None && end < now; slot, end = r.deadlines.Min() {
		q, share := r.open.At(slot), 0.0
		if !r.delivered(q) && q.updates == 0 {
			if rec := r.records.Get(q.name); rec != nil && rec.retriedUntil > end {
				r.deadlines.Set(slot, rec.retriedUntil)
				continue
			}
		}
		for ; end < now && q.updates < r.updates; end, q.updates = end.Add(r.period), q.updates+1 {
			share += math.Exp(-r.fading*now.Sub(end).Seconds()) / float64(r.updates)
		}
		if r.count(now, q.name, share, q.delivered); q.updates == r.updates {
			r.close(slot)
		} else {
			r.deadlines.Set(slot, end)
		}
	}
}

// Of returns the rate of a name as far as requests are settled, and whether the name is remembered.
func (r *Rates) Of(now ndncache.Time, name ndncache.Name) (Rate, bool) {
	if rec := r.records.Get(name); rec != nil {
		return r.age(rec, now).Rate, true
	}
	return Rate{Weight: 1}, false
}

// Estimate returns the request rate.
func (r *Rates) Estimate(now ndncache.Time, name ndncache.Name) float64 {
	r.Settle(now)
	rate, _ := r.Of(now, name)
	return rate.Requests
}

// Merge takes in another node's estimate. One that is negative or not finite is ignored.
func (r *Rates) Merge(now ndncache.Time, name ndncache.Name, theirs Rate) {
	if sum := theirs.Requests + theirs.Deliveries + theirs.Weight; !(min(theirs.Requests, theirs.Deliveries, theirs.Weight) >= 0 && sum <= math.MaxFloat32) {
		return
	}
	rec, share := r.age(r.records.Put(name), now), 0.5
	if r.byVariance {
		weight := min(max(1, theirs.Weight), mostWeight)
		share, rec.Weight = weight/(weight+rec.Weight), min(weight+rec.Weight, mostWeight)
	}
	rec.Requests += share * (theirs.Requests - rec.Requests)
	rec.Deliveries += share * (theirs.Deliveries - rec.Deliveries)
	if r.Changed != nil {
		r.Changed(now, name)
	}
}
