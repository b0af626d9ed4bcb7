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

// A plain model of equations 5 and 6 counts each window anew at each update.
func TestOnlyTheDeliveryWindowIsShifted(t *testing.T) {
	const window, period, lifetime, memory = 300, 10, 30, 0.9
	// The continuous form makes each update's 1 − memory into −ln memory.
	weight := -math.Log(memory)

	for name, kinds := range map[string][]ndncache.EventKind{
		"a hit in the node's store": {ndncache.Hit},
		"a miss that is answered":   {ndncache.Miss, ndncache.Arrived},
		"a miss":                    {ndncache.Miss},
	} {
		rates := newRates(t, estimators.RateSettings{})
		for _, kind := range kinds {
			interest := &ndncache.Interest{Name: film, Lifetime: lifetime * time.Second}
			rates.Observe(ndncache.Event{Kind: kind, Name: film, Interest: interest})
		}
		satisfied := kinds[len(kinds)-1] != ndncache.Miss

		var requests, deliveries float64
		for second := 0; second < 2*window; second += period {
			requests *= memory
			deliveries *= memory
			if second < window {
				requests += weight / window
			}
			if satisfied && lifetime <= second && second < lifetime+window {
				deliveries += weight / window
			}

			justAfter := at(float64(second)) + 1
			rates.Settle(justAfter)
			got, _ := rates.Of(justAfter, film)
			fixture.Near(t, name+": requests", got.Requests, requests, 1e-9)
			fixture.Near(t, name+": deliveries", got.Deliveries, deliveries, 1e-9)
			fixture.Near(t, name+": misses", got.Misses(), max(0, requests-deliveries), 1e-9)
		}
	}
}

func TestARetryKeepsARequestOpenAndIsNoNewOne(t *testing.T) {
	rates := newRates(t, estimators.RateSettings{})
	rates.Observe(miss(0))
	retry := miss(at(0.15))
	retry.Interest.Retry = true
	rates.Observe(retry)
	rates.Observe(ndncache.Event{Kind: ndncache.Arrived, Now: at(0.3), Name: film})

	oneUpdate := -math.Log(0.9) / 300
	fixture.Near(t, "requests", rates.Estimate(at(0.36), film), oneUpdate, 2e-6)
	got, _ := rates.Of(at(0.36), film)
	fixture.Near(t, "deliveries", got.Deliveries, oneUpdate, 2e-6)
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
