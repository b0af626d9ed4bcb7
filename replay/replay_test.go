package replay_test

import (
	"context"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

func policies(t testing.TB, specs ...string) (all []replay.Policy) {
	for _, spec := range specs {
		all = append(all, replay.Policy{Name: spec, Build: fixture.Must(ndnroam.Parse(spec))(t)})
	}
	return all
}

func parse(t testing.TB, scenario string) replay.Scenario {
	t.Helper()
	return fixture.Must(replay.ParseScenario("test.toml", strings.NewReader(scenario)))(t)
}

func run(t testing.TB, s replay.Scenario, specs ...string) []replay.Result {
	t.Helper()
	return fixture.Must(fixture.Must(replay.Load(t.Context(), s))(t).Run(t.Context(), policies(t, specs...), replay.RunOptions{}))(t)
}

func TestHitRatiosMatchIcarus(t *testing.T) {
	fixture.Long(t)
	specs := []string{"lce+lru", "lcd+lru", "rnd:p=0.5+lru", "betw+lru", "edge+lru", "probcache-plus:count=stores+lru"}
	for file, want := range map[string][]float64{
		"icarus-line.toml": {0.1485, 0.3713, 0.2352, 0.3333, 0.1439, 0.3832},
		"icarus-tree.toml": {0.2057, 0.3272, 0.2417, 0.3272, 0.1437, 0.3279},
	} {
		for i, r := range run(t, fixture.Must(replay.ReadScenario("testdata/"+file))(t), specs...) {
			share := float64(r.FromStores) / float64(r.Requests)
			t.Logf("%s %s: %.4f", file, r.Policy, share)
			fixture.Near(t, file+" "+r.Policy, share, want[i], 0.005)
			fixture.Equal(t, "expired", r.Expired, 0)
		}
	}
}

func TestExactHitCountsThroughTheEngine(t *testing.T) {
	var log strings.Builder
	log.WriteString("time,node,name\n")
	for i, name := range strings.Fields(string(fixture.Read(t, "reference/zipf-100k.txt.gz"))) {
		fmt.Fprintf(&log, "%d,client,/%s\n", i, name)
	}
	s := replay.Scenario{Assume: &replay.Assumptions{Store: new(100)}, Requests: []replay.Requests{{Log: fixture.Write(t, "log.csv", log.String())}}}
	results := run(t, s, "lce+lru", "lce+fifo")
	fixture.Equal(t, "requests", results[0].Requests, 100_000)
	fixture.Equal(t, "LRU", results[0].Hits, 37_752)
	fixture.Equal(t, "FIFO", results[1].Hits, 33_276)
}

func TestBeaconJobMatchesNS3(t *testing.T) {
	s := fixture.Must(replay.ReadScenario("../bench/beacons.toml"))(t)
	s.Groups[0].Generate, s.Groups[0].Trace = nil, []string{fixture.Path(t, "data/bonnmotion/waypoint200.movements.gz")}
	radio := run(t, s, "none+lru")[0].Links[0]
	fixture.Equal(t, "frames", radio.Frames, 20_000)
	fixture.Near(t, "receptions", float64(radio.Receptions), 93_000, 930)
}

// line puts a consumer, a relay and a producer 250 m apart.
const line = `
duration = "100s"
radios = [{ name = "r", standard = "STANDARD", range = 300 }, { name = "other", range = 300 }]
groups = [
  { name = "a", at = [[0, 0]], radios = ["r"], roles = ["consumer"] },
  { name = "b", at = [[250, 0]], radios = ["r"], store = 1 },
  { name = "c", at = [[500, 0]], radios = ["r"], roles = ["producer"] },
]
contents = [{ count = 1 }]
requests = [{ arrivals = "periodic", lifetime = "500ms" }]
`

func TestRelayingOnEveryRadio(t *testing.T) {
	for _, standard := range []string{"802.11p", "802.11n", "802.11a", "802.11b", "ideal"} {
		results := run(t, parse(t, strings.Replace(line, "STANDARD", standard, 1)), "none+lru", "lce+lru")
		fixture.Equal(t, standard+" satisfied", results[0].Satisfied, 100)
		fixture.Near(t, standard+" hops without a copy", results[0].MeanHops, 2, 0)
		fixture.Near(t, standard+" hops with one", results[1].MeanHops, 1.01, 1e-9)
		fixture.Equal(t, standard+" hits at the relay", results[1].Groups[1].Hits, 99)
		if standard == "ideal" {
			fixture.Near(t, "latency", results[0].MeanLatency, 0.004, 1e-9)
			fixture.Near(t, "median latency", results[0].MedianLatency, 0.004, 1e-4)
		}
	}
}

func TestFailuresHaveTheirReasons(t *testing.T) {
	for reason, change := range map[string][2]string{
		"no_neighbour": {`[[0, 0]], radios = ["r"]`, `[[0, 0]], radios = ["other"]`},
		"no_copy":      {"store = 1", `roles = ["leaf"]`},
		"hop_limit":    {"contents", "forwarding = { hop_limit = 1 }\ncontents"},
		"data_lost":    {"500ms", "3ms"},
	} {
		r := run(t, parse(t, strings.NewReplacer("STANDARD", "ideal", change[0], change[1]).Replace(line)), "none+lru")[0]
		fixture.Equal(t, reason, fmt.Sprint(r.Failures), "map["+reason+":100]")
	}
}

func TestAbsentNodesKeepTheirStoreAndAskNothing(t *testing.T) {
	// The consumer is by the producer for 10 s, is absent for 1,000 s, and returns far away.
	s := parse(t, strings.Replace(line, "STANDARD", "ideal", 1))
	s.Duration, s.Groups[0].At, s.Groups[0].Store = 0, nil, 1
	s.Groups[0].Trace = []string{fixture.Write(t, "a.csv", "id,t,x,y\na,0,400,0\na,10,400,0\na,1010,9000,0\na,1030,9000,0\n")}
	results := run(t, s, "none+lru", "lce+lru")
	fixture.Equal(t, "requests", results[0].Requests, 30)
	fixture.Equal(t, "satisfied without a copy", results[0].Satisfied, 10)
	fixture.Equal(t, "satisfied with one", results[1].Satisfied, 30)
}

func TestRetriesWaitForAContact(t *testing.T) {
	s := parse(t, `
radios = [{ standard = "ideal" }]
groups = [
  { name = "a", part = "1/2", radios = ["ideal"], roles = ["consumer"] },
  { name = "b", part = "2/2", radios = ["ideal"], roles = ["producer"] },
]
contents = [{}]
requests = [{ arrivals = "periodic", lifetime = "20s", retry = "1s" }]
from = "0"
to = "100"`)
	list := []string{fixture.Write(t, "contacts.csv", "a,b,up,down\nx,y,50,60\n")}
	s.Groups[0].Trace, s.Groups[1].Trace = list, list
	// The requests from 31 s to 60 s have an attempt during the contact.
	fixture.Equal(t, "satisfied", run(t, s, "none+lru")[0].Satisfied, 29)
}

func city() replay.Scenario {
	return replay.Scenario{Assume: new(replay.Assumptions), Duration: 3 * time.Minute}
}

func everySpec() (specs []string) {
	evictors := ndnroam.Evictors()
	for i, a := range ndnroam.Admitters() {
		specs = append(specs, a.Name+"+"+evictors[i%len(evictors)].Name)
	}
	for _, p := range ndnroam.Policies() {
		specs = append(specs, p.Name)
	}
	return specs
}

func TestTheBooksBalanceAndEveryPolicyFacesTheSameRequests(t *testing.T) {
	results := run(t, city(), everySpec()...)
	for _, r := range results {
		var failed, byPeriod, byRank, byGroup int64
		for _, count := range r.Failures {
			failed += count
		}
		for i, p := range r.Timeline {
			byPeriod += p.Requests
			fixture.Equal(t, r.Policy+" requests in a period", p.Requests, results[0].Timeline[i].Requests)
		}
		for _, rank := range r.Ranks {
			byRank += rank.Requests
		}
		for _, g := range r.Groups {
			byGroup += g.Requests
		}
		fixture.Equal(t, r.Policy+" requests", [4]int64{r.Satisfied + failed, byPeriod, byRank, byGroup}, [4]int64{r.Requests, r.Requests, r.Requests, r.Requests})
		fixture.Equal(t, r.Policy+" expired", r.Expired, failed)
		fixture.Equal(t, r.Policy+" entries", r.Inserts-r.Evictions-r.Erasures, r.Entries)
		fixture.Near(t, r.Policy+" requests", float64(r.Requests), 2000, 3500)
	}
}

func TestResultsDependOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	on := func(workers int) []replay.Result {
		r := fixture.Must(replay.Load(t.Context(), city()))(t)
		return fixture.Must(r.Run(t.Context(), policies(t, everySpec()...), replay.RunOptions{Seeds: []uint64{0, 1}, Workers: workers}))(t)
	}
	one, many := on(1), on(4)
	for i := range one {
		fixture.Equal(t, one[i].Policy+" is the same", reflect.DeepEqual(one[i], many[i]), true)
	}
	fixture.Equal(t, "two seeds give the same", reflect.DeepEqual(one[0].Metrics, one[1].Metrics), false)
}

