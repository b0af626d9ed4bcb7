package link

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestAirtimes(t *testing.T) {
	sizes := []int32{14, 100, 1036, 1500}
	for _, c := range []struct {
		phy          *phy
		mbps         float64
		microseconds []ndncache.Time
	}{
		{phy: &dot11b, mbps: 1, microseconds: []ndncache.Time{304, 992, 8480, 12192}},
		{phy: &dot11p, mbps: 6, microseconds: []ndncache.Time{64, 184, 1432, 2048}},
		{phy: &dot11a, mbps: 54, microseconds: []ndncache.Time{24, 36, 176, 244}},
		{phy: &dot11n, mbps: 54, microseconds: []ndncache.Time{24, 36, 176, 244}},
		{phy: &dot11n, mbps: 65, microseconds: []ndncache.Time{40, 52, 164, 224}},
	} {
		mode := fixture.Must(c.phy.at(c.mbps, WiFiSettings{}))(t)
		for i, size := range sizes {
			what := fmt.Sprint(c.phy.name, " at ", size, " B")
			fixture.Equal(t, what, mode.data.airtime(size), c.microseconds[i]*microsecond)
		}
	}
}

// The figures here and below are ns-3's.
func TestSaturatedThroughput(t *testing.T) {
	for _, c := range []struct {
		standard string
		to       int32
		mbps     float64
	}{
		{standard: "802.11b", to: Broadcast, mbps: 0.905},
		{standard: "802.11b", to: 0, mbps: 0.874},
		{standard: "802.11p", to: Broadcast, mbps: 5.05},
		{standard: "802.11p", to: 0, mbps: 4.77},
		{standard: "802.11n", to: Broadcast, mbps: 28.7},
		{standard: "802.11n", to: 0, mbps: 24.8},
	} {
		got := newBench(t, c.standard, 2, allInRange(2)).saturate(c.to, 1)
		t.Logf("%s to %d: %.3f Mbps", c.standard, c.to, got)
		fixture.Near(t, c.standard, got, c.mbps, c.mbps*0.02)
	}
}

func TestShareReceivedUnderContention(t *testing.T) {
	for _, want := range []struct {
		senders     int32
		share, mbps float64
	}{
		{senders: 2, share: 0.88, mbps: 4.87},
		{senders: 5, share: 0.61, mbps: 4.06},
		{senders: 10, share: 0.34, mbps: 2.95},
		{senders: 20, share: 0.13, mbps: 1.72},
	} {
		c := newBench(t, "802.11p", int(want.senders)+1, allInRange(want.senders+1))
		var senders []int32
		for i := range want.senders {
			senders = append(senders, i+1)
		}
		mbps := c.saturate(Broadcast, senders...)
		share := float64(c.received[0]) / float64(c.counters.Frames)
		t.Logf("%d senders: share %.3f, %.2f Mbps", want.senders, share, mbps)
		fixture.Near(t, "share", share, want.share, 0.03)
		fixture.Near(t, "Mbps", mbps, want.mbps, want.mbps*0.1)
	}
}

func TestHiddenSendersCollide(t *testing.T) {
	// Neither pauses for as long as a frame lasts, so none gets through.
	c := newBench(t, "802.11p", 3, []geo.Contact{{A: 0, B: 1, Down: forGood}, {A: 0, B: 2, Down: forGood}})
	fixture.Near(t, "Mbps", c.saturate(Broadcast, 1, 2), 0, 0)
}

func TestAFrameNeedsTheContactToLast(t *testing.T) {
	for down, want := range map[geo.Seconds]int{0.001431: 0, 0.001433: 1} {
		c := newBench(t, "802.11p", 2, []geo.Contact{{A: 0, B: 1, Down: down}})
		c.Send(0, Packet{From: 1, To: Broadcast, Size: 1000})
		c.runToTheEnd()
		fixture.Equal(t, "received", c.received[0], want)
	}
}

func TestUnicastIsRetriedAndTheQueueBounded(t *testing.T) {
	c := newBench(t, "802.11p", 2, nil)
	for i := range 4 {
		accepted := c.Send(0, Packet{From: 1, To: 0, Size: 100})
		fixture.Equal(t, "accepted", accepted, i < 3)
	}
	c.runToTheEnd()
	// With the MAC's 36 B, a frame is a preamble of 40 µs and 24 symbols of 8 µs.
	fixture.Equal(t, "books", c.counters, Counters{Frames: 21, QueueDrops: 1, Undelivered: 3, Bytes: 21 * 136, Airtime: 21 * 232 * microsecond})
	fixture.Equal(t, "given up", c.givenUp, 3)
}

func TestAPacketNeedsEveryFragment(t *testing.T) {
	c := newBench(t, "802.11p", 4, []geo.Contact{
		{A: 0, B: 1, Down: forGood},
		{A: 0, B: 2, Down: 0.005},
		{A: 0, B: 3, Up: 0.003, Down: forGood},
	})
	c.Send(0, Packet{From: 0, To: Broadcast, Size: 8000})
	c.Send(0, Packet{From: 0, To: 1, Size: 8000})
	c.runToTheEnd()
	fixture.Equal(t, "received", fmt.Sprint(c.received), "map[1:2]")
	fixture.Equal(t, "frames", c.counters.Frames, 12)
}
