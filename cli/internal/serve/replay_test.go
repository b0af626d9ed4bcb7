package serve

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
	"github.com/ndnroam/ndnroam/replacement"
	"github.com/ndnroam/ndnroam/replay"
)

// What the replay and the server have in common.
const (
	storeSize = 6
	roundTrip = 2 * time.Millisecond
)

// A request is an Interest of the one consumer, and the Data that answers it.
type request struct {
	at   time.Duration
	uri  string
	data ndnlp.Frame
}

func TestServeDecidesAsTheReplayDoes(t *testing.T) {
	storeNothingHere := []string{"none+lru", "enroute", "edge+lru"}
	requests := skewedRequests()
	world := worldOf(t, requests)
	for _, spec := range everySpec() {
		t.Run(spec, func(t *testing.T) {
			replayed := replayDecisions(t, spec, world)
			served := serveDecisions(t, spec, requests)
			vacuous := len(replayed) == 0 && !slices.Contains(storeNothingHere, spec)
			if !slices.Equal(replayed, served) || vacuous {
				t.Errorf("the replay:\n%q\nserve:\n%q", replayed, served)
			}
		})
	}
}

func everySpec() (specs []string) {
	for _, admitter := range ndnroam.Admitters() {
		specs = append(specs, admitter.Name+"+lru")
	}
	for _, evictor := range ndnroam.Evictors() {
		specs = append(specs, "rnd+"+evictor.Name)
	}
	for _, policy := range ndnroam.Policies() {
		specs = append(specs, policy.Name)
	}
	return specs
}

// skewedRequests come at a steady pace, mostly for the low numbers, and for Data of several sizes.
func skewedRequests() []request {
	const names, step = 30, 500 * time.Millisecond
	random := rand.New(rand.NewPCG(1, 1))
	requests := make([]request, 200)
	for i := range requests {
		number := min(random.IntN(names), random.IntN(names))
		uri := fmt.Sprint("/x/", number)
		size := 100 + int(uri[len(uri)-1])
		requests[i] = request{at: time.Duration(i) * step, uri: uri, data: dataFor(uri, size)}
	}
	return requests
}

// worldOf has one consumer with a store, 1 ms from a producer.
func worldOf(t *testing.T, requests []request) *replay.Replay {
	var log strings.Builder
	log.WriteString("time,node,name,size\n")
	for _, r := range requests {
		fmt.Fprintf(&log, "%v,0,%s,%d\n", r.at.Seconds(), r.uri, len(r.data.Packet))
	}

	scenario := replay.Scenario{
		Groups: []replay.Group{
			{Name: "node", Count: 1, Store: storeSize, Roles: []string{"consumer", "station"}},
			{Name: "origin", Count: 1, Roles: []string{"producer"}},
		},
		Wires:    []replay.Wires{{From: "node", To: "origin", Mbps: 1e9}},
		Contents: []replay.Contents{{}},
		Requests: []replay.Requests{{Log: fixture.Write(t, "log.csv", log.String())}},
	}
	return fixture.Must(replay.Load(t.Context(), scenario))(t)
}

// noting builds a policy whose insertions, evictions and hits are appended to decisions.
func noting(t *testing.T, spec string, decisions *[]string) ndncache.Builder {
	build := fixture.Must(ndnroam.Parse(spec))(t)
	return spied(build, func(e ndncache.Event) {
		if e.Kind == ndncache.Inserted || e.Kind == ndncache.Evicted || e.Kind == ndncache.Hit {
			*decisions = append(*decisions, fmt.Sprint(e.Now, e.Kind, e.Name))
		}
	})
}

func replayDecisions(t *testing.T, spec string, world *replay.Replay) (decisions []string) {
	buildConsumer := noting(t, spec, &decisions)
	build := func(node ndncache.Node) (ndncache.Policy, error) {
		// The producer runs no policy, as a stock forwarder runs none.
		isProducer := node.Capacity == 0
		if isProducer {
			return ndncache.Policy{Admitter: admission.None(), Evictor: replacement.LRU()}, nil
		}
		return buildConsumer(node)
	}
	fixture.Must(world.Run(t.Context(), []replay.Policy{{Build: build}}, replay.RunOptions{}))(t)
	return decisions
}

func serveDecisions(t *testing.T, spec string, requests []request) (decisions []string) {
	var noted []string // under the server's lock
	var clock manualClock
	r := newRig(t, spec, func(c *Config) {
		c.Node = ndncache.Node{Capacity: storeSize, Consumer: true, Station: true, Seed: 1}
		c.Build = noting(t, spec, &noted)
		c.Now = clock.now
	})

	client := r.client()
	for i, request := range requests {
		clock.advance(r.Server, request.at)
		client.send(interestFor(request.uri))
		until(t, r.Server, "it has come", func() bool { return int(r.counts.interests) > i })

		var missed bool
		r.locked(func() { missed = r.forwarder.Pending() > 0 })
		if missed {
			r.behind.next()
			clock.advance(r.Server, request.at+roundTrip)
			r.behind.send(request.data)
		}
		client.next()
	}

	r.locked(func() { decisions = slices.Clone(noted) })
	return decisions
}

// A manualClock moves only when the test moves it.
type manualClock struct{ nanoseconds atomic.Int64 }

func (c *manualClock) now() ndncache.Time { return ndncache.Time(c.nanoseconds.Load()) }

func (c *manualClock) set(to ndncache.Time) { c.nanoseconds.Store(int64(to)) }

// advance stops at each of the server's timers on the way, so that it fires at its own time.
func (c *manualClock) advance(s *Server, to time.Duration) {
	due := c.now()
	for due <= ndncache.Time(to) {
		c.set(max(c.now(), due))
		s.locked(func() {
			s.tick()
			due = s.due
		})
	}
	c.set(ndncache.Time(to))
}
