package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

const (
	ackSize      = 14
	blockAckSize = 32
	// maxAttempts is the retry limit, which counts a frame's first attempt too.
	maxAttempts = 7
)

// noNAV is the network allocation vector of a frame that reserves nothing after itself.
const noNAV ndncache.Time = 0

// A wifi is one 802.11 channel under the distributed coordination function (DCF), frame by frame.
//
// This file has the exchange of a frame and its acknowledgement, and wifi_access.go has carrier
// sense and backoff. What goes into a frame is up to a framing, and who receives it up to an air.
type wifi struct {
	RadioEnvironment
	macTiming
	// aifs is the wait on an idle medium, and eifs that after a frame that was lost.
	aifs, eifs ndncache.Time
	queueLimit int32

	framing framing
	air     air
	// Frames go in the fixed mode, but for unicasts if there is an adapter.
	fixed   *phyMode
	adapter *rateAdapter

	port     event.Port
	stations []station

	// These are reused from call to call.
	ack      frame
	arrivals []arrival
	endings  []ending
}

// A station is 802.11's word for any node on the channel.
type station struct {
	contention
	// frame is its latest frame of data.
	frame frame
}

// A frame is one transmission.
type frame struct {
	to int32
	// size is in bytes, with the MAC's headers. An aggregate has parts, each of which may be lost by itself.
	size  int32
	parts []int32
	mode  *phyMode
	// isAck is set for an acknowledgement, which goes at its mode's rate for those.
	isAck bool
}

func (f *frame) isFor(node int32) bool { return f.to == Broadcast || f.to == node }

func (f *frame) modulation() *modulation {
	if f.isAck {
		return &f.mode.ack
	}
	return &f.mode.data
}

func (f *frame) airtime() ndncache.Time { return f.modulation().airtime(f.size) }

// ack returns the frame that answers one: a block acknowledgement for an aggregate.
func (f *frame) ack(sender int32) frame {
	answer := frame{to: sender, size: ackSize, mode: f.mode, isAck: true}
	if len(f.parts) > 0 {
		answer.size = blockAckSize
	}
	return answer
}

// A receipt is a frame that a node has received, with a bit for each of its parts that came through.
type receipt struct {
	node  int32
	parts uint64
}

const allParts = ^uint64(0)

// A framing holds the stations' packets, and puts them into frames.
type framing interface {
	enqueue(p Packet)
	// addressee says whom the next frame of a sender that has a packet is for.
	addressee(sender int32) int32
	// fill gives that frame, which has its mode, its size and its parts.
	fill(sender int32, f *frame)
	// receive appends the packets that the frame makes whole at some nodes.
	receive(sender int32, received []receipt, arrivals []arrival) []arrival
	// settle appends the packets that are over, now that the frame has been acknowledged or not.
	settle(sender int32, succeeded bool, endings []ending) []ending
}

// An air decides who senses a frame, and who receives it. It calls senseBusy and senseIdle for all but the transmitter.
type air interface {
	start(now ndncache.Time, transmitter int32, f *frame)
	// end returns those that received the frame, which defer for nav. The list lasts until the
	// next call. It counts the collisions at the nodes that the frame was for.
	end(now ndncache.Time, transmitter int32, f *frame, nav ndncache.Time) (received []receipt, collisions int64)
}

// Send queues a packet.
func (m *wifi) Send(now ndncache.Time, p Packet) bool {
	s := &m.stations[p.From]
	if s.packets >= m.queueLimit {
		m.Counters.QueueDrops++
		return false
	}
	m.framing.enqueue(p)
	s.packets++
	if s.packets > 1 {
		return true
	}
	// A frame that finds the medium long idle goes at once.
	longIdle := s.busy == 0 && now >= s.resumeAt
	if !longIdle && !s.backingOff {
		m.drawBackoff(s)
	}
	m.contend(now, p.From)
	return true
}

// The steps of an exchange. In each event, A is the sender of the data frame.
const (
	backoffEnds uint8 = iota // B is the generation of the sender's access timer
	frameEnds
	ackStarts
	ackEnds
	ackTimesOut
)

