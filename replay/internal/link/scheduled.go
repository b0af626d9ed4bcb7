package link

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// ScheduledSettings describe a 5G link, on which the network hands out
// resources and so nothing collides.
type ScheduledSettings struct {
	// AccessDelay is the wait for a grant. The waits of several packets overlap.
	AccessDelay time.Duration
	// A station sends at DownMbps, and a device at UpMbps.
	UpMbps, DownMbps float64
	IsStation        func(node int32) bool
	Queue            int
	Overhear         bool
	// Hears, if set, says which of the nodes in range take a broadcast.
	Hears func(now ndncache.Time, from, to int32) bool
}

// Scheduled sends each node's packets one after another, cut into frames of
// 1,500 B. A packet is lost if the contact does not last through all of them.
type Scheduled struct {
	*Ideal
	settings ScheduledSettings
	senders  []sender
}

type sender struct {
	free   ndncache.Time
	queued int
}

// NewScheduled returns the medium of a device-to-device or a cellular link.
func NewScheduled(env Environment, s ScheduledSettings, neighbours *Neighbours) *Scheduled {
	m := &Scheduled{Ideal: &Ideal{Environment: env, IdealSettings: IdealSettings{Overhear: s.Overhear}, neighbours: neighbours, hears: s.Hears}}
	m.settings, m.senders, m.port = s, make([]sender, len(neighbours.nodes)), env.Queue.Attach(m)
	return m
}

// Send queues a packet.
func (m *Scheduled) Send(now ndncache.Time, p Packet) bool {
	s := &m.senders[p.From]
	if s.queued >= m.settings.Queue {
		m.Counters.QueueDrops++
		return false
	}
	mbps, frames, size := m.settings.UpMbps, fragmentsOf(p.Size), p.Size
	if m.settings.IsStation(p.From) {
		mbps = m.settings.DownMbps
	}
	if frames > 1 {
		size += frames * fragmentHeader
	}
	start := max(now.Add(m.settings.AccessDelay), s.free)
	s.free, s.queued = start+sendingTime(size, mbps), s.queued+1
	m.Counters.Frames += int64(frames)
	m.launch(p, start, s.free)
	return true
}

// Handle delivers a packet.
func (m *Scheduled) Handle(e event.Event) {
	m.senders[m.flights.At(e.A).From].queued--
	m.Ideal.Handle(e)
}

// FriisRange is the distance in metres at which free-space loss, with no antenna
// gain, brings a signal down to the level of detection.
func FriisRange(powerDBm, detectionDBm, ghz float64) float64 {
	const lightSpeed = 299_792_458
	return lightSpeed / (ghz * 1e9) / (4 * math.Pi) * math.Pow(10, (powerDBm-detectionDBm)/20)
}
