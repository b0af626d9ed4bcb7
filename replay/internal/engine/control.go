package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// What the link packet adds to a control message, in bytes. One that is passed
// on over wires also has its two addresses.
const (
	controlOverhead = 8
	routedOverhead  = 8
)

// An envelope says who wrote a control message and whom it is for.
type envelope struct {
	origin, target ndncache.NodeID
	routed         bool
	echo           echo
}

// Send carries a control message of the node's policy.
func (n *node) Send(to ndncache.NodeID, message []byte) {
	now := n.run.queue.Now
	if !n.spec.Present(now) {
		return
	}
	e := envelope{origin: n.spec.ID, target: to, echo: n.nextEcho()}
	switch to {
	case ndncache.Everyone:
		n.broadcastControl(e, message)
	case ndncache.NearestStation:
		if station, found := n.nearestStation(now); found {
			n.Send(ndncache.NodeID(station), message)
		}
	case ndncache.AllStations:
		n.routeControl(e, message)
	default:
		n.unicastControl(now, e, message)
	}
}

// broadcastControl sends on every face and, from a station, to its cell.
func (n *node) broadcastControl(e envelope, message []byte) {
	for _, face := range n.faces {
		n.sendControl(face, e, message)
	}
	if n.cellular != nil && n.spec.Station {
		n.sendControl(n.cellular.face(link.Broadcast), e, message)
	}
}

// unicastControl prefers the cellular link, then one hop, and then the wires.
func (n *node) unicastControl(now ndncache.Time, e envelope, message []byte) {
	to := int32(e.target)
	if n.cellular != nil && n.cellular.neighbours.Linked(now, n.index(), to) {
		n.sendControl(n.cellular.face(to), e, message)
		return
	}
	if face, found := n.faceTo(now, to); found {
		n.sendControl(face, e, message)
		return
	}
	n.routeControl(e, message)
}

// routeControl sends a message along the wires: towards its target, or down the
// branches of its origin's tree that lead to a station.
func (n *node) routeControl(e envelope, message []byte) {
	e.routed = true
	if e.target != ndncache.AllStations {
		if face, found := n.wireTowards(int32(e.target)); found {
			n.sendControl(face, e, message)
		}
		return
	}
	if !n.run.Routing.isWired(n.index()) {
		return
	}
	tree := n.run.Routing.tree(int32(e.origin))
	for _, face := range n.faces {
		isBranch := face.Kind == forward.Wire && tree.parent[face.Peer] == n.index()
		if isBranch && tree.leadsToStation[face.Peer] {
			n.sendControl(face, e, message)
		}
	}
}

func (n *node) sendControl(to forward.Face, e envelope, message []byte) {
	handle, p := n.run.packets.Take()
	p.kind = controlPacket
	p.envelope = e
	p.message = append(p.message[:0], message...)

	size := controlOverhead + len(message)
	if e.routed {
		size += routedOverhead
	}
	c := n.run.carriers[to.Link]
	c.traffic.Messages += int64(size)
	c.send(n.run.queue.Now, handle, n.index(), to.Peer, size)
}

func (n *node) receiveControl(now ndncache.Time, p *packet) {
	if p.routed {
		n.routeControl(p.envelope, p.message)
		isForItAsStation := p.target == ndncache.AllStations && n.spec.Station
		isForThisNode := p.target == n.spec.ID || isForItAsStation
		if !isForThisNode {
			return
		}
	}
	n.run.answering = &p.echo
	// A node can do nothing about a message that it cannot read.
	err := n.Cache.OnControl(now, p.origin, p.message, n)
	n.run.answering = nil
	if n.run.Trace != nil {
		n.noteControl(p, err)
	}
}
