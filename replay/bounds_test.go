package replay_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// drawScenario makes a small, sparse network with any radio and any way of forwarding.
func drawScenario(random *rand.Rand) replay.Scenario {
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	radio := replay.Radio{
		Name:     "r",
		Standard: pick("ideal", "802.11p", "802.11b", "5g-d2d"),
		Range:    geo.Metres(30 + random.IntN(100)),
	}
	cars := replay.Group{
		Name:     "cars",
		Generate: &geo.Mobility{Nodes: 4 + random.IntN(12), Seed: random.Uint64()},
		Radios:   []string{"r"},
		Store:    1 + random.IntN(30),
		Roles:    []string{"consumer"},
	}
	units := replay.Group{
		Name:   "units",
		Count:  1 + random.IntN(2),
		Radios: []string{"r"},
		Store:  20,
		Roles:  []string{"station"},
	}
	contents := replay.Contents{Count: 20, Producers: []string{pick("origin", "cars")}}
	requests := replay.Requests{
		Rate:     0.2,
		Lifetime: time.Duration(1+random.IntN(30)) * time.Second,
		Retry:    time.Duration(random.IntN(3)) * time.Second,
	}
	forwarding := replay.Forwarding{
		Strategy: pick("best-route", "shortest", "multicast", "random", "hello"),
		Overhear: random.IntN(2) == 0,
	}
	if contents.Producers[0] == "cars" {
		contents.Kept = pick("durable", "store", "pinned")
	}
	return replay.Scenario{
		Duration:   200 * time.Second,
		Radios:     []replay.Radio{radio},
		Groups:     []replay.Group{cars, units, {Name: "origin", Count: 1}},
		Wires:      []replay.Wires{{From: "units", To: "origin"}},
		Contents:   []replay.Contents{contents},
		Requests:   []replay.Requests{requests},
		Forwarding: forwarding,
	}
}

func boundsOf(t *testing.T, r *replay.Replay) replay.Bounds {
	t.Helper()
	return fixture.Must(r.Bounds(t.Context(), replay.RunOptions{}))(t)[0]
}

func TestNoPolicyPassesTheCeilingAndTheBooksBalance(t *testing.T) {
	specs := []string{"lce+lru", "ctxcap+pfifo", "qcr+random", "egobetw+lfu", "dpc+lru"}
	for _, p := range ndnroam.Policies() {
		specs = append(specs, p.Name)
	}
	random := rand.New(rand.NewPCG(1, 1))
	tight := 0
	for range 40 {
		s := drawScenario(random)
		r := load(t, s)
		bounds := boundsOf(t, r)
		for _, got := range append(runLoaded(t, r, specs...), bounds.Oracle) {
			withinCeiling := got.Satisfied <= bounds.Ceiling
			sameRequests := got.Requests == bounds.Oracle.Requests
			requestsBalance := got.Satisfied+got.Expired == got.Requests
			storesBalance := got.Inserts-got.Evictions-got.Erasures == got.Entries
			allHold := withinCeiling && sameRequests && requestsBalance && storesBalance
			if !allHold {
				t.Fatalf("%s under a ceiling of %d: %+v\nin %+v", got.Policy, bounds.Ceiling, got.Metrics, s)
			}
		}
		if bounds.Ceiling < bounds.Oracle.Requests*3/4 {
			tight++
		}
	}
	fixture.Equal(t, "the ceiling is often well below all requests", tight > 10, true)
}

// The producer meets 1 at 10 s, and 1 meets 2 at 20 s. 3 met 1 too early.
func TestBoundsByHand(t *testing.T) {
	contacts := fixture.Write(t, "contacts.csv", "a,b,up,down\n1,3,0,5\n0,1,10,11\n1,2,20,21\n")
	log := fixture.Write(t, "log.csv", "time,node,name\n15,2,/a\n19,2,/a\n30,2,/a\n31,2,/a\n32,2,/b\n33,3,/a\n")
	s := parse(t, fmt.Sprintf(`
radios = [{ standard = "ideal" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"], store = 1, roles = ["consumer"] }]
contents = [{ producers = "n/0" }]
requests = [{ log = %q, lifetime = "2s" }]`, contacts, log))

	got := boundsOf(t, load(t, s))
	fixture.Equal(t, "ceiling", got.Ceiling, 4)
	// The oracle keeps /a at node 2, which comes in time for the request that
	// is open at 20 s only if it is asked for again.
	fixture.Equal(t, "oracle", got.Oracle.Satisfied, 2)
	fixture.Equal(t, "labelled", got.Oracle.Oracle, true)
}
