package engine

import (
	"fmt"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// routedOverhead is the two addresses of a message that is passed on over wires.
const routedOverhead = 8

// armPolicy sets the policy's timer, if it is due sooner than it is set for.
func (n *node) armPolicy() {
	if n.Cache.Due() >= n.armed {
		return
	}
	if due := n.spec.nextPresent(max(n.Cache.Due(), n.run.queue.Now)); due < n.armed && due < n.run.Duration {
		n.armed = due
		n.run.port.Schedule(due, policyTimer, n.index(), 0)
	}
}

func (n *node) runPolicy(now ndncache.Time) {
	if now == n.armed {
		n.armed = ndncache.Never
		n.Expire(now)
		n.Cache.OnTimer(now, n)
		n.armPolicy()
	}
}

// An envelope says who wrote a control message and whom it is for.
type envelope struct {
	origin, target ndncache.NodeID
	routed         bool
}

func (n *node) receiveControl(now ndncache.Time, p *packet) {
	if p.routed {
		n.passOn(p.envelope, p.message)
		if p.target != n.spec.ID && (p.target != ndncache.AllStations || !n.spec.Station) {
			return
		}
	}
	// A node can do nothing about a message that it cannot read.
	err := n.Cache.OnControl(now, p.origin, p.message, n)
	if n.run.Trace != nil {
		why := fmt.Sprint(len(p.message), " B")
		if err != nil {
			why += ": " + err.Error()
		}
		n.note("control", ndncache.Name{}, int32(p.origin), why)
	}
}

// Send carries a control message of the node's policy.
func (n *node) Send(to ndncache.NodeID, message []byte) {
	now, e := n.run.queue.Now, envelope{origin: n.spec.ID, target: to}
	switch {
	case !n.spec.Present(now):
	case to == ndncache.Everyone:
		for _, face := range n.faces {
			n.sendControl(face, e, message)
		}
		if n.cellular != nil && n.spec.Station {
			n.sendControl(n.cellular.face(link.Broadcast), e, message)
		}
	case to == ndncache.NearestStation:
		if station, found := n.nearestStation(now); found {
			n.Send(ndncache.NodeID(station), message)
		}
	case to == ndncache.AllStations:
		n.passOn(e, message)
	default:
		if n.cellular != nil && n.cellular.neighbours.Linked(now, now, n.index(), int32(to)) {
			n.sendControl(n.cellular.face(int32(to)), e, message)
		} else if face, found := n.faceTo(now, int32(to)); found {
			n.sendControl(face, e, message)
		} else {
			n.passOn(e, message)
		}
	}
}

func (n *node) nearestStation(now ndncache.Time) (int32, bool) {
	if station, found := n.serving(now); found {
		return station, true
	}
	n.run.scratch = n.neighbours(now, n.run.scratch[:0])
	for _, face := range n.run.scratch {
		if n.run.Nodes[face.Peer].Station {
			return int32(face.Peer), true
		}
	}
	return n.run.Routing.nearest(n.index(), n.run.Routing.stations)
}

// Fetch asks a neighbour for Data on behalf of the node's policy.
func (n *node) Fetch(from ndncache.NodeID, name ndncache.Name) {
	r := n.run
	content, exists := r.ContentOf()[name]
	if face, inReach := n.faceTo(r.queue.Now, int32(from)); exists && inReach {
		r.fetched = interest{Interest: ndncache.Interest{Name: r.Catalogue.Contents[content].Name}, Baggage: baggage{noRequest, content}}
		n.Forwarder.Fetch(r.queue.Now, face, &r.fetched)
	}
}

// faceTo returns the face to a node that is one hop away, other than by the cellular link.
func (n *node) faceTo(now ndncache.Time, to int32) (forward.Face, bool) {

	for _, face := range n.faces {
		if c := n.run.channels[face.Link]; face.Peer == ndncache.NodeID(to) || c.neighbours != nil && c.neighbours.Linked(now, now, n.index(), to) {
			return c.face(to), true
		}
	}
	return forward.Face{}, false
}

// passOn sends a message along the wires: towards its target, or down the
// branches of its origin's tree that lead to a station.
func (n *node) passOn(e envelope, message []byte) {
	if e.routed = true; e.target != ndncache.AllStations {
		if face, found := n.wireTowards(int32(e.target)); found {
			n.sendControl(face, e, message)
		}
	} else if n.run.Routing.wired(n.index()) {
		t := n.run.Routing.tree(int32(e.origin))
		for _, face := range n.faces {
			if face.Kind == forward.Wire && t.next[face.Peer] == n.index() && t.stationBeyond[face.Peer] {
				n.sendControl(face, e, message)
			}
		}
	}
}

func (n *node) sendControl(to forward.Face, e envelope, message []byte) {
	handle, p := n.run.packets.Take()
	p.kind, p.envelope, p.message = controlPacket, e, append(p.message[:0], message...)
	c, size := n.run.channels[to.Link], controlOverhead+len(message)
	if e.routed {
		size += routedOverhead
	}
	c.traffic.Messages += int64(size)
	c.send(n.run.queue.Now, handle, n.index(), to.Peer, size)
}
