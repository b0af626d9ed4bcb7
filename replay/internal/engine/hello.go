package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// The bytes of a hello, and those that a list adds to each name for its lifetime.
const (
	helloSize    = 16
	listOverhead = 6
)

// SendHello broadcasts a hello.
func (n *node) SendHello(now ndncache.Time, to forward.Face) {
	if !n.spec.Present(now) {
		return
	}
	handle, p := n.run.packets.Take()
	p.kind = helloPacket

	c := n.run.carriers[to.Link]
	c.traffic.Interests += helloSize
	c.send(now, handle, n.index(), to.Peer, helloSize)
}

// SendList broadcasts the node's pending Interests.
func (n *node) SendList(now ndncache.Time, to forward.Face, list []interest) {
	handle, p := n.run.packets.Take()
	p.kind = listPacket
	p.list = append(p.list[:0], list...)

	size := helloSize
	tags := 0
	for i := range list {
		in := &list[i]
		size += listOverhead + len(in.Name.Wire())
		tags += in.Tags.WireSize()
		n.run.follow(in.Baggage.ticket, hadNeighbour)
	}
	c := n.run.carriers[to.Link]
	c.traffic.Interests += int64(size)
	c.traffic.Tags += int64(tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}

// InReach reports whether the peer of a radio face is a neighbour.
func (n *node) InReach(now ndncache.Time, face forward.Face) bool {
	return n.run.carriers[face.Link].neighbours.Linked(now, n.index(), int32(face.Peer))
}

func (n *node) receiveList(now ndncache.Time, from forward.Face, list []interest) {
	scratch := &n.run.scratch
	scratch.list = append(scratch.list[:0], list...)
	n.hello.OnList(now, from, scratch.list, func(in *interest, verdict forward.Verdict) {
		n.followInterest(in, heard, verdict)
	})
}
