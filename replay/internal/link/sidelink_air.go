package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// sidelinkAir is the scratch space in which a slot is worked out.
type sidelinkAir struct {
	// heard is the power at each node in each subchannel, and lastSent the latest slot in which each node sent.
	heard    []channel.Milliwatts
	lastSent []slot
	// signals has those of each block of the slot.
	signals [][]channel.Signal
	// controlSINR is what it takes to read the control information.
	controlSINR float64
}

func newSidelinkAir(nodes int, p *pool) sidelinkAir {
	control := shape{bits: controlBits, blocks: controlBlocks}
	return sidelinkAir{
		heard:       make([]channel.Milliwatts, nodes*int(p.subchannels)),
		lastSent:    slices.Repeat([]slot{-1}, nodes),
		controlSINR: channel.SINRAtWhich(func(sinr float64) bool { return control.errorRate(sinr) <= 0.5 }),
	}
}

// A listener has heard a block. It adds up the attempts, as chase combining does, until it has it.
type listener struct {
	node     int32
	hasBlock bool
	sinr     float64
}

func (b *transportBlock) isAt(node int32) bool {
	return slices.ContainsFunc(b.listeners, func(l listener) bool { return l.node == node && l.hasBlock })
}

func (b *transportBlock) listener(node int32) *listener {
	return findOrAdd(&b.listeners, func(l listener) bool { return l.node == node }, listener{node: node})
}

func (m *sidelink) heardAt(node int32, r resource) []channel.Milliwatts {
	first := int(node)*int(m.subchannels) + int(r.first)
	return m.air.heard[first : first+int(r.count)]
}

// transmitAll works out a slot, and adds to the arrivals.
func (m *sidelink) transmitAll(at slot, due []int32) {
	a := &m.air
	for len(a.signals) < len(due) {
		a.signals = append(a.signals, nil)
	}
	for i, number := range due {
		b := m.blocks.At(number)
		p := m.transfers.At(b.transfer).Packet
		start := ndncache.Time(at) * m.slotLength
		m.Counters.Frames++
		shareOfSlot := m.slotLength * ndncache.Time(b.subchannels) / ndncache.Time(m.subchannels)
		m.countTransmission(start, p.From, int32(b.bits/8), shareOfSlot)
		a.lastSent[p.From] = at
		a.signals[i] = m.signalsOf(start, p, a.signals[i])
		for _, s := range a.signals[i] {
			heard := m.heardAt(s.Node, b.plan[0])
			for j := range heard {
				heard[j] += s.Power / channel.Milliwatts(len(heard))
			}
		}
	}

	for i, number := range due {
		m.receiveAll(m.blocks.At(number), a.signals[i])
	}
	for i, number := range due {
		for _, s := range a.signals[i] {
			clear(m.heardAt(s.Node, m.blocks.At(number).plan[0]))
		}
	}
}

// signalsOf takes the space of an old list. On a disc, all in range hear the sender, and equally well.
func (m *sidelink) signalsOf(now ndncache.Time, p Packet, old []channel.Signal) []channel.Signal {
	if m.Field != nil {
		frame := m.Field.Transmit(now, p.From, m.tallyFor(p.To))
		return m.Field.Signals(frame, m.Field.Floor, old)
	}
	const loud channel.Milliwatts = 1
	signals := old[:0]
	for _, contact := range m.Neighbours.Of(m.Queue.Now, p.From) {
		if contact.Up <= now {
			signals = append(signals, channel.Signal{Node: contact.Peer, Power: loud})
		}
	}
	return signals
}

// receiveAll takes a block's signals, now that all those of the slot have been added up.
func (m *sidelink) receiveAll(b *transportBlock, signals []channel.Signal) {
	t := m.transfers.At(b.transfer)
	used := b.plan[0]
	tally := m.tallyFor(t.To)
	noise := m.noiseIn(b.shape)
	for _, s := range signals {
		isSending := m.air.lastSent[s.Node] == used.slot // the radio is half duplex
		if m.isLTE && !isSending {
			m.measure(s.Node, used, s.Power/channel.Milliwatts(used.count))
		}
		if s.Power < m.detection {
			continue
		}

		isMeant := t.isFor(s.Node)
		interference := m.interferenceWith(s, used)
		sinr := float64(s.Power / (noise + interference))
		isReceived := false
		if !isSending && sinr >= m.air.controlSINR {
			m.noteReservations(b, s)
			isReceived = (isMeant || m.overhear) && m.decode(b, t, s.Node, sinr)
		}
		switch {
		case !isMeant:
		case isReceived:
			m.Counters.Receptions++
			if tally != nil {
				tally[s.Bin].Received++
			}
		case (isSending || interference > noise/100) && b.errorRate(float64(s.Power/noise)) <= 0.5:
			m.Counters.Collisions++
		}
	}
}

func (m *sidelink) interferenceWith(s channel.Signal, r resource) channel.Milliwatts {
	var all channel.Milliwatts
	for _, power := range m.heardAt(s.Node, r) {
		all += power
	}
	return max(0, all-s.Power)
}

// noteReservations tells a node what a block's control information announces: its next attempt, and its next period.
func (m *sidelink) noteReservations(b *transportBlock, s channel.Signal) {
	v := &m.vehicles[s.Node]
	used := b.plan[0]
	power := s.Power / channel.Milliwatts(used.count)
	if len(b.plan) > 1 {
		v.note(used.slot, reservation{resource: b.plan[1], power: power})
	}
	if b.period > 0 {
		next := resource{slot: used.slot + b.period, first: used.first, count: used.count}
		v.note(used.slot, reservation{resource: next, period: b.period, power: power})
	}
}

// decode reports whether a node has a block after this attempt. If the block is new to it, the packet may arrive.
func (m *sidelink) decode(b *transportBlock, t *transfer, node int32, sinr float64) bool {
	l := &listener{} // a broadcast that is not repeated needs no record
	if t.To != Broadcast || m.repeats > 0 {
		l = b.listener(node)
	}
	if l.hasBlock {
		return true
	}
	l.sinr += sinr
	errorRate := b.errorRate(l.sinr)
	l.hasBlock = errorRate == 0 || m.Rand.Float64() >= errorRate
	if l.hasBlock && t.gain(node) {
		m.arrivals = append(m.arrivals, arrival{Packet: t.Packet, node: node})
	}
	return l.hasBlock
}
