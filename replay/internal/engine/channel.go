package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A channel is a radio or a wire in one run. It is the [link.Receiver] of its medium.
type channel struct {
	link.Medium
	run        *run
	index      int32
	kind       forward.Kind
	traffic    *Traffic
	neighbours *link.Neighbours // of a radio
}

func (c *channel) isWire() bool     { return c.kind == forward.Wire }
func (c *channel) isCellular() bool { return c.kind == forward.Cellular }

// addChannel adds a channel whose traffic is booked under one of the world's Links.
func (r *run) addChannel(bookedUnder int, kind forward.Kind) *channel {
	c := &channel{run: r, index: int32(len(r.channels)), kind: kind, traffic: &r.books.Traffic[bookedUnder]}
	r.channels = append(r.channels, c)
	return c
}

func (c *channel) environment() link.Environment {
	return link.Environment{Queue: &c.run.queue, Receiver: c, Counters: &c.traffic.Counters}
}

// openRadios makes the radios' media, and gives the nodes their faces on them.
func (r *run) openRadios() {
	for i, radio := range r.Radios {
		c := r.addChannel(radio.Link, radio.Kind)
		c.neighbours = link.NewNeighbours(radio.Reach)
		c.Medium = radio.Open(link.RadioEnvironment{
			Environment: c.environment(),
			Neighbours:  c.neighbours,
			Rand:        workload.Stream(r.seed, "radio", i),
			Serves:      r.serves,
		})
	}
	for i := range r.nodes {
		n := &r.nodes[i]
		for _, radio := range n.spec.Radios {
			c := r.channels[radio]
			if c.isCellular() {
				n.cellular = c
			} else {
				n.faces = append(n.faces, c.face(link.Broadcast))
			}
		}
	}
}

// openWires makes the wires, and gives a face to each end.
func (r *run) openWires() {
	for _, wire := range r.Wires {
		c := r.addChannel(wire.Link, forward.Wire)
		c.Medium = link.NewWire(c.environment(), wire.WireSettings, wire.A, wire.B)
		a, b := &r.nodes[wire.A], &r.nodes[wire.B]
		a.faces = append(a.faces, c.face(wire.B))
		b.faces = append(b.faces, c.face(wire.A))
	}
}

// face relies on link.Broadcast and ndncache.Everyone having the same bits.
func (c *channel) face(peer int32) forward.Face {
	return forward.Face{Link: c.index, Peer: ndncache.NodeID(peer), Kind: c.kind}
}

func (c *channel) send(now ndncache.Time, handle, from int32, to ndncache.NodeID, size int) {
	queued := c.Send(now, link.Packet{Handle: handle, From: from, To: int32(to), Size: int32(size)})
	if !queued {
		c.run.packets.Free(handle)
	}
}

// Receive hands a packet to a node's forwarder or policy.
func (c *channel) Receive(now ndncache.Time, receiver int32, sent link.Packet) {
	if sent.Handle == noPacket {
		return
	}
	r := c.run
	n := &r.nodes[receiver]
	p := r.packets.At(sent.Handle)
	from := c.face(sent.From)
	overheard := sent.To != receiver && sent.To != link.Broadcast

	switch {
	case c.isWire() && !n.spec.Present(now):
		// A wire stays plugged in while its node is away, but nobody reads it.
	case p.kind == dataPacket:
		r.scratch.data = p.data
		r.byCellular = c.isCellular()
		outcome, _ := n.OnData(now, from, &r.scratch.data, p.content)
		r.byCellular = false
		if r.Trace != nil {
			n.note("data", p.data.Name, sent.From, outcome.String())
		}
	case overheard:
		// Only Data is of use to one who overhears.
	case p.kind == interestPacket:
		r.scratch.interest = p.interest
		verdict := n.OnInterest(now, from, &r.scratch.interest)
		n.followInterest(&r.scratch.interest, heard, verdict)
	case p.kind == helloPacket:
		n.hello.OnHello(now)
	case p.kind == listPacket:
		n.receiveList(now, from, p.list)
	case p.kind == controlPacket:
		n.receiveControl(now, p)
	}

	n.afterPolicy()
	if n.hello != nil {
		n.hello.Flush(now)
	}
}

// Done frees a packet, after its sender has been told what became of it.
func (c *channel) Done(now ndncache.Time, sent link.Packet, delivered bool) {
	if sent.Handle == noPacket {
		return
	}
	sender := &c.run.nodes[sent.From]
	p := c.run.packets.At(sent.Handle)
	switch {
	case !delivered && p.kind == interestPacket:
		sender.OnUndelivered(now, c.face(sent.To), &p.interest)
	case !delivered && p.kind == dataPacket:
		sender.Cache.OnUndelivered(now, &p.data)
		sender.afterPolicy()
	case sent.To == link.Broadcast && p.kind == dataPacket:
		sender.hello.OnSent(now) // only that protocol broadcasts Data
	}
	c.run.packets.Free(sent.Handle)
}
