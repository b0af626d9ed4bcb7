package estimators_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

func TestCheMatchesItsClosedForm(t *testing.T) {
	type closedForms struct {
		Che []struct {
			Contents       int
			Zipf, Capacity float64
			Time           float64 `json:"characteristic_time"`
			HitRatio       float64 `json:"hit_ratio"`
			Lifetime       float64 `json:"mean_lifetime_rank_10"`
		}
	}
	reference := fixture.JSON[closedForms](t, "reference/closed-forms.json")

	for _, want := range reference.Che {
		rates := fixture.Zipf(want.Contents, want.Zipf)
		che := estimators.NewChe(rates, want.Capacity)
		hits := 0.0
		for _, rate := range rates {
			hits += rate * che.HitRatio(rate)
		}
		fixture.Near(t, "τ", che.Seconds, want.Time, 1e-5)
		fixture.Near(t, "hit ratio", hits, want.HitRatio, 1e-5)
		fixture.Near(t, "lifetime", che.Lifetime(rates[9]), want.Lifetime, 1e-5)
		fixture.Near(t, "lifetime as the rate goes to 0", che.Lifetime(1e-12), che.Lifetime(0), 1e-5)
	}

	roomy := estimators.NewChe([]float64{1, 0, 2}, 2)
	fixture.Equal(t, "when all fits", roomy.Lifetime(1), math.Inf(1))
}

// The figures are those of BonnMotion's traces: twice the seconds in contact, over the nodes and the duration.
func TestWaypointFormulaMatchesTraces(t *testing.T) {
	fixture.Near(t, "2,000 nodes", estimators.WaypointNeighbours(2000, 6000, 150), 5.35, 0.04*5.35)
	fixture.Near(t, "200 nodes", estimators.WaypointNeighbours(200, 2000, 150), 4.83, 0.04*4.83)
}

func at(seconds float64) ndncache.Time { return ndncache.Time(seconds * 1e9) }

// The node has 8 neighbours for three seconds in four. It is alone in the fourth, and far busier.
func TestNeighboursAreWeightedByTime(t *testing.T) {
	alone := func(second int) bool { return second%4 == 0 }
	var node ndncache.Node
	node.Sensors.Neighbours = func(now ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
		if alone(int(now.Seconds())) {
			return to
		}
		return append(to, make([]ndncache.NodeID, 8)...)
	}

	neighbours := estimators.Neighbours(node)
	for second := range 600 {
		events := 1
		if alone(second) {
			events = 51
		}
		for range events {
			neighbours.Observe(ndncache.Event{Now: at(float64(second))})
		}
	}
	fixture.Near(t, "mean", neighbours.Estimate(at(599), ndncache.Name{}), 6, 0.1)
}

// A store of 10 under 4 new names a second keeps each for 2.5 s (Shinkuma et al., equation 2).
func TestLifetimeIsSlotsOverRate(t *testing.T) {
	lifetime := fixture.Must(estimators.Lifetime(estimators.LifetimeSettings{}))(t)
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{
			Admitter:   admission.LCE(),
			Evictor:    replacement.LRU(),
			Estimators: []ndncache.Estimator{lifetime},
		}, nil
	}
	m := mesh.New(t, build, ndncache.Node{Capacity: 10})
	fixture.Near(t, "before any eviction", lifetime.Estimate(0, ndncache.Name{}), 600, 0)

	for i := range 100 {
		m.Now = at(float64(i) / 4)
		m.Offer(0, strconv.Itoa(i), 1)
	}
	fixture.Near(t, "lifetime", lifetime.Estimate(m.Now, ndncache.Name{}), 2.5, 1e-9)
}
