package forward

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// HelloSettings are those of the delay-tolerant protocol of Neves dos Santos et al. 2013.
type HelloSettings struct {
	// HelloDelay and ListDelay are the minimum delays of equations 7 and 8.
	HelloDelay, ListDelay time.Duration
	MaxBackoff            int
}

// A HelloHost is a Host that also carries hellos and lists of pending Interests.
type HelloHost[V any, B comparable] interface {
	Host[V, B]
	SendHello(now ndncache.Time, to Face)
	SendList(now ndncache.Time, to Face, list []Interest[B])
	// InReach reports whether the peer of a radio face is still a neighbour.
	InReach(now ndncache.Time, face Face) bool
}

const longestList = 256

// The slots of a Hello's tickets, which no PIT entry has.
const (
	helloDue int32 = -1
	listDue  int32 = -2
)

// Hello puts no Interest on a radio. A node broadcasts hellos; one that hears
// a hello answers with its pending Interests; one that hears such a list
// broadcasts what it has of it, one packet at a time, while the asker is in
// reach. A node with wires also fetches over them what a list asks for.
type Hello[V any, B comparable] struct {
	*Forwarder[V, B]
	host       HelloHost[V, B]
	radios     []Face
	maxBackoff int
	helloTimer backoffTimer
	listTimer  backoffTimer

	listed    []Interest[B]
	outbox    []outgoing[V, B]
	busyUntil ndncache.Time
}

// A backoffTimer is a message that waits for its turn.
type backoffTimer struct {
	delay   time.Duration
	due     ndncache.Time
	backoff int
	waiting bool
}

// start draws the delay of equations 7 and 8, with a backoff of 0.
func (t *backoffTimer) start(now ndncache.Time, random *rand.Rand) {
	wait := 1 + time.Duration(random.Int64N(int64(t.delay)))
	t.due = now.Add(wait)
	t.backoff = 0
	t.waiting = true
}

// backOff puts the message off. The cap ensures that every node gets its turn.
func (t *backoffTimer) backOff(maxBackoff int) {
	if t.waiting && t.backoff < maxBackoff {
		t.backoff++
		t.due = t.due.Add(t.delay)
	}
}

// NewHello returns a forwarder that speaks the protocol on its radios. Call Start on it.
func NewHello[V any, B comparable](
	s HelloSettings, config Config[V, B], cache *ndncache.Cache[V], host HelloHost[V, B],
) *Hello[V, B] {
	h := &Hello[V, B]{
		host:       host,
		maxBackoff: s.MaxBackoff,
		helloTimer: backoffTimer{delay: s.HelloDelay},
		listTimer:  backoffTimer{delay: s.ListDelay},
	}
	// The protocol takes the radios, and leaves the forwarder only the wires.
	for len(config.Faces) > 0 && config.Faces[0].isRadio() {
		h.radios = append(h.radios, config.Faces[0])
		config.Faces = config.Faces[1:]
	}
	config.Relay = config.Relay && len(config.Faces) > 0
	h.Forwarder = New[V, B](config, cache, queueingHost[V, B]{Host: host, hello: h})
	return h
}

// Start sets the next hello going.
func (h *Hello[V, B]) Start(now ndncache.Time) {
	if len(h.radios) == 0 {
		return
	}
	h.helloTimer.start(now, h.Rand)
	h.host.Wake(h.helloTimer.due, Ticket{Slot: helloDue})
}

// OnWake sends a hello or a list whose turn has come, or does the forwarder's work.
func (h *Hello[V, B]) OnWake(now ndncache.Time, ticket Ticket) {
	switch ticket.Slot {
	case helloDue:
		h.onHelloTimer(now)
	case listDue:
		h.onListTimer(now)
	default:
		h.Forwarder.OnWake(now, ticket)
	}
}

func (h *Hello[V, B]) onHelloTimer(now ndncache.Time) {
	if backedOff := now < h.helloTimer.due; backedOff {
		h.host.Wake(h.helloTimer.due, Ticket{Slot: helloDue})
		return
	}
	for _, radio := range h.radios {
		h.host.SendHello(now, radio)
	}
	h.Start(now)
}

func (h *Hello[V, B]) onListTimer(now ndncache.Time) {
	if backedOff := now < h.listTimer.due; backedOff {
		h.host.Wake(h.listTimer.due, Ticket{Slot: listDue})
		return
	}
	h.listTimer.waiting = false
	h.Expire(now)
	list := h.ownInterests(now)
	if len(list) == 0 {
		return
	}
	for _, radio := range h.radios {
		h.host.SendList(now, radio, list)
	}
}

// OnHello is Module 2 of the CEDO paper: a node that waits for anything answers a hello with a list.
func (h *Hello[V, B]) OnHello(now ndncache.Time) {
	h.helloTimer.backOff(h.maxBackoff)
	h.Expire(now)
	if h.listTimer.waiting || h.Pending() == 0 {
		return
	}
	h.listTimer.start(now, h.Rand)
	h.host.Wake(h.listTimer.due, Ticket{Slot: listDue})
}

// ownInterests lists what the node's own application waits for, the most urgent first.
func (h *Hello[V, B]) ownInterests(now ndncache.Time) []Interest[B] {
	isOwn := func(record inRecord[B]) bool { return record.face.Kind == App && record.until > now }
	h.listed = h.listed[:0]
	for place := range h.pit.expiries.Len() {
		entry := h.pit.entries.At(h.pit.expiries.At(place))
		i := slices.IndexFunc(entry.inRecords, isOwn)
		if i < 0 || entry.asked.Prefetch {
			continue
		}
		record := &entry.inRecords[i]
		record.nonce++ // each list retransmits the Interest, which the wired network must not take for a loop
		in := Interest[B]{Interest: entry.asked, Nonce: record.nonce, Baggage: record.baggage}
		in.Lifetime = record.until.Sub(now)
		h.listed = append(h.listed, in)
	}
	slices.SortStableFunc(h.listed, func(a, b Interest[B]) int { return cmp.Compare(a.Lifetime, b.Lifetime) })
	return h.listed[:min(len(h.listed), longestList)]
}

// OnList is Module 3 of the CEDO paper: a node answers what it can of a list.
// It tells seen what became of each Interest.
func (h *Hello[V, B]) OnList(now ndncache.Time, from Face, list []Interest[B], seen func(*Interest[B], Verdict)) {
	h.listTimer.backOff(h.maxBackoff)
	for i := range list {
		verdict := h.OnInterest(now, from, &list[i])
		seen(&list[i], verdict)
	}
	h.Flush(now)
}
