package link

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// harqProcesses is the most transport blocks that a node has under way.
const harqProcesses = 16

// A sidelink is NR-V2X mode 2 or, with LTE's numerology, mode 4. Time is cut into slots and the band into
// subchannels. Each node picks resources for itself, avoiding those that it has heard others reserve.
//
// This file follows a packet. Sensing and selection are in sidelink_select.go, reservations
// for periodic traffic in sidelink_periodic.go, and who receives what in sidelink_air.go.
type sidelink struct {
	RadioEnvironment
	pool
	queueLimit int
	overhear   bool

	port      event.Port
	vehicles  []vehicle
	transfers slots.Pool[transfer]
	blocks    slots.Pool[transportBlock]
	// due has the blocks that go on the air in each slot to come.
	due      map[slot][]int32
	spareDue spares[int32]

	selector selector
	air      sidelinkAir
	arrivals []arrival
	endings  []ending
}

// A vehicle is any node on the sidelink.
type vehicle struct {
	// packets counts those that it has to send, and waiting has the transfers with segments still to start.
	packets int
	waiting queue[int32]
	// underWay has its transport blocks.
	underWay []int32
	grants   []grant
	sensing
}

// A resource is some neighbouring subchannels in one slot.
type resource struct {
	slot         slot
	first, count int32
}

// A transportBlock is a packet, or a segment of one that is too large for a slot.
type transportBlock struct {
	shape
	transfer int32
	// plan has the resources that have been picked for it, the next first.
	plan []resource
	// attemptsLeft counts the next, and any that may follow.
	attemptsLeft int
	// period is how much later the same resources are reserved again, if they are.
	period slot
	// listeners are those that have heard an earlier attempt.
	listeners []listener
}

func newSidelink(env RadioEnvironment, p pool, s RadioSettings) *sidelink {
	m := &sidelink{
		RadioEnvironment: env,
		pool:             p,
		queueLimit:       s.Queue,
		overhear:         s.Overhear,
		vehicles:         make([]vehicle, env.Nodes),
		due:              map[slot][]int32{},
		air:              newSidelinkAir(env.Nodes, &p),
	}
	m.port = env.Queue.Attach(m)
	return m
}

// Send queues a packet.
func (m *sidelink) Send(now ndncache.Time, p Packet) bool {
	handle, isAccepted := m.accept(p)
	if isAccepted {
		m.vehicles[p.From].waiting.push(handle)
		m.startBlocks(now, p.From)
	}
	return isAccepted
}

// accept makes a transfer of a packet, if its sender has room for it.
func (m *sidelink) accept(p Packet) (handle int32, isAccepted bool) {
	v := &m.vehicles[p.From]
	if v.packets >= m.queueLimit {
		m.Counters.QueueDrops++
		return 0, false
	}
	v.packets++
	handle, t := m.transfers.Take()
	t.begin(p, (max(1, p.Size)-1)/m.largestPayload()+1)
	return handle, true
}

// earliestSlot is the first that a node can be ready for.
func (m *sidelink) earliestSlot(now ndncache.Time) slot {
	const processing = time.Millisecond
	return slot((now.Add(processing) + m.slotLength - 1) / m.slotLength)
}

// startBlocks picks a resource for each segment that waits, while the node has a HARQ process to spare.
func (m *sidelink) startBlocks(now ndncache.Time, node int32) {
	v := &m.vehicles[node]
	for v.waiting.length > 0 && len(v.underWay) < harqProcesses {
		handle := v.waiting.first()
		number, b := m.newBlock(handle)
		if !m.transfers.At(handle).hasMoreToStart() {
			v.waiting.dropFirst()
		}
		b.plan = append(b.plan, m.pick(node, wish{subchannels: b.subchannels, from: m.earliestSlot(now), slots: m.window}))
		m.schedule(number)
	}
}

// newBlock starts the next segment of a transfer.
func (m *sidelink) newBlock(handle int32) (number int32, b *transportBlock) {
	t := m.transfers.At(handle)
	payload := min(m.largestPayload(), t.Size-t.started*m.largestPayload())
	t.started++

	number, b = m.blocks.Take()
	*b = transportBlock{
		shape:        m.shapeOf(payload),
		transfer:     handle,
		plan:         b.plan[:0],
		attemptsLeft: 1 + m.repeats,
		listeners:    b.listeners[:0],
	}
	if m.hasFeedback(t.Packet) {
		b.attemptsLeft = 1 + m.retries
	}
	v := &m.vehicles[t.From]
	v.underWay = append(v.underWay, number)
	return number, b
}

func (m *sidelink) hasFeedback(p Packet) bool { return p.To != Broadcast && !m.isLTE }

// schedule puts a block on the air in the next resource of its plan. A slot is worked out at its end.
func (m *sidelink) schedule(number int32) {
	at := m.blocks.At(number).plan[0].slot
	due, isSet := m.due[at]
	if !isSet {
		due = m.spareDue.take()
		m.port.Schedule(ndncache.Time(at+1)*m.slotLength, 0, 0, 0)
	}
	m.due[at] = append(due, number)
}

// Handle ends a slot.
func (m *sidelink) Handle(e event.Event) {
	now := e.At
	ended := slot(now/m.slotLength) - 1
	due := m.due[ended]
	delete(m.due, ended)

	for _, number := range due {
		m.planRetransmission(now, m.blocks.At(number))
	}
	m.arrivals = m.arrivals[:0]
	m.endings = m.endings[:0]
	m.transmitAll(ended, due)
	for _, number := range due {
		m.endAttempt(now, number)
	}
	m.spareDue.giveBack(&due)

	m.hand(now, m.arrivals)
	m.end(now, m.endings)
}

// planRetransmission picks the resource of a block's next attempt, which the present one announces.
func (m *sidelink) planRetransmission(now ndncache.Time, b *transportBlock) {
	if b.attemptsLeft > 1 && len(b.plan) == 1 {
		sender := m.transfers.At(b.transfer).From
		b.plan = append(b.plan, m.pick(sender, m.wishAfter(b.plan[0], m.earliestSlot(now))))
	}
}

// wishAfter is for a retransmission, which must be near enough for the attempt before to point to it.
func (m *sidelink) wishAfter(before resource, from slot) wish {
	const farthestInNR, farthestInLTE = 31, 15
	last := before.slot + farthestInNR
	if m.isLTE {
		last = before.slot + farthestInLTE
	}
	return wish{subchannels: before.count, from: from, slots: last - from + 1}
}

func (m *sidelink) endAttempt(now ndncache.Time, number int32) {
	b := m.blocks.At(number)
	t := m.transfers.At(b.transfer)
	b.attemptsLeft--
	b.plan = slices.Delete(b.plan, 0, 1)
	isAcknowledged := m.hasFeedback(t.Packet) && b.isAt(t.To)
	if b.attemptsLeft > 0 && !isAcknowledged {
		m.schedule(number)
		return
	}

	v := &m.vehicles[t.From]
	if m.hasFeedback(t.Packet) && !isAcknowledged {
		if t.hasMoreToStart() {
			v.waiting.dropFirst() // only the first that waits has been started
		}
		t.hasFailed = true
	}
	v.underWay = slices.DeleteFunc(v.underWay, func(other int32) bool { return other == number })
	t.over++
	if t.isOver() {
		v.packets--
		m.endings = append(m.endings, t.ending())
		m.transfers.Free(b.transfer)
	}
	m.blocks.Free(number)
	m.startBlocks(now, t.From)
}
