package replay_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// runWithEvents replays one policy with the usual seed.
func runWithEvents(t *testing.T, r *replay.Replay, spec string) (result replay.Result, events []replay.Event) {
	t.Helper()
	options := replay.RunOptions{Events: func(e replay.Event) { events = append(events, e) }}
	return fixture.Must(r.Run(t.Context(), policies(t, spec), options))(t)[0], events
}

// download has consumers beside a producer, of an object too large to finish.
const download = `
duration = "60s"
by_node = true
radios = [{ name = "r", standard = "802.11p" }]
groups = [
  { name = "cars", at = [PLACES], radios = ["r"], store = 0, roles = ["consumer"] },
  { name = "unit", at = [[0, 0]], radios = ["r"], roles = ["producer"] },
]
contents = [{ count = 1, size = 100_000_000, segment = 8000 }]
requests = [{ arrivals = "once" }]
`

// saturatedMbps is that of unicasts of 1,500 B on 802.11p at 6 Mbps. The times are the standard's, in µs.
func saturatedMbps() float64 {
	const aifs, meanBackoff, frame, sifs, ack = 58, 7.5 * 13, 40 + 8*257, 32, 64
	return 8 * 1500 / (aifs + meanBackoff + frame + sifs + ack)
}

func mbpsOf(m replay.Metrics) float64 { return 8 * float64(m.UnfinishedBytes) / 60e6 }

func TestOneConsumerNearlySaturatesALink(t *testing.T) {
	got := run(t, parse(t, download, "PLACES", "[10, 0]"), "none+lru")[0]
	fixture.Near(t, "payload over the saturated rate", mbpsOf(got.Metrics)/saturatedMbps(), 0.95, 0.05)
	fixture.Equal(t, "why it failed", got.Failures["unfinished"], 1)

	// The rest of the time goes in AIFS, backoff and SIFS.
	fixture.Near(t, "the share of airtime", got.BusiestAirtime, 2160.0/2347, 0.02)
	fixture.Equal(t, "bytes by node", got.Nodes[0].RadioBytes+got.Nodes[1].RadioBytes, got.RadioBytes)
}

func TestOneConsumerNearlySaturatesAWire(t *testing.T) {
	got := run(t, parse(t, `
duration = "60s"
groups = [{ name = "a", count = 1, store = 0, roles = ["consumer"] }, { name = "b", count = 1, roles = ["producer"] }]
wires = [{ from = "a", to = "b", mbps = 10, delay = "50ms" }]
contents = [{ count = 1, size = 100_000_000, segment = 8000 }]
requests = [{ arrivals = "once" }]`), "none+lru")[0]
	fixture.Near(t, "Mbps", mbpsOf(got.Metrics), 9.5, 0.5)
}

func TestTenConsumersShareALinkEvenly(t *testing.T) {
	var places []string
	for i := range 10 {
		places = append(places, fmt.Sprintf("[%f, %f]", 20*math.Cos(float64(i)), 20*math.Sin(float64(i))))
	}
	got := run(t, parse(t, download, "PLACES", strings.Join(places, ",")), "none+lru")[0]
	fixture.Near(t, "payload over the saturated rate", mbpsOf(got.Metrics)/saturatedMbps(), 0.95, 0.05)
	for _, node := range got.Nodes[:10] {
		fixture.Near(t, node.Name+"'s share", mbpsOf(node.Metrics)/mbpsOf(got.Metrics), 0.1, 0.02)
	}
}

// resuming has a car meet some nodes, of which a and b produce an object that takes 8.5 s to fetch.
func resuming(t *testing.T, contacts string, changes ...string) *replay.Replay {
	file := fixture.Write(t, "contacts.csv", "a,b,up,down\n"+contacts)
	return load(t, parse(t, fmt.Sprintf(`
radios = [{ name = "r", standard = "802.11p" }]
groups = [{ name = "n", trace = %q, radios = ["r"], store_bytes = 1e9 }]
contents = [{ count = 1, size = 5_000_000, segment = 8000, producers = ["n/a", "n/b"], copies = 2 }]
requests = [{ arrivals = "once", consumers = "n/car" }]`, file), changes...))
}

func TestAnObjectIsFinishedAtTheNextContactWithNoSegmentTwice(t *testing.T) {
	for _, next := range []string{"a", "b"} {
		r := resuming(t, "a,car,0,5\na,b,0,1\n"+next+",car,60,100\n")
		got, events := runWithEvents(t, r, "none+lru")
		fixture.Equal(t, "requests", got.Requests, 1)
		fixture.Equal(t, "bytes", got.DeliveredBytes, 5_000_000)

		times := map[string]int{}
		for _, e := range events {
			if e.Kind == "data" && e.Node == "n/car" {
				times[e.Name]++
				fixture.Equal(t, "times that "+e.Name+" came", times[e.Name], 1)
			}
		}
		fixture.Equal(t, "segments", len(times), 625)
		// It needs 3.5 s more, after a probe that comes within a second.
		fixture.Near(t, "finished at", got.MeanLatency, 64, 0.6)
	}
}