func TestControlAndOraclesAreAccountedFor(t *testing.T) {
	results := run(t, city(), "lce+lru", "egobetw+lru", "ctxcap:adapt=falling,density=profile+lru", "ctxcap:adapt=falling+lru")
	fixture.Equal(t, "control bytes of lce", results[0].ControlBytes, 0)
	fixture.Equal(t, "egobetw sends messages by radio", results[1].Links[0].MessageBytes > 0, true)
	fixture.Equal(t, "a profile of the replayed tracks is an oracle", results[2].Oracle, true)
	fixture.Equal(t, "a learned density is an oracle", results[3].Oracle, false)
}

func TestNoAllocationPerPacket(t *testing.T) {
	allocations := func(duration time.Duration) float64 {
		s := parse(t, strings.NewReplacer("STANDARD", "802.11p", "count = 1", "count = 50").Replace(line))
		s.Duration = duration
		r, all := fixture.Must(replay.Load(t.Context(), s))(t), policies(t, "ctxcap+pfifo")
		return testing.AllocsPerRun(1, func() { fixture.Must(r.Run(t.Context(), all, replay.RunOptions{}))(t) })
	}
	fixture.Near(t, "allocations for 10,000 more requests", allocations(11_000*time.Second), allocations(1000*time.Second), 30)
}

func TestRunStopsWhenCancelled(t *testing.T) {
	s := parse(t, strings.NewReplacer("STANDARD", "ideal", "100s", "80000h").Replace(line))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := fixture.Must(replay.Load(ctx, s))(t).Run(ctx, policies(t, "lce+lru"), replay.RunOptions{Progress: func(float64) { cancel() }})
	fixture.Fails(t, err, "canceled")
}

func Example() {
	ctx := context.Background()
	city, _ := replay.Load(ctx, replay.Scenario{Assume: &replay.Assumptions{}, Duration: 10 * time.Minute})
	none, _ := ndnroam.Parse("none+lru")
	ctxcap, _ := ndnroam.Parse("ctxcap+pfifo")
	results, _ := city.Run(ctx, []replay.Policy{{Name: "none", Build: none}, {Name: "ctxcap", Build: ctxcap}}, replay.RunOptions{})
	fmt.Println(city.Summary().Name, results[0].Requests == results[1].Requests, results[1].Satisfied > results[0].Satisfied)
	// Output: synthetic city true true
}
