package link

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// A contact that is down at forGood never is.
const forGood = 1000

// A channel is a few nodes on one medium.
type channel struct {
	Medium
	queue              event.Queue
	counters           Counters
	received           map[int32]int
	lastAt             ndncache.Time
	saturated          bool
	delivered, givenUp int
}

func (c *channel) Receive(now ndncache.Time, node int32, _ Packet) {
	c.received[node]++
	c.lastAt = now
}

func (c *channel) Done(now ndncache.Time, p Packet, delivered bool) {
	if delivered {
		c.delivered++
	} else {
		c.givenUp++
	}
	if c.saturated {
		c.Send(now, p)
	}
}

func (c *channel) environment() Environment {
	return Environment{Queue: &c.queue, Receiver: c, Counters: &c.counters}
}

func (c *channel) runToTheEnd() { c.queue.Run(ndncache.Never, math.MaxInt) }

// newChannel returns a radio at its usual rate, with room for three packets at each node.
func newChannel(t *testing.T, kind string, nodes int, contacts []geo.Contact) *channel {
	settings := RadioSettings{Queue: 3, IsStation: func(int32) bool { return false }}
	open := fixture.Must(KindCalled(kind).Prepare(settings))(t)
	c := &channel{received: map[int32]int{}}
	c.Medium = open(RadioEnvironment{
		Environment: c.environment(),
		Neighbours:  NewNeighbours(NewReach(nodes, contacts, forGood)),
		Rand:        rand.New(rand.NewPCG(1, 2)),
		Serves:      func(ndncache.Time, int32, int32) bool { return true },
	})
	return c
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
func (c *channel) saturate(to int32, senders ...int32) float64 {
	const seconds, size = 10, 1000
	c.saturated = true
	for _, from := range senders {
		c.Send(0, Packet{From: from, To: to, Size: size})
	}
	c.queue.Run(seconds*1e9, math.MaxInt)
	return float64(c.received[0]) * 8 * size / seconds / 1e6
}