func TestTheRestComesFromAnyStore(t *testing.T) {
	const contacts = "a,car,0,5\nb,van,0,20\nvan,car,60,100\n"
	r := resuming(t, contacts, `"n/car"`, `["n/car", "n/van"]`)
	got := runLoaded(t, r, "none+lru", "lce+lru")
	fixture.Equal(t, "with no caching", got[0].Rollout.FinalShare, 0.5)
	fixture.Equal(t, "with caching", got[1].Rollout.FinalShare, 1)

	// The van has it after 8.5 s and the car after 64 s, of 100 s.
	rollout := got[1].Rollout
	fixture.Near(t, "half", *rollout.HalfAfter, 8.5, 0.2)
	fixture.Near(t, "the mean share", rollout.MeanShare, (91.5+36)/200, 0.01)
	fixture.Equal(t, "the share after 50 s", rollout.Curve[24], replay.RolloutPoint{After: 50, Share: 0.5})
	fixture.Equal(t, "whether nine tenths ever have it, with no caching", got[0].Rollout.MostAfter != nil, false)
}

// At 6 Mbps, 5 MB take 6.7 s.
func TestTheCeilingKnowsHowLongAnObjectTakes(t *testing.T) {
	const others = "a,b,0,100\n"
	for contacts, ceiling := range map[string]int64{
		"a,car,0,6\n":              0,
		"a,car,0,6\nb,car,0,6\n":   0, // a radio takes one frame at a time
		"a,car,0,6\nb,car,50,51\n": 1,
	} {
		fixture.Equal(t, contacts, boundsOf(t, resuming(t, others+contacts)).Ceiling, ceiling)
	}
	late := resuming(t, others+"a,car,0,50\n", "count = 1", `count = 1, release = "45s"`)
	fixture.Equal(t, "released 5 s before the contact ends", boundsOf(t, late).Ceiling, 0)
}

// versioned has a car ask for one object each second. It is out of reach from 100 s on.
func versioned(t *testing.T, lastContact int, changes ...string) *replay.Replay {
	file := fixture.Write(t, "contacts.csv", fmt.Sprintf("a,b,up,down\nunit,car,0,%d\nx,y,0,300\n", lastContact))
	return load(t, parse(t, fmt.Sprintf(`
radios = [{ standard = "ideal" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"], store = 3 }]
contents = [{ count = 1, size = 20_000, segment = 8000, version_every = "60s", producers = "n/unit" }]
requests = [{ arrivals = "periodic", lifetime = "500ms", consumers = "n/car" }]`, file), changes...))
}

func TestNoOldVersionCountsForANewOne(t *testing.T) {
	r := versioned(t, 100)
	got, events := runWithEvents(t, r, "lce+lru")

	// A version can be had if it was first asked for during the contact.
	firstAsked := map[string]float64{}
	var want int64
	for _, e := range events {
		if e.Kind != "request" {
			continue
		}
		if _, seen := firstAsked[e.Name]; !seen {
			firstAsked[e.Name] = float64(e.At)
		}
		if firstAsked[e.Name] < 100 {
			want++
		}
	}
	fixture.Equal(t, "versions in five minutes", len(firstAsked), 6)
	fixture.Equal(t, "the first name", strings.HasSuffix(events[0].Name, "/content-0/v=1"), true)
	fixture.Equal(t, "satisfied", got.Satisfied, want)
	fixture.Near(t, "which is until the first change out of reach", float64(want), 130, 30)

	// The store has room for one version, so the oracle has to give up the old.
	bounds := boundsOf(t, r)
	fixture.Equal(t, "ceiling", bounds.Ceiling, want)
	fixture.Equal(t, "oracle", bounds.Oracle.Satisfied, want)
}

func TestTheOracleWeighsSizesAndResultsAreByClass(t *testing.T) {
	r := load(t, readScenario(t, fixture.Path(t, "cases/scenarios/mixed-sizes.toml")))
	lru, bounds := runLoaded(t, r, "lce+lru")[0], boundsOf(t, r)
	fixture.Equal(t, "within the ceiling", bounds.Oracle.Satisfied <= bounds.Ceiling, true)

	var requests int64
	for i, size := range []int64{1000, 10_000_000} {
		class := lru.Classes[i]
		requests += class.Requests
		fixture.Equal(t, class.Name+" bytes", class.RequestedBytes, size*class.Requests)
		fixture.Equal(t, "the oracle leads in "+class.Name, bounds.Oracle.Classes[i].Satisfied > class.Satisfied, true)
	}
	fixture.Equal(t, "requests", requests, lru.Requests)
}

