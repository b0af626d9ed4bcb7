package enroute_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/coordination/enroute"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

func routeOf(lifetimes ...time.Duration) (route []enroute.Stop) {
	for i, lifetime := range lifetimes {
		route = append(route, enroute.Stop{Node: ndncache.NodeID(i + 1), Lifetime: lifetime, Cost: 1})
	}
	return route
}

func ExampleSLT() {
	route := routeOf(9, 8, 7, 1, 2, 3)
	for _, chosen := range [][]enroute.Stop{enroute.LT(route, 2), enroute.SLT(route, 2)} {
		fmt.Println(chosen[0].Node, chosen[1].Node)
	}
	// Output:
	// 1 2
	// 1 6
}

func TestPLTDrawsInProportion(t *testing.T) {
	random, counts := rand.New(rand.NewPCG(1, 1)), [4]float64{}
	for range 20_000 {
		counts[enroute.PLT(routeOf(10, 30, 60), 1, random)[0].Node] += 1.0 / 20_000
	}
	for i, want := range []float64{0, 0.1, 0.3, 0.6} {
		fixture.Near(t, "share", counts[i], want, 0.01)
	}
}

// The stops are on a line, with the source at 0. The user returns at a whole time from 1 to 10, anywhere.
func expectedHops(chosen []enroute.Stop, places []ndncache.NodeID) (mean float64) {
	for at := range time.Duration(10) {
		for _, place := range places {
			nearest := float64(place)
			for _, s := range chosen {
				if s.Lifetime > at {
					nearest = min(nearest, math.Abs(float64(s.Node)-float64(place)))
				}
			}
			mean += nearest / 10 / float64(len(places))
		}
	}
	return mean
}

func TestBudgetsHoldAndTheOptimumIsTheBest(t *testing.T) {
	random, places := rand.New(rand.NewPCG(2, 2)), []ndncache.NodeID{0, 2, 3, 5, 8, 9}
	back := enroute.Return{
		Places: places, Hops: func(a, b ndncache.NodeID) int { return int(max(a, b) - min(a, b)) },
		Within: func(d time.Duration) float64 { return float64(d) / 10 },
	}
	cost := func(stops []enroute.Stop) (sum float64) {
		for _, s := range stops {
			sum += s.Cost
		}
		return sum
	}
	for range 300 {
		route, budget := routeOf(make([]time.Duration, random.IntN(8))...), float64(random.IntN(24))/4
		for i := range route {
			route[i].Lifetime, route[i].Cost = time.Duration(random.IntN(11)), float64(1+random.IntN(8))/4
		}
		best := math.Inf(1)
		for set := range 1 << len(route) {
			if stops := slices.DeleteFunc(slices.Clone(route), func(s enroute.Stop) bool { return set>>(s.Node-1)&1 == 0 }); cost(stops) <= budget {
				best = min(best, expectedHops(stops, places))
			}
		}
		optimal, hops, err := enroute.Optimal(route, budget, back)
		fixture.Check(t, err)
		fixture.Near(t, "the figure given", hops, best, 1e-9)
		fixture.Near(t, "the set given", expectedHops(optimal, places), best, 1e-9)
		for i, chosen := range [][]enroute.Stop{optimal, enroute.LT(route, budget), enroute.SLT(route, budget), enroute.PLT(route, budget, random), enroute.Random(route, budget, random)} {
			slices.SortFunc(chosen, func(a, b enroute.Stop) int { return cmp.Compare(a.Node, b.Node) })
			if cost(chosen) > budget || len(slices.Compact(slices.Clone(chosen))) != len(chosen) {
				t.Fatalf("strategy %d chooses %v within %v", i, chosen, budget)
			}
		}
	}
	_, _, err := enroute.Optimal(routeOf(make([]time.Duration, 40)...), 20, back)
	fixture.Equal(t, "a long route", errors.Is(err, enroute.ErrTooManySets), true)
}

// A car asks at unit 0 and leaves in mid-transfer, then asks again at unit 1. The wires are
//
//	source - core/0 - core/1 - core/2 - unit 0
//	                              \---- unit 1
const drive = `
radios = [{ name = "r", range = 100 }]
groups = [
  { name = "car", trace = TRACK, radios = ["r"], roles = ["consumer", "leaf"] },
  { name = "unit", at = [[0, 0], [1000, 0]], radios = ["r"], roles = ["station"] },
  { name = "core", count = 3, store = 1 },
  { name = "source", count = 1, roles = ["producer"] },
]
wires = [{ from = "core" }, { from = "source", to = "core/0" }, { from = "unit", to = "core/2" }]
contents = [{ size = 3000000 }]
requests = [{ log = LOG, lifetime = "100s", retry = "30s" }]
forwarding = { strategy = "shortest" }
`

func TestAFileIsParkedAndFetchedFromThere(t *testing.T) {
	track := fixture.Write(t, "car.movements", "0 90 0 2 110 0 25 1000 0 100 1000 0\n")
	log := fixture.Write(t, "log.csv", "time,node,name\n0,0,/mail/1\n")
	s := fixture.Must(replay.ParseScenario("drive", strings.NewReader(strings.NewReplacer("TRACK", strconv.Quote(track), "LOG", strconv.Quote(log)).Replace(drive))))(t)
	r := fixture.Must(replay.Load(t.Context(), s))(t)
	for _, c := range []struct {
		spec         string
		copies, hops int
	}{
		{"enroute:budget=0", 0, 5},
		{"enroute:budget=1", 1, 4}, // lifetimes tie, so the first stop is taken
		{"enroute:budget=2.5", 2, 3},
		{"enroute:budget=3,price=2", 1, 4},
		{"enroute:budget=1,choose=optimal", 1, 2},
		{"enroute:budget=0,choose=every", 3, 2},
		{"enroute:hold=100ms", 0, 5}, // the temporary copies have gone
	} {
		got := fixture.Must(r.Run(t.Context(), []replay.Policy{{Build: fixture.Must(ndnroam.Parse(c.spec))(t)}}, replay.RunOptions{}))(t)[0]
		fixture.Equal(t, c.spec+": satisfied, copies and hops", [3]int{int(got.Satisfied), int(got.Inserts), int(got.MeanHops)}, [3]int{1, c.copies, c.hops})
	}
}

func TestThePostOfficeForgetsCopiesThatHaveGone(t *testing.T) {
	for _, noticeLost := range []bool{false, true} {
		m := mesh.New(t, fixture.Must(ndnroam.Parse("enroute:personal=mail"))(t), ndncache.Node{Station: true}, ndncache.Node{Capacity: 1})
		hinted := func() (uint64, bool) { return m.Ask(0, "/mail", 1).Tags.Get(ndncache.Toward) }
		m.Offer(1, "/mail", 1)
		m.Caches[1].OnUndelivered(0, &ndncache.Data{Name: ndncache.MustParseName("/mail")})
		m.RunTo(2 * time.Second)
		keeper, _ := hinted()
		fixture.Equal(t, "the keeper", keeper, 1)
		m.Down[1] = noticeLost
		m.Offer(1, "/web", 1)
		m.RunTo(3 * time.Second)
		_, still := hinted()
		fixture.Equal(t, "hinted after the eviction", still, noticeLost)
		_, still = hinted()
		fixture.Equal(t, "hinted after two tries", still, false)
	}
}
