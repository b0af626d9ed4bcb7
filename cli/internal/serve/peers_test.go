package serve

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
	"github.com/ndnroam/ndnroam/replacement"
	"github.com/ndnroam/ndnroam/replay"
)

// A spy notes what its policy is told.
type spy struct{ see func(ndncache.Event) }

func (s *spy) Observe(e ndncache.Event)                      { s.see(e) }
func (s *spy) Estimate(ndncache.Time, ndncache.Name) float64 { return 0 }

func spied(build ndncache.Builder, see func(ndncache.Event)) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := build(node)
		policy.Estimators = append(policy.Estimators, &spy{see})
		return policy, err
	}
}

// pair returns a core that has an upstream, and an edge that has only the core for a peer.
func pair(t *testing.T, spec string, change func(*Config)) (core *rig, edge *Server) {
	free := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	address := "tcp://" + free.Addr().String()
	fixture.Check(t, free.Close())
	core = newRig(t, spec, func(c *Config) { c.Node.ID, c.Node.Station, c.Peers = 1, true, []string{address} })
	return core, start(t, spec, func(c *Config) {
		c.Node.ID, c.Listen, c.Peers = 2, []string{address}, core.Addresses()
		change(c)
	})
}

func meet(t *testing.T, core *rig, edge *Server) {
	until(t, edge, "the edge knows the core", edge.neighbours[0].up)
	until(t, core.Server, "the core knows the edge", core.neighbours[0].up)
}

func TestPeersExchangeTags(t *testing.T) {
	for spec, tag := range map[string]ndncache.Tag{"ctxcap+lru": tags.Frequency, "cedo": tags.Rates} {
		var came ndncache.Data
		core, edge := pair(t, spec, func(c *Config) {
			c.Build = spied(c.Build, func(e ndncache.Event) {
				if e.Kind == ndncache.Arrived {
					came = *e.Data
				}
			})
		})
		meet(t, core, edge)
		client := dial(t, edge.Addresses()[0])
		core.fetch(client, "/far", 10)
		until(t, edge, "it has come over two hops", func() bool { return came.Hops == 2 })
		core.fetch(core.client(), "/near", 10)
		client.send(interestFor("/near"))
		got := client.next()
		fixture.Equal(t, "the client gets it bare", bytes.Equal(got.Append(nil), dataFor("/near", 10).Packet), true)
		until(t, edge, "it has come with its tag", func() bool {
			_, tagged := came.Tags.Get(tag)
			return came.Hops == 1 && tagged
		})
	}
}

func TestPeersExchangeControlMessages(t *testing.T) {
	core, edge := pair(t, "ocp:slot=200ms", func(*Config) {})
	meet(t, core, edge)
	until(t, core.Server, "the station has a report", func() bool { return core.counts.controlReceived > 0 })
	until(t, edge, "the edge has a plan", func() bool { return edge.counts.controlReceived > 0 && edge.counts.dropped["malformed_control"] == 0 })
}

func TestRoamFetchesFromAPeer(t *testing.T) {
	core, edge := pair(t, "roam", func(c *Config) { c.Node.Mobile = true })
	core.fetch(core.client(), "/popular", 10)
	meet(t, core, edge)
	core.locked(func() {
		core.meetings++
		core.forwarder.Cache.Policy().Coordinator.Tick(core.now, (*host)(core.Server))
	})
	until(t, edge, "the edge has it", func() bool { return edge.forwarder.Cache.Stats().Entries == 1 })
	hit(dial(t, edge.Addresses()[0]), "/popular")
}

func TestOnlyConfiguredPeersWithTheKeyAreTrusted(t *testing.T) {
	core, edge := pair(t, "lce+lru", func(*Config) {})
	meet(t, core, edge)
	now, client := core.Now(), core.client()
	sealed := func(key string, seal ndnlp.Seal) []byte {
		return fixture.Must(ndnlp.NewKey([]byte(key)))(t).Append(nil, &ndnlp.Frame{Message: []byte{1}}, seal)
	}
	good := sealed(secret, ndnlp.Seal{Sender: 2, Sent: now + 1})
	fixture.Must(client.Write(slices.Concat(
		sealed("some other long secret", ndnlp.Seal{Sender: 2, Sent: now}),
		sealed(secret, ndnlp.Seal{Sender: 2, Sent: now.Add(-time.Hour)}),
		sealed(secret, ndnlp.Seal{Sender: 9, Sent: now}),
		good, good,
	)))(t)
	until(t, core.Server, "one of five is taken", func() bool { return core.counts.dropped["untrusted_control"] == 4 && core.counts.controlReceived == 1 })
}

