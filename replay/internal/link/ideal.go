package link

import (
	"time"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// IdealSettings describe a radio on which nothing collides.
type IdealSettings struct {
	Delay time.Duration
	// Overhear passes a unicast to every node in range.
	Overhear bool
}

// An Ideal radio takes a fixed time for any packet, and loses it only if the
// contact does not last that long.
type Ideal struct {
	Environment
	IdealSettings
	port       event.Port
	neighbours *Neighbours
	flights    slots.Pool[flight]
	hearers    []int32
	hears      func(now ndncache.Time, from, to int32) bool
}

type flight struct {
	Packet
	start ndncache.Time
}

// NewIdeal returns the medium of an ideal radio.
func NewIdeal(env Environment, s IdealSettings, neighbours *Neighbours) *Ideal {
	m := &Ideal{Environment: env, IdealSettings: s, neighbours: neighbours}
	m.port = env.Queue.Attach(m)
	return m
}

// Send never refuses.
func (m *Ideal) Send(now ndncache.Time, p Packet) bool {
	m.Counters.Frames++
	m.launch(p, now, now.Add(m.Delay))
	return true
}

func (m *Ideal) launch(p Packet, start, end ndncache.Time) {
	slot, f := m.flights.Take()
	*f = flight{p, start}
	m.port.Schedule(end, 0, slot, 0)
}

// Handle delivers a packet.
func (m *Ideal) Handle(e event.Event) {
	f := *m.flights.At(e.A)
	m.flights.Free(e.A)
	delivered := f.To == Broadcast
	m.hearers = m.hearers[:0]
	for _, c := range m.neighbours.Of(e.At, f.From) {
		meant := f.To == c.Peer || f.To == Broadcast && (m.hears == nil || m.hears(e.At, f.From, c.Peer))
		if c.Up <= f.start && (meant || m.Overhear) {
			m.hearers = append(m.hearers, c.Peer)
		}
		if c.Up <= f.start && meant {
			m.Counters.Receptions++
			delivered = true
		}
	}
	for _, node := range m.hearers {
		m.Receiver.Receive(e.At, node, f.Packet)
	}
	if !delivered {
		m.Counters.Undelivered++
	}
	m.Receiver.Done(e.At, f.Packet, delivered)
}
