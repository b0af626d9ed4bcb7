package forward

import (
	"cmp"
	"math"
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

const (
	longestList   = 256
	longestOutbox = 1024
	// patience is how long to wait for word that Data has been sent.
	patience = 10 * time.Second
)

// The slots of a Hello's tickets, which no pending entry has.
const (
	helloDue int32 = -1 - iota
	listDue
)

// Hello puts no Interest on a radio. A node broadcasts hellos; one that hears
// a hello answers with its pending Interests; one that hears such a list
// broadcasts what it has of it, one packet at a time, while the asker is in
// reach. A node with wires also fetches over them what a list asks for.
type Hello[V any, B comparable] struct {
	*Forwarder[V, B]
	host        HelloHost[V, B]
	radios      []Face
	maxBackoff  int
	hello, list timer

	listed    []Interest[B]
	outbox    []outgoing[V, B]
	busyUntil ndncache.Time
}

// A timer is a message that waits for its turn.
type timer struct {
	delay   time.Duration
	due     ndncache.Time
	backoff int
	waiting bool
}

// start draws the delay of equations 7 and 8, with a backoff of 0.
func (t *timer) start(now ndncache.Time, random *rand.Rand) ndncache.Time {
	t.due, t.backoff, t.waiting = now.Add(1+time.Duration(random.Int64N(int64(t.delay)))), 0, true
	return t.due
}

// putOff raises the backoff. The cap ensures that every node gets its turn.
func (t *timer) putOff(maxBackoff int) {
	if t.waiting && t.backoff < maxBackoff {
		t.backoff, t.due = t.backoff+1, t.due.Add(t.delay)
	}
}

type outgoing[V any, B comparable] struct {
	asker   Face
	data    ndncache.Data
	packet  V
	baggage B
}

// NewHello returns a forwarder that speaks the protocol on its radios. Call Start on it.
func NewHello[V any, B comparable](s HelloSettings, config Config[V, B], cache *ndncache.Cache[V], host HelloHost[V, B]) *Hello[V, B] {
	h := &Hello[V, B]{host: host, maxBackoff: s.MaxBackoff, hello: timer{delay: s.HelloDelay}, list: timer{delay: s.ListDelay}}
	for len(config.Faces) > 0 && config.Faces[0].isRadio() {
		h.radios, config.Faces = append(h.radios, config.Faces[0]), config.Faces[1:]
	}
	config.Relay = config.Relay && len(config.Faces) > 0
	h.Forwarder = New[V, B](config, cache, queueingHost[V, B]{host, h})
	return h
}

// A queueingHost diverts the Data that a forwarder sends by radio into the outbox.
type queueingHost[V any, B comparable] struct {
	Host[V, B]
	hello *Hello[V, B]
}

func (q queueingHost[V, B]) SendData(now ndncache.Time, to Face, data *ndncache.Data, packet V, baggage B) {
	h := q.hello
	if !slices.ContainsFunc(h.radios, func(radio Face) bool { return radio.Link == to.Link }) {
		q.Host.SendData(now, to, data, packet, baggage)
		return
	}
	queued := slices.ContainsFunc(h.outbox, func(o outgoing[V, B]) bool { return o.asker == to && o.data.Name == data.Name })
	if !queued && len(h.outbox) < longestOutbox {
		h.outbox = append(h.outbox, outgoing[V, B]{to, *data, packet, baggage})
	}
}

// Start sets the first hello going.
func (h *Hello[V, B]) Start(now ndncache.Time) {
	if len(h.radios) > 0 {
		h.host.Wake(h.hello.start(now, h.Rand), Ticket{Slot: helloDue})
	}
}

// OnWake sends a hello or a list whose turn has come, or does the forwarder's work.
func (h *Hello[V, B]) OnWake(now ndncache.Time, ticket Ticket) {
	switch {
	case ticket.Slot >= 0:
		h.Forwarder.OnWake(now, ticket)
	case ticket.Slot == helloDue && now < h.hello.due:
		h.host.Wake(h.hello.due, ticket)
	case ticket.Slot == helloDue:
		for _, radio := range h.radios {
			h.host.SendHello(now, radio)
		}
		h.Start(now)
	case now < h.list.due:
		h.host.Wake(h.list.due, ticket)
	default:
		h.list.waiting = false
		h.sendList(now)
	}
}

// OnHello is Module 2.
func (h *Hello[V, B]) OnHello(now ndncache.Time) {
	h.hello.putOff(h.maxBackoff)
	if h.Expire(now); !h.list.waiting && h.Pending() > 0 {
		h.host.Wake(h.list.start(now, h.Rand), Ticket{Slot: listDue})
	}
}

// sendList lists what the node's own application waits for, the most urgent first.
func (h *Hello[V, B]) sendList(now ndncache.Time) {
	h.Expire(now)
	h.listed = h.listed[:0]
	for place := range h.pending.expiries.Len() {
		e := h.pending.entries.At(h.pending.expiries.At(place))
		if i := slices.IndexFunc(e.downstreams, func(d downstream[B]) bool { return d.face.Kind == App && d.until > now }); i >= 0 && !e.asked.Prefetch {
			in := Interest[B]{e.asked, e.downstreams[i].nonce, e.downstreams[i].baggage}
			in.Lifetime = e.downstreams[i].until.Sub(now)
			h.listed = append(h.listed, in)
		}
	}
	slices.SortStableFunc(h.listed, func(a, b Interest[B]) int { return cmp.Compare(a.Lifetime, b.Lifetime) })
	for i := 0; i < len(h.radios) && len(h.listed) > 0; i++ {
		h.host.SendList(now, h.radios[i], h.listed[:min(len(h.listed), longestList)])
	}
}

// OnList is Module 3. It tells seen what became of each Interest.
func (h *Hello[V, B]) OnList(now ndncache.Time, from Face, list []Interest[B], seen func(*Interest[B], Verdict)) {
	h.list.putOff(h.maxBackoff)
	for i := range list {
		seen(&list[i], h.OnInterest(now, from, &list[i]))
	}
	h.Flush(now)
}

// OnSent frees the radio for the next packet of the outbox.
func (h *Hello[V, B]) OnSent(now ndncache.Time) {
	h.busyUntil = now
	h.Flush(now)
}

// Flush broadcasts the Data of the highest priority, and of those the one that
// has waited longest, unless some is on its way already.
func (h *Hello[V, B]) Flush(now ndncache.Time) {
	if now < h.busyUntil || len(h.outbox) == 0 {
		return
	}
	if h.outbox = slices.DeleteFunc(h.outbox, func(o outgoing[V, B]) bool { return !h.host.InReach(now, o.asker) }); len(h.outbox) == 0 {
		return
	}
	best, highest := 0, math.Inf(-1)
	for i := 0; i < len(h.outbox) && len(h.outbox) > 1; i++ {
		if priority := h.Cache.Priority(now, h.outbox[i].data.Name); priority > highest {
			best, highest = i, priority
		}
	}
	next := &h.outbox[best]
	name, to := next.data.Name, Face{next.asker.Link, ndncache.Everyone, next.asker.Kind}
	h.busyUntil = now.Add(patience)
	h.host.SendData(now, to, &next.data, next.packet, next.baggage)
	h.outbox = slices.DeleteFunc(h.outbox, func(o outgoing[V, B]) bool { return o.data.Name == name && o.asker.Link == to.Link })
}
