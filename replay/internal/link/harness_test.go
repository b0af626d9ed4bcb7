package link

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// A contact that is down at forGood never is.
const forGood = 1000

// A bench is a few nodes on one medium.
type bench struct {
	Medium
	queue              event.Queue
	counters           Counters
	received           map[int32]int
	lastAt             ndncache.Time
	saturated          bool
	delivered, givenUp int
	byDistance         channel.Tally
	// onReceive and onDone, if set, are told too.
	onReceive func(now ndncache.Time, node int32, p Packet)
	onDone    func(p Packet, delivered bool)
}

func (c *bench) Receive(now ndncache.Time, node int32, p Packet) {
	if c.onReceive != nil {
		c.onReceive(now, node, p)
	}
	c.received[node]++
	c.lastAt = now
}

func (c *bench) Done(now ndncache.Time, p Packet, delivered bool) {
	if c.onDone != nil {
		c.onDone(p, delivered)
	}
	if delivered {
		c.delivered++
	} else {
		c.givenUp++
	}
	if c.saturated {
		c.Send(now, p)
	}
}

func (c *bench) environment() Environment {
	return Environment{Queue: &c.queue, Receiver: c, Counters: &c.counters}
}

func (c *bench) runToTheEnd() { c.queue.Run(ndncache.Never, math.MaxInt) }

// newBench returns a disc at its usual rate, with room for three packets at each node.
func newBench(t *testing.T, kind string, nodes int, contacts []geo.Contact) *bench {
	return onDisc(t, kind, RadioSettings{Queue: 3}, nodes, contacts)
}

func onDisc(t *testing.T, kind string, s RadioSettings, nodes int, contacts []geo.Contact) *bench {
	return open(t, kind, s, RadioEnvironment{Nodes: nodes, Neighbours: NewNeighbours(NewReach(nodes, contacts, forGood))})
}

// onChannel fills in the channel's budget, and a queue of 256.
func onChannel(t *testing.T, kind string, s RadioSettings, air channel.Settings, tracks []geo.Track) *bench {
	s.HasChannel = true
	s.Queue = 256
	air.Budget = KindCalled(kind).Budget(s)
	field := channel.NewScene(channel.NewModel(air), tracks, forGood, nil).Open(1, 2)
	return open(t, kind, s, RadioEnvironment{Nodes: len(tracks), Field: field})
}

func open(t *testing.T, kind string, s RadioSettings, env RadioEnvironment) *bench {
	if s.IsStation == nil {
		s.IsStation = func(int32) bool { return false }
	}
	c := &bench{received: map[int32]int{}}
	env.Environment = c.environment()
	env.ByDistance = &c.byDistance
	env.Rand = rand.New(rand.NewPCG(1, 2))
	env.Serves = func(ndncache.Time, int32, int32) bool { return true }
	c.Medium = fixture.Must(KindCalled(kind).Prepare(s))(t)(env)
	return c
}

// logDistance is a channel with no shadowing, and with Nakagami's fading unless m is 0.
func logDistance(exponent, m float64) channel.Settings {
	return channel.Settings{Kind: channel.KindCalled("log-distance"), Exponent: exponent, NearM: m, FarM: m}
}

// inLine stands nodes on the x axis.
func inLine(xs ...float64) (tracks []geo.Track) {
	for _, x := range xs {
		tracks = append(tracks, geo.Fixed("", geo.Point{X: x}, 0, forGood))
	}
	return tracks
}

// A call is a Handler that makes one.
type call func(e event.Event)

func (c call) Handle(e event.Event) { c(e) }

// sendAt sends a packet at some time to come.
func (c *bench) sendAt(at ndncache.Time, p Packet) {
	c.queue.Attach(call(func(e event.Event) { c.Send(e.At, p) })).Schedule(at, 0, 0, 0)
}

func allInRange(nodes int32) (contacts []geo.Contact) {
	for a := range nodes {
		for b := range a {
			contacts = append(contacts, geo.Contact{A: b, B: a, Down: forGood})
		}
	}
	return contacts
}

// saturate keeps the senders' queues full, and returns the Mbps that node 0 receives.
func (c *bench) saturate(to int32, senders ...int32) float64 {
	const seconds, size = 10, 1000
	c.saturated = true
	for _, from := range senders {
		c.Send(0, Packet{From: from, To: to, Size: size})
	}
	c.queue.Run(seconds*1e9, math.MaxInt)
	return float64(c.received[0]) * 8 * size / seconds / 1e6
}

// goodput keeps node 1's queue full of packets for node 0, and returns the Mbps that arrive.
func (c *bench) goodput(size int32, seconds float64) float64 {
	c.saturated = true
	for c.Send(0, Packet{From: 1, To: 0, Size: size}) {
	}
	c.queue.Run(ndncache.Time(seconds*1e9), math.MaxInt)
	return float64(c.received[0]) * 8 * float64(size) / seconds / 1e6
}
