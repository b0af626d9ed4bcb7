package estimators_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

func TestCheMatchesItsClosedForm(t *testing.T) {
	for _, want := range fixture.JSON[struct {
		Che []struct {
			Contents       int
			Zipf, Capacity float64
			Time           float64 `json:"characteristic_time"`
			HitRatio       float64 `json:"hit_ratio"`
			Lifetime       float64 `json:"mean_lifetime_rank_10"`
		}
	}](t, "reference/closed-forms.json").Che {
		rates := fixture.Zipf(want.Contents, want.Zipf)
		che, hits := estimators.NewChe(rates, want.Capacity), 0.0
		for _, rate := range rates {
			hits += rate * che.HitRatio(rate)
		}
		fixture.Near(t, "τ", che.Seconds, want.Time, 1e-5)
		fixture.Near(t, "hit ratio", hits, want.HitRatio, 1e-5)
		fixture.Near(t, "lifetime", che.Lifetime(rates[9]), want.Lifetime, 1e-5)
		fixture.Near(t, "lifetime as the rate goes to 0", che.Lifetime(1e-12), che.Lifetime(0), 1e-5)
	}
	fixture.Equal(t, "when all fits", estimators.NewChe([]float64{1, 0, 2}, 2).Lifetime(1), math.Inf(1))
}

// The figures are those of BonnMotion's traces: twice the seconds in contact, over the nodes and the duration.
func TestWaypointFormulaMatchesTraces(t *testing.T) {
	fixture.Near(t, "2,000 nodes", estimators.WaypointNeighbours(2000, 6000, 150), 5.35, 0.04*5.35)
	fixture.Near(t, "200 nodes", estimators.WaypointNeighbours(200, 2000, 150), 4.83, 0.04*4.83)
}

func at(seconds float64) ndncache.Time { return ndncache.Time(seconds * 1e9) }

func TestNeighboursAreWeightedByTime(t *testing.T) {
	var node ndncache.Node
	node.Sensors.Neighbours = func(now ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
		return append(to, make([]ndncache.NodeID, 8*min(1, int(now.Seconds())%4))...) // 8 for three seconds in four
	}
	e := estimators.Neighbours(node)
	for second := range 600 {
		for range 1 + 50*(1-min(1, second%4)) {
			e.Observe(ndncache.Event{Now: at(float64(second))})
		}
	}
	fixture.Near(t, "mean", e.Estimate(at(599), ndncache.Name{}), 6, 0.1)
}

// A store of 10 under 4 new names a second keeps each for 2.5 s (Shinkuma et al., equation 2).
func TestLifetimeIsSlotsOverRate(t *testing.T) {
	e := fixture.Must(estimators.Lifetime(estimators.LifetimeSettings{}))(t)
	m := mesh.New(t, func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.LRU(), Estimators: []ndncache.Estimator{e}}, nil
	}, ndncache.Node{Capacity: 10})
	fixture.Near(t, "before any eviction", e.Estimate(0, ndncache.Name{}), 600, 0)
	for i := range 100 {
		m.Now = at(float64(i) / 4)
		m.Offer(0, strconv.Itoa(i), 1)
	}
	fixture.Near(t, "lifetime", e.Estimate(m.Now, ndncache.Name{}), 2.5, 1e-9)
}

var film = ndncache.MustParseName("/film")

func ask(r *estimators.Rates, now ndncache.Time, kind ndncache.EventKind, retry bool) {
	r.Observe(ndncache.Event{Kind: kind, Now: now, Name: film, Interest: &ndncache.Interest{Name: film, Lifetime: 200 * time.Millisecond, Retry: retry}})
}

func TestRatesConvergeAndFollowAChange(t *testing.T) {
	r := fixture.Must(estimators.NewRates(ndncache.Node{}, estimators.RateSettings{}))(t)
	random, now := rand.New(rand.NewPCG(1, 1)), 0.0
	for _, phase := range []struct{ until, rate, delivered float64 }{{1500, 2, 0.75}, {3000, 4, 0.25}, {4500, 1, 1}} {
		for ; now < phase.until; now += 1 / phase.rate {
			if ask(r, at(now), ndncache.Miss, false); random.Float64() < phase.delivered {
				r.Observe(ndncache.Event{Kind: ndncache.Arrived, Now: at(now + 0.1), Name: film})
			}
		}
		fixture.Near(t, "requests", r.Estimate(at(now), film), phase.rate, 0.02*phase.rate)
		got, _ := r.Of(at(now), film)
		fixture.Near(t, "share delivered", got.Deliveries/got.Requests, phase.delivered, 0.04)
	}
}

func TestAnOpenRequestIsNoMiss(t *testing.T) {
	r := fixture.Must(estimators.NewRates(ndncache.Node{}, estimators.RateSettings{}))(t)
	ask(r, 0, ndncache.Miss, false)
	ask(r, at(0.15), ndncache.Miss, true)
	fixture.Near(t, "while it is retried", r.Estimate(at(0.3), film), 0, 0)
	// One update of equation 5 gives (1 − 0.9)·1/300, which its continuous form makes −ln 0.9/300.
	fixture.Near(t, "once it has ended", r.Estimate(at(0.36), film), -math.Log(0.9)/300, 1e-6)
	got, _ := r.Of(at(0.36), film)
	fixture.Equal(t, "misses", got.Misses(), got.Requests)
}

func TestMerging(t *testing.T) {
	for merge, want := range map[string]float64{"mean": 4, "variance": 6} {
		r := fixture.Must(estimators.NewRates(ndncache.Node{}, estimators.RateSettings{Merge: merge, Names: 2}))(t)
		r.Merge(0, film, estimators.Rate{Requests: 8, Weight: 3})
		r.Merge(0, film, estimators.Rate{Requests: math.NaN()})
		fixture.Near(t, merge, r.Estimate(0, film), want, 1e-12)
		r.Merge(0, ndncache.MustParseName("/a"), estimators.Rate{})
		r.Merge(0, ndncache.MustParseName("/b"), estimators.Rate{})
		fixture.Near(t, "beyond the table's limit", r.Estimate(0, film), 0, 0)
	}
}

func ExampleNewChe() {
	che := estimators.NewChe([]float64{1, 1, 1, 1}, 2)
	fmt.Printf("%.2f s, hit ratio %.2f\n", che.Seconds, che.HitRatio(1))
	// Output: 0.69 s, hit ratio 0.50
}