func TestAPeersStoreSparesTheUpstream(t *testing.T) {
	behind := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer behind.Close()
	core, edge := pair(t, "lce+lru", func(c *Config) { c.Upstream, c.PeerWait = "tcp://"+behind.Addr().String(), 300*time.Millisecond })
	front := &rig{Server: edge, t: t, listener: behind}
	front.accept()
	meet(t, core, edge)
	core.fetch(core.client(), "/shared", 10)
	client := front.client()
	hit(client, "/shared")
	front.fetch(client, "/own", 10)
	core.fetch(core.client(), "/next", 10) // so the core did not fetch /own
}

// The replay has one consumer with a store, 1 ms from a producer that runs no policy, as a stock forwarder runs none.
func TestServeDecidesAsTheReplayDoes(t *testing.T) {
	const step, roundTrip = 500 * time.Millisecond, 2 * time.Millisecond
	random, log := rand.New(rand.NewPCG(1, 1)), "time,node,name,size\n"
	var names []string
	sizeOf := func(uri string) int { return 100 + int(uri[len(uri)-1]) }
	for i := range 200 {
		names = append(names, fmt.Sprint("/x/", min(random.IntN(30), random.IntN(30))))
		log += fmt.Sprintf("%v,0,%s,%d\n", (time.Duration(i) * step).Seconds(), names[i], len(dataFor(names[i], sizeOf(names[i])).Packet))
	}
	world := fixture.Must(replay.Load(t.Context(), replay.Scenario{
		Groups:   []replay.Group{{Name: "node", Count: 1, Store: 6, Roles: []string{"consumer", "station"}}, {Name: "origin", Count: 1, Roles: []string{"producer"}}},
		Wires:    []replay.Wires{{From: "node", To: "origin", Mbps: 1e9}},
		Contents: []replay.Contents{{}}, Requests: []replay.Requests{{Log: fixture.Write(t, "log.csv", log)}},
	}))(t)
	for _, spec := range everySpec() {
		var decisions [2][]string
		noting := func(side int) ndncache.Builder {
			return spied(fixture.Must(ndnroam.Parse(spec))(t), func(e ndncache.Event) {
				if e.Kind == ndncache.Inserted || e.Kind == ndncache.Evicted || e.Kind == ndncache.Hit {
					decisions[side] = append(decisions[side], fmt.Sprint(e.Now, e.Kind, e.Name))
				}
			})
		}
		fixture.Must(world.Run(t.Context(), []replay.Policy{{Build: func(node ndncache.Node) (ndncache.Policy, error) {
			if node.Capacity == 0 {
				return ndncache.Policy{Admitter: admission.None(), Evictor: replacement.LRU()}, nil
			}
			return noting(0)(node)
		}}}, replay.RunOptions{}))(t)

		t.Run(spec, func(t *testing.T) {
			var clock atomic.Int64
			r := newRig(t, spec, func(c *Config) {
				c.Node, c.Build = ndncache.Node{Capacity: 6, Consumer: true, Station: true, Seed: 1}, noting(1)
				c.Now = func() ndncache.Time { return ndncache.Time(clock.Load()) }
			})
			advance := func(to time.Duration) {
				for due := ndncache.Time(0); due <= ndncache.Time(to); r.locked(func() { r.tick(); due = r.due }) {
					clock.Store(max(clock.Load(), int64(due)))
				}
				clock.Store(int64(to))
			}
			client := r.client()
			for i, uri := range names {
				advance(time.Duration(i) * step)
				client.send(interestFor(uri))
				missed := false
				until(t, r.Server, "it has come", func() bool { missed = r.forwarder.Pending() > 0; return int(r.counts.interests) > i })
				if missed {
					r.behind.next()
					advance(time.Duration(i)*step + roundTrip)
					r.behind.send(dataFor(uri, sizeOf(uri)))
				}
				client.next()
			}
			r.locked(func() {
				if !slices.Equal(decisions[0], decisions[1]) || len(decisions[0]) == 0 && !slices.Contains([]string{"none+lru", "enroute", "edge+lru"}, spec) {
					t.Errorf("the replay:\n%q\nserve:\n%q", decisions[0], decisions[1])
				}
			})
		})
	}
}

func everySpec() (specs []string) {
	for form, infos := range map[string][]ndnroam.Info{"%s+lru": ndnroam.Admitters(), "rnd+%s": ndnroam.Evictors(), "%s": ndnroam.Policies()} {
		for _, info := range infos {
			specs = append(specs, fmt.Sprintf(form, info.Name))
		}
	}
	return specs
}