func TestWhatContentsAndRequestsCannotGoWith(t *testing.T) {
	for changes, want := range map[string]string{
		`count = 1000|segment = 8701`:                                    "test.toml:8: segment",
		`count = 1000|size = 1e9, segment = 1`:                           "count",
		`count = 1000|version_every = "1h"`:                              "add segment",
		`count = 1000|chunks = [9], version_every = "1h"`:                "videos have no versions",
		`count = 1000|release = "1h"`:                                    "the replay ends first",
		`count = 1000|cells = "reports"`:                                 "freshness",
		`count = 1000|cells = "reports", freshness = "1m", segment = 99`: "one packet",
		`count = 1000|cells = "tiles", chunks = [9]`:                     "no video",
		`count = 1000|cells = "tiles"|rate = 0.2|arrivals = "once"`:      "the cells on their way",
		`count = 1000|segment = 99|rate = 0.2|consumer = "ndnsim"`:       "not objects",
		`count = 1000|chunks = [9]|rate = 0.2|arrivals = "once"`:         "cannot go with",
		`duration|goal = "tiles"` + "\nduration":                         `test.toml:2: goal: "tiles" needs`,

		`count = 1000|cells = "reports", freshness = "1m"|rate = 0.2|ahead = "4s"`: "ask further ahead",
	} {
		scenario := strings.NewReplacer(strings.Split(changes, "|")...).Replace(town)
		s, err := replay.ParseScenario("test.toml", strings.NewReader(scenario))
		if err == nil {
			_, err = replay.Load(t.Context(), s)
		}
		fixture.Fails(t, err, want)
	}
}

// crowd has twenty cars beside a unit. All ask at one instant for an object of which the twenty copies take 3.4 s.
func crowd(t *testing.T, changes ...string) replay.Scenario {
	var places []string
	for i := range 20 {
		places = append(places, fmt.Sprintf("[%d, 0]", 10+i))
	}
	return parse(t, fmt.Sprintf(`
duration = "10s"
radios = [{ name = "r", standard = "802.11p" }]
groups = [
  { name = "cars", at = [%s], radios = ["r"], store = 100, roles = ["consumer"] },
  { name = "unit", at = [[0, 0]], radios = ["r"], store = 100 },
  { name = "origin", count = 1, roles = ["producer"] },
]
wires = [{ from = "unit", to = "origin", delay = "10ms" }]
contents = [{ count = 1, size = 100_000, segment = 8000 }]
requests = [{ arrivals = "once" }]`, strings.Join(places, ",")), changes...)
}

func TestACrowdGetsAnObjectForLittleMoreThanItsCopies(t *testing.T) {
	for _, got := range run(t, crowd(t), "none+lru", "lce+lru") {
		fixture.Equal(t, got.Policy+": satisfied", got.Satisfied, 20)
		fixture.Near(t, got.Policy+": bytes sent for each delivered", float64(got.RadioBytes)/float64(got.DeliveredBytes), 1.25, 0.25)
	}
	got := run(t, crowd(t, "size = 100_000, segment = 8000", "size = 1000"), "none+lru")[0]
	fixture.Equal(t, "satisfied, of a plain content", got.Satisfied, 20)
}

func TestAPartOfAnObjectIsTakenFromWhoeverHasNoMore(t *testing.T) {
	// The van gets three fifths, and hands them on. That leaves the car 3.5 s to fetch from b.
	r := resuming(t, "a,van,0,5\nvan,car,20,40\nb,car,60,66\nx,y,0,100\n", `"n/car"`, `["n/car", "n/van"]`)
	got := runLoaded(t, r, "none+lru", "lce+lru")
	fixture.Equal(t, "with no caching", got[0].Satisfied, 0)
	fixture.Equal(t, "with caching", got[1].Satisfied, 1)
}

// slowWire has a round trip of 6 s, which is longer than an Interest usually lives.
const slowWire = `
duration = "10m"
groups = [{ name = "a", count = 1, store = 0, roles = ["consumer"] }, { name = "b", count = 1, store = 100, roles = ["producer"] }]
wires = [{ from = "a", to = "b", delay = "3s" }]
contents = [{ count = 1, size = 1_000_000, segment = 8000 }]
requests = [{ arrivals = "once", retry = "10s" }]`

func TestALongerRetryServesALongRoundTrip(t *testing.T) {
	got := run(t, parse(t, slowWire), "none+lru")[0]
	fixture.Equal(t, "satisfied", got.Satisfied, 1)
	fixture.Near(t, "round trips for 125 segments, with a window that doubles", got.MeanLatency/6, 7, 1.5)
}

func TestStoresThatAreTooSmallForAnObjectAreWarnedOf(t *testing.T) {
	for changes, want := range map[string]string{
		`segment = 8000|segment = 8000, kept = "pinned"`: "has 125 segments, and does not fit",
		`store = 0|store_bytes = 7999`:                   "smaller than one segment",
	} {
		warnings := load(t, parse(t, slowWire, strings.Split(changes, "|")...)).Summary().Warnings
		fixture.Equal(t, fmt.Sprint("whether ", warnings, " has ", want), len(warnings) == 1 && strings.Contains(warnings[0], want), true)
	}
}