// Handle runs the next step of an exchange.
func (m *wifi) Handle(e event.Event) {
	now := e.At
	sender := e.A
	switch e.Kind() {
	case backoffEnds:
		if m.stations[sender].stillContends(e.B) {
			m.startFrame(now, sender)
		}
	case frameEnds:
		m.endFrame(now, sender)
	case ackStarts:
		m.startAck(now, sender)
	case ackEnds:
		m.endAck(now, sender)
	case ackTimesOut:
		m.endAttempt(now, sender, false)
	}
}

func (m *wifi) startFrame(now ndncache.Time, sender int32) {
	s := &m.stations[sender]
	f := &s.frame
	f.to = m.framing.addressee(sender)
	f.mode = m.fixed
	if m.adapter != nil && f.to != Broadcast {
		f.mode = m.adapter.modeFor(now, sender, f.to, s.retries)
	}
	m.framing.fill(sender, f)

	m.Counters.Frames++
	end := m.transmit(now, sender, f)
	m.port.Schedule(end, frameEnds, sender, 0)
}

// transmit puts a node's frame on the air. The node's own carrier sense
// stays busy past the end of the frame, until endAttempt or endAck frees it.
func (m *wifi) transmit(now ndncache.Time, transmitter int32, f *frame) (end ndncache.Time) {
	s := &m.stations[transmitter]
	m.senseBusy(now, s)
	s.contending = false
	m.air.start(now, transmitter, f)

	airtime := f.airtime()
	m.countTransmission(now, transmitter, f.size, airtime)
	return now + airtime
}

func (m *wifi) endFrame(now ndncache.Time, sender int32) {
	f := &m.stations[sender].frame

	// A unicast reserves the medium for its acknowledgement, by the network allocation vector.
	nav := noNAV
	if f.to != Broadcast {
		ack := f.ack(sender)
		nav = m.sifs + ack.airtime()
	}
	received, collisions := m.air.end(now, sender, f, nav)
	m.Counters.Collisions += collisions

	arrived := f.to != Broadcast && isAmong(received, f.to)
	if f.to == Broadcast {
		m.Counters.Receptions += int64(len(received))
	} else if arrived {
		m.Counters.Receptions++
	}
	m.arrivals = m.framing.receive(sender, received, m.arrivals[:0])
	m.hand(now, m.arrivals)

	switch {
	case f.to == Broadcast:
		m.endAttempt(now, sender, true)
	case arrived:
		m.port.Schedule(now+m.sifs, ackStarts, sender, 0)
	default:
		ackTimeout := m.sifs + m.slot + f.mode.ack.preamble
		m.port.Schedule(now+ackTimeout, ackTimesOut, sender, 0)
	}
}

func isAmong(received []receipt, node int32) bool {
	return slices.ContainsFunc(received, func(r receipt) bool { return r.node == node })
}

func (m *wifi) startAck(now ndncache.Time, sender int32) {
	f := &m.stations[sender].frame
	m.ack = f.ack(sender)
	end := m.transmit(now, f.to, &m.ack)
	m.port.Schedule(end, ackEnds, sender, 0)
}

func (m *wifi) endAck(now ndncache.Time, sender int32) {
	f := &m.stations[sender].frame
	m.ack = f.ack(sender)
	received, _ := m.air.end(now, f.to, &m.ack, noNAV) // only data frames count as collisions
	m.senseIdle(now, f.to, now+m.aifs)
	m.endAttempt(now, sender, isAmong(received, sender))
}

// endAttempt moves on to a retry, or to whatever is next.
func (m *wifi) endAttempt(now ndncache.Time, sender int32, succeeded bool) {
	s := &m.stations[sender]
	m.endings = m.framing.settle(sender, succeeded, m.endings[:0])
	s.packets -= int32(len(m.endings))
	s.retries++
	if succeeded || len(m.endings) > 0 || s.retries == maxAttempts {
		s.retries = 0
	}

	// A backoff follows every transmission, even with nothing left to send.
	m.drawBackoff(s)
	m.senseIdle(now, sender, now+m.aifs)
	m.end(now, m.endings)
}
