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
	settings WireSettings
	port     event.Port
	ends     [2]wireEnd
}

type wireEnd struct {
	node   int32
	freeAt ndncache.Time
	// starts holds when the packets that had to wait start. Some may have gone.
	starts []ndncache.Time
}

// NewWire joins nodes a and b.
func NewWire(env Environment, s WireSettings, a, b int32) *Wire {
	w := &Wire{Environment: env, settings: s, ends: [2]wireEnd{{node: a}, {node: b}}}
	w.port = env.Queue.Attach(w)
	return w
}

// Send sends to the other end, whatever the packet's address.
func (w *Wire) Send(now ndncache.Time, p Packet) bool {
	var side uint8
	if p.From != w.ends[0].node {
		side = 1
	}
	end := &w.ends[side]
	start := max(now, end.freeAt)
	if start > now {
		accepted := end.enqueue(now, start, w.settings.Queue)
		if !accepted {
			w.Counters.QueueDrops++
			return false
		}
	}
	w.Counters.Frames++
	end.freeAt = start + SendingTime(p.Size, w.settings.Mbps)
	w.port.Schedule(end.freeAt.Add(w.settings.Delay), side, p.Handle, p.Size)
	return true
}

// enqueue adds a packet that has to wait, unless the queue is full.
func (e *wireEnd) enqueue(now, start ndncache.Time, limit int) (accepted bool) {
	gone, _ := slices.BinarySearch(e.starts, now+1) // those that started by now
	if len(e.starts)-gone >= limit {
		return false
	}
	// Clearing them out only once they are half of the list keeps its cost constant for each packet.
	if 2*gone >= len(e.starts) {
		e.starts = slices.Delete(e.starts, 0, gone)
	}
	e.starts = append(e.starts, start)
	return true
}

// Handle delivers a packet. The event's kind is the side that sent it.
func (w *Wire) Handle(e event.Event) {
	side := e.Kind() & 1 // the mask spares a bounds check
	p := Packet{Handle: e.A, From: w.ends[side].node, To: w.ends[side^1].node, Size: e.B}
	w.Counters.Receptions++
	w.Receiver.Receive(e.At, p.To, p)
	w.Receiver.Done(e.At, p, true)
}
