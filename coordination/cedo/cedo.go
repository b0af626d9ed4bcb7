// Package cedo keeps what the network misses most.
//
// The gain from one more copy of a content is in proportion to the rate of its
// requests that go unanswered. Each node estimates that rate from its own
// requests and from a tag on the Data that it hears. The paper's protocol of
// hellos and lists is a way of forwarding, which any policy may run over: in a
// replay it is the strategy "hello".
//
// Source: Neves dos Santos, Ertl, Barakat, Spyropoulos and Turletti, "CEDO:
// content-centric dissemination algorithm for delay-tolerant networks", MSWiM 2013.
package cedo

import (
	"math"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Settings are those of [New].
type Settings struct {
	estimators.RateSettings
	// Fairness is a in U/q^a. With 0 the most requests are met, and with 1 every
	// content has the same chance (equation 9).
	Fairness float64 `key:"fairness" default:"0" min:"0" max:"1" help:"from 0, for the most requests met, to 1, for equal chances"`
}

// New returns the policy. A full store drops its lowest utility if the
// arrival's is higher, the highest utility is sent first, and the node's own
// content is pinned. Without the tag, a node goes by its own requests alone.
func New(node ndncache.Node, s Settings) (ndncache.Policy, error) {
	if err := settings.Complete(&s); err != nil {
		return ndncache.Policy{}, err
	}
	rates, err := estimators.NewRates(node, s.RateSettings)
	if err != nil {
		return ndncache.Policy{}, err
	}

	c := &cedo{
		rates:    rates,
		fairness: s.Fairness,
		held:     ndncache.NewTable[ndncache.Name, *ndncache.Entry](math.MaxInt32),
		epoch:    ndncache.Never,
	}
	rates.Changed = c.rerank
	return ndncache.Policy{Admitter: c, Evictor: c, Estimators: []ndncache.Estimator{rates}}, nil
}

type cedo struct {
	rates    *estimators.Rates
	fairness float64
	held     *ndncache.Table[ndncache.Name, *ndncache.Entry]
	entries  []*ndncache.Entry // by slot
	byRank   slots.Heap[float64]
	epoch    ndncache.Time // the earliest time seen, from which ranks count the fading
}

// utility is equation 4 without the factor λ·TTL, which all contents share.
func utility(r estimators.Rate, fairness float64) float64 {
	if fairness == 0 || r.Misses() == 0 {
		return r.Misses()
	}
	return r.Misses() / math.Pow(r.Requests, fairness)
}

// rank is the logarithm of the utility, less the fading that all utilities
// share. It stays put as time passes, so the heap always has the lowest on top.
func (c *cedo) rank(now ndncache.Time, name ndncache.Name) float64 {
	c.epoch = min(c.epoch, now)
	rate, _ := c.rates.Of(now, name)
	faded := (1 - c.fairness) * c.rates.Fading() * now.Sub(c.epoch).Seconds()
	return math.Log(utility(rate, c.fairness)) + faded
}

// rerank follows a change in a name's rates, if the name is stored.
func (c *cedo) rerank(now ndncache.Time, name ndncache.Name) {
	if held := c.held.Get(name); held != nil {
		entry := *held
		c.byRank.Set(entry.Slot(), c.rank(now, name))
	}
}

// Admit is Module 5.
func (c *cedo) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	const rounding = 1e-9
	if victim == nil {
		return true
	}
	arrivalRank := c.rank(now, arrival.Data.Name)
	victimRank := c.byRank.Key(victim.Slot())
	return arrivalRank > victimRank+rounding
}

func (c *cedo) Add(now ndncache.Time, e *ndncache.Entry) {
	c.entries = slots.Put(c.entries, e.Slot(), e)
	*c.held.Put(e.Name()) = e
	c.rerank(now, e.Name())
}

func (c *cedo) Touch(ndncache.Time, *ndncache.Entry) {}

func (c *cedo) Remove(e *ndncache.Entry) {
	c.held.Delete(e.Name())
	c.byRank.Remove(e.Slot())
}

func (c *cedo) Victim(now ndncache.Time) *ndncache.Entry {
	c.rates.Settle(now)
	lowest, _ := c.byRank.Min()
	if lowest == slots.None {
		return nil
	}
	return c.entries[lowest]
}

func (c *cedo) Protect(now ndncache.Time, arrival *ndncache.Arrival) ndncache.Time {
	if arrival.Own {
		return ndncache.Never
	}
	return now
}

func (c *cedo) Priority(now ndncache.Time, name ndncache.Name) float64 {
	c.rates.Settle(now)
	rate, _ := c.rates.Of(now, name)
	return utility(rate, c.fairness)
}

// Observe is the merging of Module 4.
func (c *cedo) Observe(e ndncache.Event) {
	if e.Kind != ndncache.Arrived {
		return
	}
	if value, tagged := e.Data.Tags.Get(tags.Rates); tagged {
		c.rates.Merge(e.Now, e.Name, unpack(value))
	}
}

func (c *cedo) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (c *cedo) TagData(now ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, _ *ndncache.Entry) {
	if rate, known := c.rates.Of(now, data.Name); known {
		data.Tags.Set(tags.Rates, pack(rate))
	}
}
