package engine

import (
	"fmt"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A stream is a source of requests, and the next that it holds.
type stream struct {
	workload.Source
	terms  *workload.Terms
	next   workload.Request
	player *player // of a viewer of videos
}

// A request is one that is still open.
type request struct {
	workload.Request
	*stream
	chunk  int32 // its number in the stream's player
	serial int32
	fate   fate
}

// A ticket names an open request. It goes stale when the request ends.
type ticket struct{ slot, serial int32 }

// noRequest is the ticket of a policy's own fetch.
var noRequest = ticket{slot: -1}

// baggage travels with an Interest, so that the books can follow it. No
// forwarder or policy looks inside.
type baggage struct {
	ticket
	content int32
}

type interest = forward.Interest[baggage]

// A fate records what has happened to a request's Interests.
type fate uint8

const (
	hadNeighbour fate = 1 << iota
	heard
	answered
	joined
	limited
)

func (q *request) failure(consumerPresent bool) Failure {
	switch {
	case !consumerPresent:
		return ConsumerLeft
	case q.fate&answered != 0:
		return DataLost
	case q.fate&(hadNeighbour|heard) == 0:
		return NoNeighbour
	case q.fate&joined != 0:
		return JoinedFailed
	case q.fate&heard == 0:
		return InterestLost
	case q.fate&limited != 0:
		return HopLimit
	}
	return NoCopy
}

func (r *run) open(t ticket) *request {
	if t == noRequest {
		return nil
	}
	if q := r.requests.At(t.slot); q.serial == t.serial {
		return q
	}
	return nil
}

var fateOf = [...]fate{forward.Answered: answered, forward.Aggregated: joined, forward.OverHopLimit: limited, forward.TableFull: 0}

func (r *run) follow(t ticket, seen fate) {
	if q := r.open(t); q != nil {
		q.fate |= seen
	}
}

func (r *run) drawRequest(index int32, notBefore ndncache.Time) {
	s := &r.streams[index]
	if s.next = s.Next(notBefore); s.next.At < r.Duration {
		r.port.Schedule(s.next.At, nextRequest, index, 0)
	}
}

func (r *run) makeRequest(now ndncache.Time, index int32) {
	s := &r.streams[index]
	present := r.Nodes[s.next.Node].nextPresent(now)
	if present == now {
		slot, q := r.requests.Take()
		if q.Request, q.stream, q.fate = s.next, s, 0; s.player != nil {
			q.chunk = s.player.add(&s.next)
		}
		t := ticket{slot, q.serial}
		if r.ask(now, t); s.terms.Fallback > 0 && r.open(t) != nil {
			r.port.Schedule(now.Add(s.terms.Fallback), lastResort, t.slot, t.serial)
		}
	}
	r.drawRequest(index, present)
}

// ask sends an Interest for an open request, and sets the time to look at it again.
func (r *run) ask(now ndncache.Time, t ticket) {
	q := r.open(t)
	n, next := &r.nodes[q.Node], q.At.Add(q.terms.Lifetime)
	lifetime := next.Sub(now)
	if retry := q.terms.Retry; retry > 0 {
		// An Interest outlives its retry, so that Data on its way still finds the path.
		next, lifetime = min(next, now.Add(retry)), min(lifetime, max(2*retry, time.Second))
	}
	if n.spec.Present(now) {
		if n.hasNeighbour(now) {
			q.fate |= hadNeighbour
		}
		in := r.interestFor(now, t, lifetime)
		n.noteInterest(in, 0, n.OnInterest(now, forward.Face{Link: -1, Peer: n.spec.ID}, in))
		n.armPolicy()
	}
	if r.open(t) != nil {
		r.port.Schedule(next, requestTimer, t.slot, t.serial)
	}
}

func (r *run) interestFor(now ndncache.Time, t ticket, lifetime time.Duration) *interest {
	q := r.open(t)
	r.interest = interest{
		Interest: ndncache.Interest{Name: r.Catalogue.Contents[q.Content].Name, MustBeFresh: q.terms.MustBeFresh, Retry: now > q.At, Lifetime: lifetime},
		Nonce:    r.nonces.Uint32(), Baggage: baggage{t, q.Content},
	}
	return &r.interest
}

// askStation sends a request that is still open over the cellular link, and again after each such wait.
func (r *run) askStation(now ndncache.Time, t ticket) {
	q := r.open(t)
	if q == nil {
		return
	}
	n := &r.nodes[q.Node]
	if station, found := n.serving(now); found {
		q.fate |= hadNeighbour
		n.Resend(now, n.cellular.face(station), r.interestFor(now, t, q.At.Add(q.terms.Lifetime).Sub(now)))
	}
	r.port.Schedule(now.Add(max(q.terms.Fallback, time.Second)), lastResort, t.slot, t.serial)
}

func (r *run) checkRequest(now ndncache.Time, t ticket) {
	if q := r.open(t); q != nil && now < q.At.Add(q.terms.Lifetime) {
		r.ask(now, t)
	} else if q != nil {
		r.endRequest(now, t, nil)
	}
}

// endRequest ends a request, if it is still open. Data is nil if it expired.
func (r *run) endRequest(now ndncache.Time, t ticket, data *ndncache.Data) {
	if q := r.open(t); q != nil {
		if r.enter(now, q, data); q.player != nil {
			q.player.end(now, q.chunk, r.Warmup, &r.books.Playback)
		}
		if n := &r.nodes[q.Node]; r.Trace != nil && data == nil {
			n.note("expired", r.Catalogue.Contents[q.Content].Name, -1, FailureNames[q.failure(n.spec.Present(now))])
		} else if r.Trace != nil {
			n.note("satisfied", data.Name, -1, fmt.Sprintf("%d hops, %v", data.Hops, now.Sub(q.At)))
		}
		q.serial++
		r.requests.Free(t.slot)
	}
}
