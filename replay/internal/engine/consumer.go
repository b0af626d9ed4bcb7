package engine

import (
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A stream is a source of requests, and the next that it holds.
type stream struct {
	source workload.Source
	// follower is the source again, if it wants to know how its requests end.
	follower workload.Follower
	terms    *workload.Terms
	next     workload.Request
}

// A request is one that is still open.
type request struct {
	workload.Request
	stream      *stream
	number      int32 // what the stream's follower calls it
	serial      int32
	fate        fate
	isForObject bool
	deadline    ndncache.Time
	got         delivery
	// download is in use only for an object. It stays with the slot, for its space.
	download *download
}

// An ending is how a request ends.
type ending bool

const (
	satisfied ending = true
	expired   ending = false
)

// A ticket names an open request. It goes stale when the request ends.
type ticket struct{ slot, serial int32 }

// noRequest is the ticket of a policy's own fetch.
var noRequest = ticket{slot: -1}

// requestOf returns the request of a ticket, or nil if there is none or it has ended.
func (r *run) requestOf(t ticket) *request {
	if t == noRequest {
		return nil
	}
	if req := r.requests.At(t.slot); req.serial == t.serial {
		return req
	}
	return nil
}

func (r *run) startStreams() {
	for source, terms := range r.sources(r.seed, &r.books.Workload) {
		follower, _ := source.(workload.Follower)
		r.streams = append(r.streams, stream{source: source, follower: follower, terms: terms})
		r.drawRequest(int32(len(r.streams)-1), 0)
	}
}

// drawRequest takes a stream's next request, and sets the time to make it.
func (r *run) drawRequest(index int32, notBefore ndncache.Time) {
	s := &r.streams[index]
	s.next = s.source.Next(notBefore)
	if s.next.At < r.Duration {
		r.port.Schedule(s.next.At, nextRequest, index, 0)
	}
}

func (r *run) onNextRequest(now ndncache.Time, index int32) {
	s := &r.streams[index]
	presentAt := r.Nodes[s.next.Node].NextPresent(now)
	if presentAt == now {
		r.makeRequest(now, s)
	}
	r.drawRequest(index, presentAt)
}

func (r *run) makeRequest(now ndncache.Time, s *stream) {
	slot, req := r.requests.Take()
	req.Request = s.next
	req.stream = s
	req.fate = 0
	req.got = delivery{}
	req.deadline = s.terms.Deadline(now, r.Duration)
	if s.follower != nil {
		req.number = s.follower.Making(&req.Request)
	}

	t := ticket{slot: slot, serial: req.serial}
	req.isForObject = r.Catalogue.Contents[req.Content].Segments > 0
	if req.isForObject {
		r.startDownload(now, req, t)
	} else {
		r.expressInterest(now, req, t)
	}
	if s.terms.Fallback > 0 && r.requestOf(t) != nil {
		r.port.Schedule(now.Add(s.terms.Fallback), fallbackTimer, t.slot, t.serial)
	}
}

// expressInterest sends an Interest for an open request, and sets the time to look at it again.
func (r *run) expressInterest(now ndncache.Time, req *request, t ticket) {
	nextLook := req.deadline
	lifetime := nextLook.Sub(now)
	if retry := req.stream.terms.Retry; retry > 0 {
		nextLook = min(nextLook, now.Add(retry))
		// An Interest outlives its retry, so that Data on its way still finds the path.
		lifetime = min(lifetime, max(2*retry, time.Second))
	}

	n := &r.nodes[req.Node]
	if n.spec.Present(now) {
		in := r.newInterest(req, t, req.Content, lifetime)
		in.Retry = now > req.At
		n.express(now, req, in)
	}

	// The node's own store may have answered already.
	if r.requestOf(t) != nil {
		r.port.Schedule(nextLook, requestTimer, t.slot, t.serial)
	}
}

// express hands an Interest of the node's own application to its forwarder.
func (n *node) express(now ndncache.Time, req *request, in *interest) {
	if !req.fate.hasAny(hadNeighbour) && n.hasNeighbour(now) {
		req.fate |= hadNeighbour
	}
	app := forward.Face{Link: forward.NoLink, Peer: n.spec.ID, Kind: forward.App}
	verdict := n.OnInterest(now, app, in)
	n.followInterest(in, 0, verdict)
	n.afterPolicy()
}

// newInterest fills in the run's scratch Interest, with a new nonce.
func (r *run) newInterest(req *request, t ticket, content int32, lifetime time.Duration) *interest {
	r.scratch.interest = interest{
		Interest: ndncache.Interest{
			Name:        r.Catalogue.Contents[content].Name,
			MustBeFresh: req.stream.terms.MustBeFresh,
			Lifetime:    lifetime,
		},
		IsOfCrowd: req.stream.terms.IsOfCrowd,
		Nonce:     r.nonces.Uint32(),
		Baggage:   baggage{ticket: t, content: content},
	}
	return &r.scratch.interest
}

func (r *run) retryOrExpire(now ndncache.Time, t ticket) {
	req := r.requestOf(t)
	if req == nil {
		return
	}
	if now < req.deadline {
		r.expressInterest(now, req, t)
	} else {
		r.endRequest(now, t, expired)
	}
}

// consume gives Data to the application, for a request that may have ended meanwhile.
func (r *run) consume(now ndncache.Time, b baggage, data *ndncache.Data, ref dataRef) {
	req := r.requestOf(b.ticket)
	if req == nil {
		return
	}
	if req.isForObject {
		r.takeSegment(now, req, b, data)
		return
	}
	if content := &r.Catalogue.Contents[req.Content]; content.Site != nil {
		req.got.age = now.Sub(ref.madeAt)
		if wentStaleOnTheWay := req.got.age >= content.Freshness; wentStaleOnTheWay {
			return
		}
	}
	req.got.add(data, r.arrival.isByCellular)
	r.endRequest(now, b.ticket, satisfied)
}

// endRequest ends a request that is open.
func (r *run) endRequest(now ndncache.Time, t ticket, how ending) {
	req := r.requestOf(t)
	r.bookRequest(now, req, how)
	if follower := req.stream.follower; follower != nil {
		follower.Ended(now, req.number, how == satisfied)
	}
	if r.Trace != nil {
		r.nodes[req.Node].noteEnd(now, req, how)
	}
	req.serial++
	r.requests.Free(t.slot)
}
