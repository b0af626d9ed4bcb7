package link

import (
	"math/rand/v2"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

const (
	fullFrame = 1500
	// fragmentHeader is NDNLPv2's sequence number, index and count.
	fragmentHeader = 22
	ackSize        = 14
	cwMax          = 1023
	mostAttempts   = 7
	// A transmission is not sensed until this long after it starts.
	senseDelay = 4 * microsecond
)

// WiFiSettings describe an 802.11 radio.
type WiFiSettings struct {
	*Standard
	// Queue is the most packets that wait at a node.
	Queue int
	// Overhear passes a unicast to every node that receives it.
	Overhear bool
}

// WiFi is 802.11's distributed coordination, frame by frame. A node senses,
// and is disturbed by, exactly the nodes in its range. Two frames that overlap
// at a receiver are both lost there.
type WiFi struct {
	Environment
	WiFiSettings
	port          event.Port
	neighbours    *Neighbours
	rand          *rand.Rand
	aifs, ackTime ndncache.Time
	stations      []station
	complete      []int32
}

type station struct {
	// busy counts what keeps the station from contending: the frames that it
	// hears or sends, and its own wait for an acknowledgement.
	busy int32
	// sounds counts the frames on the air here, its own included.
	sounds int32
	// locked is the sender, plus 1, of the frame being received cleanly so far.
	locked     int32
	backoff    int32 // slots left, counted from resumeAt
	lockedAt   ndncache.Time
	resumeAt   ndncache.Time
	accessAt   ndncache.Time
	generation int32 // of the access timer
	contending bool
	backingOff bool // a backoff has been drawn and has not been seen to end
	spoiled    bool // a frame was lost after its preamble, which calls for a longer wait

	queue    []Packet // a ring
	head     int32
	queued   int32
	fragment int32
	attempts int32
	hearers  []hearer
	// progress counts, for each node that heard the packet's first fragment, those that it has.
	progress []hearer
}

type hearer struct {
	node, fragments int32
	until           ndncache.Time
}

const (
	access uint8 = iota
	frameEnd
	ackStart
	ackEnd
	ackTimeout
)

// NewWiFi returns the medium of one 802.11 channel.
func NewWiFi(env Environment, s WiFiSettings, neighbours *Neighbours, random *rand.Rand) *WiFi {
	m := &WiFi{
		Environment: env, WiFiSettings: s, neighbours: neighbours, rand: random,
		aifs: s.SIFS + ndncache.Time(s.AIFSN)*s.Slot, ackTime: s.ack.airtime(ackSize),
		stations: make([]station, len(neighbours.nodes)),
	}
	m.port = env.Queue.Attach(m)
	return m
}

// Send queues a packet.
func (m *WiFi) Send(now ndncache.Time, p Packet) bool {
	s := &m.stations[p.From]
	if int(s.queued) >= m.WiFiSettings.Queue {
		m.Counters.QueueDrops++
		return false
	}
	if int(s.queued) == len(s.queue) {
		s.queue, s.head = slices.Concat(s.queue[s.head:], s.queue[:s.head], make([]Packet, max(2, len(s.queue)))), 0
	}
	s.queue[int(s.head+s.queued)%len(s.queue)] = p
	if s.queued++; s.queued > 1 {
		return true
	}
	// A frame that finds the medium long idle goes at once.
	if !s.backingOff && (s.busy > 0 || now < s.resumeAt) {
		m.drawBackoff(s)
	}
	m.contend(now, p.From)
	return true
}

func (m *WiFi) drawBackoff(s *station) {
	window := min((m.CWMin+1)<<s.attempts, cwMax+1)
	s.backoff, s.backingOff = int32(m.rand.Uint32()&uint32(window-1)), true
}

func (m *WiFi) contend(now ndncache.Time, node int32) {
	s := &m.stations[node]
	if s.busy > 0 || s.queued == 0 || s.contending {
		return
	}
	s.contending, s.accessAt = true, max(now, s.resumeAt+ndncache.Time(s.backoff)*m.Slot)
	s.generation++
	m.port.Schedule(s.accessAt, access, node, s.generation)
}

// freeze stops a station's backoff, unless it ends too soon for the station to notice.
func (m *WiFi) freeze(now ndncache.Time, s *station) {
	if s.busy++; s.busy > 1 || s.contending && s.accessAt < now+senseDelay {
		return
	}
	if s.contending = false; s.backingOff && now >= s.resumeAt {
		s.backoff -= int32(min((now-s.resumeAt)/m.Slot, ndncache.Time(s.backoff)))
		s.backingOff = s.backoff > 0
	}
}

// thaw ends one cause of a station's being busy. It may count down again from the given time.
func (m *WiFi) thaw(now ndncache.Time, node int32, resumeAt ndncache.Time) {
	s := &m.stations[node]
	s.resumeAt = max(s.resumeAt, resumeAt)
	if s.busy--; s.queued > 0 {
		m.contend(now, node)
	}
}

// startSound puts a frame of node's on the air.
func (m *WiFi) startSound(now ndncache.Time, node int32) {
	s := &m.stations[node]
	m.freeze(now, s)
	s.sounds, s.locked, s.contending = s.sounds+1, 0, false
	s.hearers = s.hearers[:0]
	for _, c := range m.neighbours.Of(now, node) {
		h := &m.stations[c.Peer]
		if h.sounds++; h.sounds == 1 {
			h.locked, h.lockedAt = node+1, now
		} else if h.locked != 0 {
			h.locked, h.spoiled = 0, now-h.lockedAt >= senseDelay
		}
		m.freeze(now, h)
		s.hearers = append(s.hearers, hearer{node: c.Peer, until: c.Down})
	}
}

// endSound takes node's frame off the air, and leaves in its hearers those that received it.
func (m *WiFi) endSound(now ndncache.Time, node, to int32, reserved ndncache.Time) (collisions int64) {
	s := &m.stations[node]
	s.sounds--
	received := s.hearers[:0]
	for _, heard := range s.hearers {
		h, wait := &m.stations[heard.node], m.aifs
		switch h.sounds--; {
		case h.locked != node+1:
			if h.spoiled {
				wait += m.SIFS + m.ackTime
			}
			if to == Broadcast || to == heard.node {
				collisions++
			}
		case heard.until >= now:
			received, wait = append(received, heard), wait+reserved
		}
		if h.sounds == 0 {
			h.locked, h.spoiled = 0, false
		}
		m.thaw(now, heard.node, now+wait)
	}
	s.hearers = received
	return collisions
}

func fragmentsOf(size int32) int32 {
	if size <= fullFrame {
		return 1
	}
	return (size-1)/(fullFrame-fragmentHeader) + 1
}

func fragmentSize(size, index int32) int32 {
	if size <= fullFrame {
		return size
	}
	return min(size-index*(fullFrame-fragmentHeader)+fragmentHeader, fullFrame)
}

// Handle runs the next step of a station. A is the sender of the data frame.
func (m *WiFi) Handle(e event.Event) {
	now, node, s := e.At, e.A, &m.stations[e.A]
	switch e.Kind() {
	case access:
		if s.contending && s.generation == e.B {
			m.Counters.Frames++
			m.startSound(now, node)
			m.port.Schedule(now+m.Airtime(m.Header+fragmentSize(s.queue[s.head].Size, s.fragment)), frameEnd, node, 0)
		}
	case frameEnd:
		m.endFrame(now, node)
	case ackStart:
		m.startSound(now, e.B)
		m.port.Schedule(now+m.ackTime, ackEnd, node, e.B)
	case ackEnd:
		m.endSound(now, e.B, node, 0)
		acknowledged := slices.ContainsFunc(m.stations[e.B].hearers, func(h hearer) bool { return h.node == node })
		m.thaw(now, e.B, now+m.aifs)
		m.endAttempt(now, node, acknowledged)
	case ackTimeout:
		m.endAttempt(now, node, false)
	}
}

func (m *WiFi) endFrame(now ndncache.Time, node int32) {
	s := &m.stations[node]
	p, reserved := s.queue[s.head], m.SIFS+m.ackTime
	if p.To == Broadcast {
		reserved = 0
	}
	m.Counters.Collisions += m.endSound(now, node, p.To, reserved)

	m.complete = m.complete[:0]
	arrived := false
	for _, h := range s.hearers {
		meant := p.To == Broadcast || p.To == h.node
		if meant {
			arrived = true
			m.Counters.Receptions++
		}
		if (meant || m.Overhear) && s.completes(h.node, p) {
			m.complete = append(m.complete, h.node)
		}
	}
	for _, receiver := range m.complete {
		m.Receiver.Receive(now, receiver, p)
	}
	switch {
	case p.To == Broadcast:
		m.endAttempt(now, node, true)
	case arrived:
		m.port.Schedule(now+m.SIFS, ackStart, node, p.To)
	default:
		m.port.Schedule(now+m.SIFS+m.Slot+m.ack.preamble, ackTimeout, node, 0)
	}
}

// completes notes that a node has the current fragment, and reports whether
// that gives it the whole packet for the first time.
func (s *station) completes(node int32, p Packet) bool {
	if p.To == Broadcast && p.Size <= fullFrame {
		return true
	}
	i := slices.IndexFunc(s.progress, func(h hearer) bool { return h.node == node })
	if i < 0 && s.fragment == 0 {
		i, s.progress = len(s.progress), append(s.progress, hearer{node: node})
	}
	if i < 0 || s.progress[i].fragments != s.fragment {
		return false
	}
	s.progress[i].fragments++
	return s.fragment+1 == fragmentsOf(p.Size)
}

// endAttempt moves on to a retry, the next fragment or the next packet.
func (m *WiFi) endAttempt(now ndncache.Time, node int32, succeeded bool) {
	s := &m.stations[node]
	p := s.queue[s.head]
	if s.attempts++; succeeded {
		s.fragment, s.attempts = s.fragment+1, 0
	}
	finished := s.attempts == mostAttempts || s.fragment == fragmentsOf(p.Size)
	if finished {
		s.head, s.queued = (s.head+1)%int32(len(s.queue)), s.queued-1
		s.fragment, s.attempts, s.progress = 0, 0, s.progress[:0]
	}
	m.drawBackoff(s)
	m.thaw(now, node, now+m.aifs)
	if finished {
		if !succeeded {
			m.Counters.Undelivered++
		}
		m.Receiver.Done(now, p, succeeded)
	}
}
