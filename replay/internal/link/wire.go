package link

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// WireSettings describe a cable.
type WireSettings struct {
	Mbps  float64
	Delay time.Duration
	// Queue is the most packets that wait at each end.
	Queue int
}

// A Wire joins two nodes in full duplex, and loses nothing but to a full queue.
type Wire struct {
	Environment
	WireSettings
	port event.Port
	ends [2]int32
	free [2]ndncache.Time
	// waiting holds, for each end, when the packets that had to wait will start.
	waiting [2][]ndncache.Time
}

// NewWire joins nodes a and b.
func NewWire(env Environment, s WireSettings, a, b int32) *Wire {
	w := &Wire{Environment: env, WireSettings: s, ends: [2]int32{a, b}}
	w.port = env.Queue.Attach(w)
	return w
}

// Send sends to the other end, whatever the packet's address.
func (w *Wire) Send(now ndncache.Time, p Packet) bool {
	var side uint8
	if p.From != w.ends[0] {
		side = 1
	}
	takes, start := sendingTime(p.Size, w.Mbps), max(now, w.free[side])
	if start > now && !w.wait(now, start, &w.waiting[side]) {
		w.Counters.QueueDrops++
		return false
	}
	w.Counters.Frames++
	w.free[side] = start + takes
	w.port.Schedule(w.free[side].Add(w.Delay), side, p.Handle, p.Size)
	return true
}

// wait joins a queue, unless it is full.
func (w *Wire) wait(now, start ndncache.Time, queue *[]ndncache.Time) bool {
	gone, _ := slices.BinarySearch(*queue, now+1)
	if len(*queue)-gone >= w.WireSettings.Queue {
		return false
	}
	if 2*gone >= len(*queue) {
		*queue = slices.Delete(*queue, 0, gone)
	}
	*queue = append(*queue, start)
	return true
}

// Handle delivers a packet.
func (w *Wire) Handle(e event.Event) {
	p := Packet{e.A, w.ends[e.Kind()&1], w.ends[e.Kind()&1^1], e.B}

	w.Counters.Receptions++
	w.Receiver.Receive(e.At, p.To, p)
	w.Receiver.Done(e.At, p, true)
}
