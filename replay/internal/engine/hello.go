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
	if n.spec.Present(now) {
		handle, p := n.run.packets.Take()
		p.kind = helloPacket
		c := n.run.channels[to.Link]
		c.traffic.Interests += helloSize
		c.send(now, handle, n.index(), to.Peer, helloSize)
	}
}

// SendList broadcasts the node's pending Interests.
func (n *node) SendList(now ndncache.Time, to forward.Face, list []interest) {
	handle, p := n.run.packets.Take()
	p.kind, p.list = listPacket, append(p.list[:0], list...)
	c, size, tags := n.run.channels[to.Link], helloSize, 0
	for i := range list {
		size, tags = size+listOverhead+len(list[i].Name.Wire()), tags+list[i].Tags.WireSize()
		n.run.follow(list[i].Baggage.ticket, hadNeighbour)
	}
	c.traffic.Interests += int64(size)
	c.traffic.Tags += int64(tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}

// InReach reports whether the peer of a radio face is a neighbour.
func (n *node) InReach(now ndncache.Time, face forward.Face) bool {
	return n.run.channels[face.Link].neighbours.Linked(now, now, n.index(), int32(face.Peer))
}

func (n *node) receiveList(now ndncache.Time, from forward.Face, list []interest) {
	r := n.run
	r.list = append(r.list[:0], list...)
	n.hello.OnList(now, from, r.list, func(in *interest, verdict forward.Verdict) { n.noteInterest(in, heard, verdict) })
}
