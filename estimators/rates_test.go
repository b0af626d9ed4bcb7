package estimators_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

var film = ndncache.MustParseName("/film")

func newRates(t *testing.T, s estimators.RateSettings) *estimators.Rates {
	return fixture.Must(estimators.NewRates(ndncache.Node{}, s))(t)
}

// miss is a request of the node's own for the film, which is open for 200 ms.
func miss(now ndncache.Time) ndncache.Event {
	interest := &ndncache.Interest{Name: film, Lifetime: 200 * time.Millisecond}
	return ndncache.Event{Kind: ndncache.Miss, Now: now, Name: film, Interest: interest}
}

func TestRatesConvergeAndFollowAChange(t *testing.T) {
	phases := []struct{ until, rate, delivered float64 }{
		{until: 1500, rate: 2, delivered: 0.75},
		{until: 3000, rate: 4, delivered: 0.25},
		{until: 4500, rate: 1, delivered: 1},
	}
	rates := newRates(t, estimators.RateSettings{})
	random := rand.New(rand.NewPCG(1, 1))

	now := 0.0
	for _, phase := range phases {
		for ; now < phase.until; now += 1 / phase.rate {
			rates.Observe(miss(at(now)))
			if random.Float64() < phase.delivered {
				rates.Observe(ndncache.Event{Kind: ndncache.Arrived, Now: at(now + 0.1), Name: film})
			}
		}
		fixture.Near(t, "requests", rates.Estimate(at(now), film), phase.rate, 0.02*phase.rate)
		got, _ := rates.Of(at(now), film)
		fixture.Near(t, "share delivered", got.Deliveries/got.Requests, phase.delivered, 0.04)
	}
}

func TestAnOpenRequestIsNoMiss(t *testing.T) {
	rates := newRates(t, estimators.RateSettings{})
	rates.Observe(miss(0))
	retry := miss(at(0.15))
	retry.Interest.Retry = true
	rates.Observe(retry)
	fixture.Near(t, "while it is retried", rates.Estimate(at(0.3), film), 0, 0)

	// One update of equation 5 gives (1 − 0.9)·1/300, which its continuous form makes −ln 0.9/300.
	fixture.Near(t, "once it has ended", rates.Estimate(at(0.36), film), -math.Log(0.9)/300, 1e-6)
	got, _ := rates.Of(at(0.36), film)
	fixture.Equal(t, "misses", got.Misses(), got.Requests)
}

func TestMerging(t *testing.T) {
	cases := []struct {
		merge string
		want  float64
	}{
		{merge: "mean", want: 4},
		{merge: "variance", want: 6},
	}
	for _, c := range cases {
		rates := newRates(t, estimators.RateSettings{Merge: c.merge, Names: 2})
		rates.Merge(0, film, estimators.Rate{Requests: 8, Weight: 3})
		rates.Merge(0, film, estimators.Rate{Requests: math.NaN()})
		fixture.Near(t, c.merge, rates.Estimate(0, film), c.want, 1e-12)

		rates.Merge(0, ndncache.MustParseName("/a"), estimators.Rate{})
		rates.Merge(0, ndncache.MustParseName("/b"), estimators.Rate{})
		fixture.Near(t, "beyond the table's limit", rates.Estimate(0, film), 0, 0)
	}
}
