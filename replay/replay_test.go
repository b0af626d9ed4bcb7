package replay_test

import (
	"context"
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

func TestRelayingOnEveryRadio(t *testing.T) {
	for _, standard := range []string{"802.11p", "802.11n", "802.11a", "802.11b", "ideal"} {
		results := run(t, parse(t, line, "STANDARD", standard), "none+lru", "lce+lru")
		without, with := results[0], results[1]
		fixture.Equal(t, standard+" satisfied", without.Satisfied, 100)
		fixture.Near(t, standard+" hops without a copy", without.MeanHops, 2, 0)
		fixture.Near(t, standard+" hops with one", with.MeanHops, 1.01, 1e-9)
		fixture.Equal(t, standard+" hits at the relay", with.Groups[1].Hits, 99)
		if standard == "ideal" {
			fixture.Near(t, "latency", without.MeanLatency, 0.004, 1e-9)
			fixture.Near(t, "median latency", without.MedianLatency, 0.004, 1e-4)
		}
	}
}

func TestFailuresHaveTheirReasons(t *testing.T) {
	for _, c := range []struct{ reason, from, to string }{
		{reason: "no_neighbour", from: `[[0, 0]], radios = ["r"]`, to: `[[0, 0]], radios = ["other"]`},
		{reason: "no_copy", from: "store = 1", to: `roles = ["leaf"]`},
		{reason: "hop_limit", from: "contents", to: "forwarding = { hop_limit = 1 }\ncontents"},
		{reason: "data_lost", from: "500ms", to: "3ms"},
	} {
		got := run(t, parse(t, line, "STANDARD", "ideal", c.from, c.to), "none+lru")[0]
		fixture.Equal(t, c.reason, fmt.Sprint(got.Failures), "map["+c.reason+":100]")
	}
}

func TestAbsentNodesKeepTheirStoreAndAskNothing(t *testing.T) {
	// The consumer is by the producer for 10 s, is absent for 1,000 s, and returns far away.
	trace := fixture.Write(t, "a.csv", "id,t,x,y\na,0,400,0\na,10,400,0\na,1010,9000,0\na,1030,9000,0\n")
	s := parse(t, line, "STANDARD", "ideal")
	s.Duration = 0
	consumer := &s.Groups[0]
	consumer.At = nil
	consumer.Trace = []string{trace}
	consumer.Store = 1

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
	s.Groups[0].Trace = list
	s.Groups[1].Trace = list
	// The requests from 31 s to 60 s have an attempt during the contact.
	fixture.Equal(t, "satisfied", run(t, s, "none+lru")[0].Satisfied, 29)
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

		fixture.Near(t, r.Policy+" requests", float64(r.Requests), 2000, 3500)
		fixture.Equal(t, r.Policy+" requests by outcome", r.Satisfied+failed, r.Requests)
		fixture.Equal(t, r.Policy+" requests by period", byPeriod, r.Requests)
		fixture.Equal(t, r.Policy+" requests by rank", byRank, r.Requests)
		fixture.Equal(t, r.Policy+" requests by group", byGroup, r.Requests)
		fixture.Equal(t, r.Policy+" expired", r.Expired, failed)
		fixture.Equal(t, r.Policy+" entries", r.Inserts-r.Evictions-r.Erasures, r.Entries)
	}
}

func TestResultsDependOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	runOn := func(workers int) []replay.Result {
		options := replay.RunOptions{Seeds: []uint64{0, 1}, Workers: workers}
		return fixture.Must(load(t, city()).Run(t.Context(), policies(t, everySpec()...), options))(t)
	}
	one := runOn(1)
	many := runOn(4)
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
		s := parse(t, line, "STANDARD", "802.11p", "count = 1", "count = 50")
		s.Duration = duration
		r := load(t, s)
		policy := policies(t, "ctxcap+pfifo")
		return testing.AllocsPerRun(1, func() { fixture.Must(r.Run(t.Context(), policy, replay.RunOptions{}))(t) })
	}
	fixture.Near(t, "allocations for 10,000 more requests", allocations(11_000*time.Second), allocations(1000*time.Second), 30)
}

func TestRunStopsWhenCancelled(t *testing.T) {
	r := load(t, parse(t, line, "STANDARD", "ideal", "100s", "80000h"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := r.Run(ctx, policies(t, "lce+lru"), replay.RunOptions{Progress: func(float64) { cancel() }})
	fixture.Fails(t, err, "canceled")
}
