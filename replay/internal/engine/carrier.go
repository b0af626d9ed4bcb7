package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A carrier is a radio or a wire in one run. It is the [link.Receiver] of its medium.
type carrier struct {
	link.Medium
	run     *run
	index   int32
	kind    forward.Kind
	traffic *Traffic
	// A radio has these.
	neighbours link.Neighbourhood
	air        *airMap
	// field is set for a radio that is no disc.
	field *channel.Field
}

func (c *carrier) isWire() bool     { return c.kind == forward.Wire }
func (c *carrier) isCellular() bool { return c.kind == forward.Cellular }

// addCarrier adds one whose traffic is booked under one of the world's Links.
func (r *run) addCarrier(bookedUnder int, kind forward.Kind) *carrier {
	c := &carrier{run: r, index: int32(len(r.carriers)), kind: kind, traffic: &r.books.Traffic[bookedUnder]}
	r.carriers = append(r.carriers, c)
	return c
}

func (c *carrier) environment() link.Environment {
	return link.Environment{Queue: &c.run.queue, Receiver: c, Counters: &c.traffic.Counters}
}

// openRadios makes the radios' media, and gives the nodes their faces on them.
func (r *run) openRadios() {
	for i := range r.Radios {
		r.openRadio(i)
	}
	for i := range r.nodes {
		n := &r.nodes[i]
		for _, radio := range n.spec.Radios {
			c := r.carriers[radio]
			if c.isCellular() {
				n.cellular = c
			} else {
				n.faces = append(n.faces, c.face(link.Broadcast))
			}
		}
	}
}

func (r *run) openRadio(i int) {
	radio := &r.Radios[i]
	c := r.addCarrier(radio.Link, radio.Kind)
	c.air = newAirMap(r, radio)
	env := link.RadioEnvironment{
		Environment: c.environment(),
		Nodes:       len(r.Nodes),
		Rand:        workload.Stream(r.seed, "radio", i),
		Serves:      r.serves,
		Transmits:   c.air.add,
	}
	if radio.Scene == nil {
		env.Neighbours = link.NewNeighbours(radio.Reach)
		c.neighbours = env.Neighbours
	} else {
		env.Field = radio.Scene.Open(r.seed, workload.Stream(r.seed, "fading", i).Uint64())
		env.ByDistance = &c.traffic.ByDistance
		c.neighbours = link.NeighboursBySignal(env.Field, r.seed)
		c.field = env.Field
	}
	c.Medium = radio.Open(env)
}

// openWires makes the wires, and gives a face to each end.
func (r *run) openWires() {
	for _, wire := range r.Wires {
		c := r.addCarrier(wire.Link, forward.Wire)
		c.Medium = link.NewWire(c.environment(), wire.WireSettings, wire.A, wire.B)
		a, b := &r.nodes[wire.A], &r.nodes[wire.B]
		a.faces = append(a.faces, c.face(wire.B))
		b.faces = append(b.faces, c.face(wire.A))
	}
}

// face relies on link.Broadcast and ndncache.Everyone having the same bits.
func (c *carrier) face(peer int32) forward.Face {
	return forward.Face{Link: c.index, Peer: ndncache.NodeID(peer), Kind: c.kind}
}

func (c *carrier) send(now ndncache.Time, handle, from int32, to ndncache.NodeID, size int) {
	queued := c.Send(now, link.Packet{Handle: handle, From: from, To: int32(to), Size: int32(size)})
	if !queued {
		c.run.packets.Free(handle)
	}
}

// Receive hands a packet to a node's forwarder or policy.
func (c *carrier) Receive(now ndncache.Time, receiver int32, sent link.Packet) {
	if sent.Handle == noPacket {
		return
	}
	r := c.run
	n := &r.nodes[receiver]
	p := r.packets.At(sent.Handle)
	from := c.face(sent.From)
	overheard := sent.To != receiver && sent.To != link.Broadcast

	r.arrival = arrival{isByCellular: c.isCellular(), isOverheard: overheard}
	switch {
	case c.isWire() && !n.spec.Present(now):
		// A wire stays plugged in while its node is away, but nobody reads it.
	case p.kind == dataPacket:
		n.receiveData(now, from, p)
	case overheard:
		// Only Data is of use to one who overhears.
	case p.kind == interestPacket && sent.To == link.Broadcast:
		n.receiveFlood(now, from, &p.interest)
	case p.kind == interestPacket:
		n.receiveInterest(now, from, &p.interest)
	case p.kind == offerPacket:
		n.OnOffer(now, from, &p.interest, p.offer)
	case p.kind == helloPacket:
		n.hello.OnHello(now)
	case p.kind == listPacket:
		n.receiveList(now, from, p.list)
	case p.kind == controlPacket:
		n.receiveControl(now, p)
	}
	r.arrival = arrival{}

	n.afterPolicy()
	if n.hello != nil {
		n.hello.Flush(now)
	}
}

// Done frees a packet, after its sender has been told what became of it.
func (c *carrier) Done(now ndncache.Time, sent link.Packet, delivered bool) {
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
