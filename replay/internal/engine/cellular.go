package engine

import (
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// fallBack sends a request that is still open over the cellular link.
// It repeats that after each such wait, but no more than once a second.
func (r *run) fallBack(now ndncache.Time, t ticket) {
	req := r.requestOf(t)
	if req == nil {
		return
	}
	if req.isForObject {
		r.fallBackWithDownload(now, req, t)
		return
	}
	n := &r.nodes[req.Node]
	if station, found := n.servingStation(now); found {
		req.fate |= hadNeighbour
		in := r.newInterest(req, t, req.Content, req.deadline.Sub(now))
		in.Retry = true
		n.Resend(now, n.cellular.face(station), in)
	}
	wait := max(req.stream.terms.Fallback, time.Second)
	r.port.Schedule(now.Add(wait), fallbackTimer, t.slot, t.serial)
}

// routeByCellular returns the face for an Interest that is to go by the cellular link, if it is.
func (n *node) routeByCellular(in *ndncache.Interest, b baggage) (forward.Face, bool) {
	r := n.run
	if n.cellular == nil {
		return forward.Face{}, false
	}
	if in.Hops > 0 {
		return n.routeToReporter(in, b)
	}
	req := r.requestOf(b.ticket)
	if req == nil || !req.isForObject || !req.download.isByCellular {
		return forward.Face{}, false
	}
	station, found := n.servingStation(r.queue.Now)
	return n.cellular.face(station), found
}

// routeToReporter has a station pass an Interest for a live report to one of its devices that
// can make it, since a cellular network knows where those are. That is only for what came by that link.
func (n *node) routeToReporter(in *ndncache.Interest, b baggage) (forward.Face, bool) {
	r := n.run
	site := r.Catalogue.Contents[b.content].Site
	if site == nil || !n.spec.Station || !r.arrival.isByCellular {
		return forward.Face{}, false
	}
	now := r.queue.Now
	for _, visit := range site.Visits {
		if visit.Overlaps(now, now) && visit.Node != int32(in.From) && r.serves(now, n.index(), visit.Node) {
			return n.cellular.face(visit.Node), true
		}
	}
	return forward.Face{}, false
}
