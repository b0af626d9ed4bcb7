package serve

import (
	"bytes"
	"fmt"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	coreID = 1
	edgeID = 2
)

// pair returns a core that has an upstream, and an edge that has only the core for a peer.
func pair(t *testing.T, spec string, change func(*Config)) (core *rig, edge *Server) {
	// The core must know the edge's address before the edge starts.
	free := listenOnLoopback(t)
	edgeAddress := addressOf(free)
	fixture.Check(t, free.Close())

	core = newRig(t, spec, func(c *Config) {
		c.Node.ID = coreID
		c.Node.Station = true
		c.Peers = []string{edgeAddress}
	})
	edge = start(t, spec, func(c *Config) {
		c.Node.ID = edgeID
		c.Listen = []string{edgeAddress}
		c.Peers = core.Addresses()
		change(c)
	})
	return core, edge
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
	core, edge := pair(t, "ocp:slot=200ms", unchanged)
	meet(t, core, edge)
	until(t, core.Server, "the station has a report", func() bool { return core.counts.controlReceived > 0 })
	until(t, edge, "the edge has a plan", func() bool {
		return edge.counts.controlReceived > 0 && edge.counts.dropped["malformed_control"] == 0
	})
}

func TestRoamFetchesFromAPeer(t *testing.T) {
	core, edge := pair(t, "roam", func(c *Config) { c.Node.Mobile = true })
	core.fetch(core.client(), "/popular", 10)
	meet(t, core, edge)
	core.locked(func() {
		core.meetings++
		core.forwarder.Cache.Policy().Coordinator.Tick(core.now, core.asHost())
	})
	until(t, edge, "the edge has it", func() bool { return edge.forwarder.Cache.Stats().Entries == 1 })
	hit(dial(t, edge.Addresses()[0]), "/popular")
}

func TestOnlyConfiguredPeersWithTheKeyAreTrusted(t *testing.T) {
	core, edge := pair(t, "lce+lru", unchanged)
	meet(t, core, edge)
	now := core.Now()
	client := core.client()
	sealed := func(secret string, sender ndncache.NodeID, sent ndncache.Time) []byte {
		key := fixture.Must(ndnlp.NewKey([]byte(secret)))(t)
		return key.Append(nil, &ndnlp.Frame{Message: []byte{1}}, ndnlp.Seal{Sender: sender, Sent: sent})
	}

	const strangerID = 9
	wrongKey := sealed("some other long secret", edgeID, now)
	tooOld := sealed(secret, edgeID, now.Add(-time.Hour))
	notConfigured := sealed(secret, strangerID, now)
	good := sealed(secret, edgeID, now+1)
	repeated := good
	client.sendBytes(slices.Concat(wrongKey, tooOld, notConfigured, good, repeated))
	until(t, core.Server, "one of five is taken", func() bool {
		return core.counts.dropped["untrusted_control"] == 4 && core.counts.controlReceived == 1
	})
}

func TestAPeersStoreSparesTheUpstream(t *testing.T) {
	behind := listenOnLoopback(t)
	core, edge := pair(t, "lce+lru", func(c *Config) {
		c.Upstream = addressOf(behind)
		c.PeerWait = 300 * time.Millisecond
	})
	front := &rig{Server: edge, t: t, listener: behind}
	front.accept()
	meet(t, core, edge)

	core.fetch(core.client(), "/shared", 10)
	client := front.client()
	hit(client, "/shared")
	front.fetch(client, "/own", 10)
	core.fetch(core.client(), "/next", 10) // so the core did not fetch /own
}

func TestANackIsPassedOnOnceThePeersHaveRefusedToo(t *testing.T) {
	behind := listenOnLoopback(t)
	core, edge := pair(t, "lce+lru", func(c *Config) { c.Upstream = addressOf(behind) })
	front := &rig{Server: edge, t: t, listener: behind}
	front.accept()
	meet(t, core, edge)
	core.fetch(core.client(), "/at-the-peer", 10)

	client := front.client()
	for uri, want := range map[string]ndnlp.NackReason{"/at-the-peer": 0, "/nowhere": ndnlp.Congestion} {
		client.send(interestFor(uri))
		front.behind.send(ndnlp.Frame{Packet: front.behind.next().Packet, Nack: true, Reason: ndnlp.Congestion})
		fixture.Equal(t, uri+" is refused for", client.next().Reason, want)
	}
}

func TestAPeerStandsInForALostUDPUpstream(t *testing.T) {
	gone := fixture.Must(net.ListenPacket("udp", "127.0.0.1:0"))(t)
	address := gone.LocalAddr().String()
	core, edge := pair(t, "lce+lru", func(c *Config) { c.Upstream = "udp://" + address })
	meet(t, core, edge)
	fixture.Check(t, gone.Close())

	client := dial(t, edge.Addresses()[0])
	refused(client, "/finds-it-gone", ndnlp.NoRoute)
	for i := range 5 {
		time.Sleep(2 * shortestBackoff) // in which it is dialled again
		core.fetch(client, fmt.Sprint("/by-the-peer/", i), 1)
	}

	back := fixture.Must(net.ListenPacket("udp", address))(t)
	defer back.Close()
	until(t, edge, "the upstream is up again", edge.upstream.up)
}
