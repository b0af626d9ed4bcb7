package link_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

func TestAirtimes(t *testing.T) {
	for _, c := range []struct {
		name string
		mbps float64
		want [4]ndncache.Time
	}{
		{"802.11b", 1, [4]ndncache.Time{304, 992, 8480, 12192}},
		{"802.11p", 6, [4]ndncache.Time{64, 184, 1432, 2048}},
		{"802.11a", 54, [4]ndncache.Time{24, 36, 176, 244}},
		{"802.11n", 54, [4]ndncache.Time{24, 36, 176, 244}},
		{"802.11n", 65, [4]ndncache.Time{40, 52, 164, 224}},
	} {
		for i, size := range []int32{14, 100, 1036, 1500} {
			fixture.Equal(t, fmt.Sprint(c.name, " at ", size, " B"), fixture.Must(link.NewStandard(c.name, c.mbps))(t).Airtime(size), c.want[i]*1000)
		}
	}
}

// A channel is a few nodes on one radio.
type channel struct {
	link.Medium
	queue              event.Queue
	counters           link.Counters
	received           map[int32]int
	lastAt             ndncache.Time
	saturated          bool
	delivered, givenUp int
}

func (c *channel) Receive(now ndncache.Time, node int32, _ link.Packet) {
	c.received[node]++
	c.lastAt = now
}

func (c *channel) Done(now ndncache.Time, p link.Packet, delivered bool) {
	if delivered {
		c.delivered++
	} else {
		c.givenUp++
	}
	if c.saturated {
		c.Send(now, p)
	}
}

func newChannel(t *testing.T, standard string, nodes int, contacts []geo.Contact) *channel {
	c := &channel{received: map[int32]int{}}
	settings := link.WiFiSettings{Standard: fixture.Must(link.NewStandard(standard, 0))(t), Queue: 3}
	c.Medium = link.NewWiFi(link.Environment{Queue: &c.queue, Receiver: c, Counters: &c.counters}, settings,
		link.NewNeighbours(link.NewReach(nodes, contacts, 1000)), rand.New(rand.NewPCG(1, 2)))
	return c
}

func allInRange(nodes int32) (contacts []geo.Contact) {
	for a := range nodes {
		for b := range a {
			contacts = append(contacts, geo.Contact{A: b, B: a, Down: 1000})
		}
	}
	return contacts
}

const seconds = 10

// saturate keeps the senders' queues full, and returns the Mbps that node 0 receives.
func (c *channel) saturate(to int32, senders ...int32) float64 {
	c.saturated = true
	for _, from := range senders {
		c.Send(0, link.Packet{From: from, To: to, Size: 1000})
	}
	c.queue.Run(seconds*1e9, math.MaxInt)
	return float64(c.received[0]) * 8000 / seconds / 1e6
}

// The figures here and below are ns-3's.
func TestSaturatedThroughput(t *testing.T) {
	for standard, want := range map[string][2]float64{"802.11b": {0.905, 0.874}, "802.11p": {5.05, 4.77}, "802.11n": {28.7, 24.8}} {
		for i, to := range []int32{link.Broadcast, 0} {
			got := newChannel(t, standard, 2, allInRange(2)).saturate(to, 1)
			t.Logf("%s to %d: %.3f Mbps", standard, to, got)
			fixture.Near(t, standard, got, want[i], want[i]*0.02)
		}
	}
}

func TestShareReceivedUnderContention(t *testing.T) {
	for senders, want := range map[int32][2]float64{2: {0.88, 4.87}, 5: {0.61, 4.06}, 10: {0.34, 2.95}, 20: {0.13, 1.72}} {
		c := newChannel(t, "802.11p", int(senders)+1, allInRange(senders+1))
		var from []int32
		for i := range senders {
			from = append(from, i+1)
		}
		mbps := c.saturate(link.Broadcast, from...)
		share := float64(c.received[0]) / float64(c.counters.Frames)
		t.Logf("%d senders: share %.3f, %.2f Mbps", senders, share, mbps)
		fixture.Near(t, "share", share, want[0], 0.03)
		fixture.Near(t, "Mbps", mbps, want[1], want[1]*0.1)
	}
}

func TestHiddenSendersCollide(t *testing.T) {
	// Neither pauses for as long as a frame lasts, so none gets through.
	c := newChannel(t, "802.11p", 3, []geo.Contact{{A: 0, B: 1, Down: 1000}, {A: 0, B: 2, Down: 1000}})
	fixture.Near(t, "Mbps", c.saturate(link.Broadcast, 1, 2), 0, 0)
}

func TestAFrameNeedsTheContactToLast(t *testing.T) {
	for down, want := range map[geo.Seconds]int{0.001431: 0, 0.001433: 1} {
		c := newChannel(t, "802.11p", 2, []geo.Contact{{A: 0, B: 1, Down: down}})
		c.Send(0, link.Packet{From: 1, To: link.Broadcast, Size: 1000})
		c.queue.Run(ndncache.Never, math.MaxInt)
		fixture.Equal(t, "received", c.received[0], want)
	}
}

func TestUnicastIsRetriedAndTheQueueBounded(t *testing.T) {
	c := newChannel(t, "802.11p", 2, nil)
	for i := range 4 {
		fixture.Equal(t, "accepted", c.Send(0, link.Packet{From: 1, To: 0, Size: 100}), i < 3)
	}
	c.queue.Run(ndncache.Never, math.MaxInt)
	fixture.Equal(t, "books", c.counters, link.Counters{Frames: 21, QueueDrops: 1, Undelivered: 3})
	fixture.Equal(t, "given up", c.givenUp, 3)
}

func TestAPacketNeedsEveryFragment(t *testing.T) {
	c := newChannel(t, "802.11p", 4, []geo.Contact{{A: 0, B: 1, Down: 1000}, {A: 0, B: 2, Down: 0.005}, {A: 0, B: 3, Up: 0.003, Down: 1000}})
	c.Send(0, link.Packet{From: 0, To: link.Broadcast, Size: 8000})
	c.Send(0, link.Packet{From: 0, To: 1, Size: 8000})
	c.queue.Run(ndncache.Never, math.MaxInt)
	fixture.Equal(t, "received", fmt.Sprint(c.received), "map[1:2]")
	fixture.Equal(t, "frames", c.counters.Frames, 12)
}

func TestWireSendsInTurn(t *testing.T) {
	c := &channel{received: map[int32]int{}}
	c.Medium = link.NewWire(link.Environment{Queue: &c.queue, Receiver: c, Counters: &c.counters}, link.WireSettings{Mbps: 12, Delay: 5 * time.Millisecond, Queue: 2}, 0, 1)
	for range 4 {
		c.Send(0, link.Packet{From: 0, Size: 1500})
	}
	c.queue.Run(ndncache.Never, math.MaxInt)
	fixture.Equal(t, "received", c.received[1], 3)
	fixture.Equal(t, "last arrival", c.lastAt, ndncache.Time(8*time.Millisecond))
}
