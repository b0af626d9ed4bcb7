package link

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// sharedCells is a cellular link on which the users of a cell share its rate, in each
// direction. Those who have something to send or to get take turns, a fragment at a time.
type sharedCells struct {
	flights
	grants
	lanes map[laneID]*lane
	flows map[flowID]*flow
}

// A laneID names one direction of one cell.
type laneID struct{ station, direction int32 }

const (
	uplink int32 = iota
	downlink
)

// A lane has the flows that are ready, in the order of their turns. The first is on the air.
type lane struct{ turns queue[*flow] }

// A flow is the packets from one node to another. It is forgotten when it has none.
type flow struct {
	// waiting counts them all, and granted has the slots of those whose wait for access is over.
	waiting int
	granted queue[int32]
	// fragment is the next of the first of those.
	fragment int32
}

type flowID struct{ from, to int32 }

// The steps of a packet.
const (
	accessGranted uint8 = iota // A is its slot
	turnEnds                   // A and B are its lane's station and direction
)

func newSharedCells(env RadioEnvironment, s RadioSettings) *sharedCells {
	m := &sharedCells{
		flights: flights{RadioEnvironment: env, takesBroadcast: env.Serves},
		grants:  grantsOf(s),
		lanes:   map[laneID]*lane{},
		flows:   map[flowID]*flow{},
	}
	m.port = env.Queue.Attach(m)
	return m
}

// Send queues a packet. A station has a queue for each of its users.
func (m *sharedCells) Send(now ndncache.Time, p Packet) bool {
	f := entryOf(m.flows, flowID{from: p.From, to: p.To})
	if f.waiting >= m.queueLimit {
		m.Counters.QueueDrops++
		return false
	}
	f.waiting++
	slot, waiting := m.onAir.Take()
	waiting.Packet = p
	m.port.Schedule(now.Add(m.accessDelay), accessGranted, slot, 0)
	return true
}

// entryOf returns the value of a key, which it adds if it is new.
func entryOf[K comparable, V any](entries map[K]*V, key K) *V {
	if entries[key] == nil {
		entries[key] = new(V)
	}
	return entries[key]
}

// Handle runs the next step of a packet.
func (m *sharedCells) Handle(e event.Event) {
	if e.Kind() == accessGranted {
		m.grant(e.At, e.A)
	} else {
		m.endTurn(e.At, laneID{station: e.A, direction: e.B})
	}
}

func (m *sharedCells) grant(now ndncache.Time, slot int32) {
	p := m.onAir.At(slot).Packet
	f := m.flows[flowID{from: p.From, to: p.To}]
	f.granted.push(slot)
	if isInLane := f.granted.length > 1; isInLane {
		return
	}

	id := laneID{station: p.To, direction: uplink}
	if m.isStation(p.From) {
		id = laneID{station: p.From, direction: downlink}
	}
	l := entryOf(m.lanes, id)
	l.turns.push(f)
	if wasIdle := l.turns.length == 1; wasIdle {
		m.startTurn(now, id)
	}
}

func (m *sharedCells) startTurn(now ndncache.Time, id laneID) {
	f := m.lanes[id].turns.first()
	p := m.onAir.At(f.granted.first())
	if f.fragment == 0 {
		p.start = now
	}
	m.Counters.Frames++
	size := fragmentSize(p.Size, f.fragment)
	airtime := SendingTime(size, m.mbpsOf(p.From))
	m.countTransmission(now, p.From, size, airtime)
	m.port.Schedule(now+airtime, turnEnds, id.station, id.direction)
}

func (m *sharedCells) endTurn(now ndncache.Time, id laneID) {
	l := m.lanes[id]
	f := l.turns.first()
	slot := f.granted.first()
	p := m.onAir.At(slot).Packet

	f.fragment++
	isWhole := f.fragment == fragmentCount(p.Size)
	if isWhole {
		f.granted.dropFirst()
		f.fragment = 0
		f.waiting--
	}
	if f.waiting == 0 {
		delete(m.flows, flowID{from: p.From, to: p.To})
	}

	l.turns.dropFirst()
	if f.granted.length > 0 {
		l.turns.push(f)
	}
	if l.turns.length > 0 {
		m.startTurn(now, id)
	}
	if isWhole {
		m.land(now, slot)
	}
}
