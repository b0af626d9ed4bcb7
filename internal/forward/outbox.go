package forward

import (
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	longestOutbox = 1024
	// sendTimeout is how long to wait for word that Data has been sent.
	sendTimeout = 10 * time.Second
)

// An outgoing is Data that waits in a [Hello]'s outbox for its turn on a radio.
type outgoing[V any, B comparable] struct {
	asker   Face
	data    ndncache.Data
	packet  V
	baggage B
}

// A queueingHost diverts the Data that a forwarder sends by radio into the outbox.
type queueingHost[V any, B comparable] struct {
	Host[V, B]
	hello *Hello[V, B]
}

func (q queueingHost[V, B]) SendData(now ndncache.Time, to Face, data *ndncache.Data, packet V, baggage B) {
	h := q.hello
	byRadio := slices.ContainsFunc(h.radios, func(radio Face) bool { return radio.Link == to.Link })
	if !byRadio {
		q.Host.SendData(now, to, data, packet, baggage)
		return
	}
	queued := slices.ContainsFunc(h.outbox, func(o outgoing[V, B]) bool {
		return o.asker == to && o.data.Name == data.Name
	})
	if !queued && len(h.outbox) < longestOutbox {
		h.outbox = append(h.outbox, outgoing[V, B]{asker: to, data: *data, packet: packet, baggage: baggage})
	}
}

// OnSent frees the radio for the next packet of the outbox.
func (h *Hello[V, B]) OnSent(now ndncache.Time) {
	h.busyUntil = now
	h.Flush(now)
}

// Flush broadcasts the next Data of the outbox, unless some is on its way already.
func (h *Hello[V, B]) Flush(now ndncache.Time) {
	if now < h.busyUntil || len(h.outbox) == 0 {
		return
	}
	h.outbox = slices.DeleteFunc(h.outbox, func(o outgoing[V, B]) bool { return !h.host.InReach(now, o.asker) })
	if len(h.outbox) == 0 {
		return
	}

	next := h.mostUrgent(now)
	name := next.data.Name
	everyone := Face{Link: next.asker.Link, Peer: ndncache.Everyone, Kind: next.asker.Kind}
	h.busyUntil = now.Add(sendTimeout)
	h.host.SendData(now, everyone, &next.data, next.packet, next.baggage)

	// One broadcast serves all who asked for it on that radio.
	h.outbox = slices.DeleteFunc(h.outbox, func(o outgoing[V, B]) bool {
		return o.data.Name == name && o.asker.Link == everyone.Link
	})
}

// mostUrgent returns the Data of the highest priority, and of those the one that has waited longest.
func (h *Hello[V, B]) mostUrgent(now ndncache.Time) *outgoing[V, B] {
	best := &h.outbox[0]
	if len(h.outbox) == 1 {
		return best
	}
	highest := math.Inf(-1)
	for i := range h.outbox {
		if priority := h.Cache.Priority(now, h.outbox[i].data.Name); priority > highest {
			best = &h.outbox[i]
			highest = priority
		}
	}
	return best
}
