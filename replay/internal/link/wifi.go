package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

const (
	ackSize = 14
	// maxAttempts is the retry limit, which counts a frame's first attempt too.
	maxAttempts = 7
)

// noNAV is the network allocation vector of a frame that reserves nothing after itself.
const noNAV ndncache.Time = 0

// A wifi is one 802.11 channel under the distributed coordination function
// (DCF), frame by frame. A node senses, and is disturbed by, exactly the nodes
// in its range. Two frames that overlap at a receiver are both lost there.
//
// This file has the exchange of a frame and its acknowledgement. Carrier sense
// and backoff are in wifi_access.go, and who receives a frame in wifi_air.go.
type wifi struct {
	RadioEnvironment
	phyMode
	aifs, ackTime ndncache.Time
	queueLimit    int
	overhear      bool

	port      event.Port
	stations  []station
	receivers []int32

	spareHearers      spares[hearer]
	spareReassemblies spares[reassembly]
}

// A station is 802.11's word for any node on the channel.
type station struct {
	contention
	reception
	queue packetQueue
	// fragment is the one being sent of the queue's first packet, and retries counts its failures.
	fragment, retries int32
	// hearers are the nodes in range of its frame, while that is on the air.
	hearers []hearer
	// reassemblies has an item for each node that received the packet's first fragment.
	reassemblies []reassembly
}

// A reassembly counts the fragments of a packet that a node has.
type reassembly struct{ node, fragments int32 }

func wifiKind(p *phy) Kind {
	return Kind{Name: p.name, Face: forward.Radio, takes: []*option{rateOption}, prepare: p.prepare}
}

func (p *phy) prepare(s RadioSettings) (Opener, error) {
	mode, err := p.at(s.Mbps)
	if err != nil {
		return nil, err
	}
	return func(env RadioEnvironment) Medium { return newWiFi(env, mode, s) }, nil
}

func newWiFi(env RadioEnvironment, mode phyMode, s RadioSettings) *wifi {
	m := &wifi{
		RadioEnvironment: env,
		phyMode:          mode,
		aifs:             mode.sifs + ndncache.Time(mode.aifsn)*mode.slot,
		ackTime:          mode.ack.airtime(ackSize),
		queueLimit:       s.Queue,
		overhear:         s.Overhear,
		stations:         make([]station, env.Neighbours.nodeCount()),
	}
	m.port = env.Queue.Attach(m)
	return m
}

// Send queues a packet.
func (m *wifi) Send(now ndncache.Time, p Packet) bool {
	s := &m.stations[p.From]
	if int(s.queue.length) >= m.queueLimit {
		m.Counters.QueueDrops++
		return false
	}
	s.queue.push(p)
	if s.queue.length > 1 {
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
	ackStarts // B is the receiver
	ackEnds   // B is the receiver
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
		m.startAck(now, sender, e.B)
	case ackEnds:
		m.endAck(now, sender, e.B)
	case ackTimesOut:
		m.endAttempt(now, sender, false)
	}
}

func (m *wifi) startFrame(now ndncache.Time, sender int32) {
	s := &m.stations[sender]
	m.Counters.Frames++
	m.startTransmission(now, sender)
	size := m.header + fragmentSize(s.queue.first().Size, s.fragment)
	m.port.Schedule(now+m.data.airtime(size), frameEnds, sender, 0)
}

func (m *wifi) endFrame(now ndncache.Time, sender int32) {
	s := &m.stations[sender]
	p := s.queue.first()

	// A unicast reserves the medium for its acknowledgement, by the network allocation vector.
	nav := noNAV
	if p.To != Broadcast {
		nav = m.sifs + m.ackTime
	}
	received, collisions := m.endTransmission(now, sender, p.To, nav)
	m.Counters.Collisions += collisions
	arrived := m.deliver(now, s, p, received)

	switch {
	case p.To == Broadcast:
		m.endAttempt(now, sender, true)
	case arrived:
		m.port.Schedule(now+m.sifs, ackStarts, sender, p.To)
	default:
		ackTimeout := m.sifs + m.slot + m.ack.preamble
		m.port.Schedule(now+ackTimeout, ackTimesOut, sender, 0)
	}
}

// deliver hands the packet to each node for which the frame just ended
// completes it. It reports whether the frame reached a node that it was for.
func (m *wifi) deliver(now ndncache.Time, s *station, p Packet, received []hearer) (arrived bool) {
	// A lone broadcast is never repeated, so its receivers need no record.
	isLoneBroadcast := p.To == Broadcast && p.Size <= mtu
	if !isLoneBroadcast && s.reassemblies == nil {
		s.reassemblies = m.spareReassemblies.take()
	}
	m.receivers = m.receivers[:0]
	for _, h := range received {
		if p.isFor(h.node) {
			arrived = true
			m.Counters.Receptions++
		} else if !m.overhear {
			continue
		}
		isWhole := true
		if !isLoneBroadcast {
			isWhole = s.reassemble(h.node, p)
		}
		if isWhole {
			m.receivers = append(m.receivers, h.node)
		}
	}
	for _, node := range m.receivers {
		m.Receiver.Receive(now, node, p)
	}
	return arrived
}

// reassemble notes that a node has the current fragment, and reports whether
// that gives it the whole packet for the first time.
func (s *station) reassemble(node int32, p Packet) (isWhole bool) {
	i := slices.IndexFunc(s.reassemblies, func(r reassembly) bool { return r.node == node })
	if i < 0 {
		if s.fragment > 0 {
			return false
		}
		i = len(s.reassemblies)
		s.reassemblies = append(s.reassemblies, reassembly{node: node})
	}
	r := &s.reassemblies[i]
	if r.fragments != s.fragment {
		return false // it has missed a fragment, or has this one already
	}
	r.fragments++
	return r.fragments == fragmentCount(p.Size)
}

func (m *wifi) startAck(now ndncache.Time, sender, receiver int32) {
	m.startTransmission(now, receiver)
	m.port.Schedule(now+m.ackTime, ackEnds, sender, receiver)
}

func (m *wifi) endAck(now ndncache.Time, sender, receiver int32) {
	received, _ := m.endTransmission(now, receiver, sender, noNAV) // only data frames count as collisions
	acknowledged := slices.ContainsFunc(received, func(h hearer) bool { return h.node == sender })
	m.senseIdle(now, receiver, now+m.aifs)
	m.endAttempt(now, sender, acknowledged)
}

// endAttempt moves on to a retry, the next fragment or the next packet.
func (m *wifi) endAttempt(now ndncache.Time, sender int32, succeeded bool) {
	s := &m.stations[sender]
	p := s.queue.first()
	if succeeded {
		s.fragment++
		s.retries = 0
	} else {
		s.retries++
	}
	finished := s.retries == maxAttempts || s.fragment == fragmentCount(p.Size)
	if finished {
		s.nextPacket()
		m.spareReassemblies.giveBack(&s.reassemblies)
	}

	// A backoff follows every transmission, even with nothing left to send.
	m.drawBackoff(s)
	m.senseIdle(now, sender, now+m.aifs)

	if !finished {
		return
	}
	if !succeeded {
		m.Counters.Undelivered++
	}
	m.Receiver.Done(now, p, succeeded)
}

func (s *station) nextPacket() {
	s.queue.dropFirst()
	s.fragment = 0
	s.retries = 0
}
