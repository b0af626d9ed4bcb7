package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// What NDN adds to a name and a payload, in bytes. Both have the link packet's
// framing and the hop count. An Interest has its nonce and lifetime, and Data
// its metadata and a SHA-256 signature.
const (
	interestOverhead = 23
	dataOverhead     = 73
	controlOverhead  = 8
)

type packetKind uint8

const (
	interestPacket packetKind = iota
	dataPacket
	controlPacket
	helloPacket
	listPacket
)

// noPacket is the handle of traffic that no node reads.
const noPacket = -1

// A packet is held from its sending until its link is done with it.
type packet struct {
	kind     packetKind
	content  int32
	interest interest
	data     ndncache.Data
	envelope
	message []byte
	list    []interest
}

// A channel is a radio or a wire in one run.
type channel struct {
	link.Medium
	run        *run
	index      int32
	kind       forward.Kind
	traffic    *Traffic
	neighbours *link.Neighbours // of a radio
	cellular   bool
}

func (r *run) newChannel(books int, kind forward.Kind) (*channel, link.Environment) {
	c := &channel{run: r, index: int32(len(r.channels)), kind: kind, traffic: &r.books.Traffic[books]}
	r.channels = append(r.channels, c)
	return c, link.Environment{Queue: &r.queue, Receiver: c, Counters: &c.traffic.Counters}
}

// openChannels makes the media, and returns each node's faces.
func (r *run) openChannels() [][]forward.Face {
	faces := make([][]forward.Face, len(r.Nodes))
	for i, radio := range r.Radios {
		c, env := r.newChannel(radio.Link, radio.Kind)
		c.neighbours, c.cellular = link.NewNeighbours(radio.Reach), radio.Cellular
		env.Serves = func(now ndncache.Time, station, device int32) bool {
			serving, found := r.nodes[device].serving(now)
			return found && serving == station
		}
		c.Medium = radio.Open(env, c.neighbours, workload.Stream(r.seed, "radio", i))
	}
	for i, n := range r.Nodes {
		for _, radio := range n.Radios {
			if c := r.channels[radio]; c.cellular {
				r.nodes[i].cellular = c
			} else {
				faces[i] = append(faces[i], c.face(link.Broadcast))
			}
		}
	}
	for _, wire := range r.Wires {
		c, env := r.newChannel(wire.Link, forward.Wire)
		c.Medium = link.NewWire(env, wire.WireSettings, wire.A, wire.B)
		faces[wire.A], faces[wire.B] = append(faces[wire.A], c.face(wire.B)), append(faces[wire.B], c.face(wire.A))
	}
	return faces
}

// face relies on link.Broadcast and ndncache.Everyone having the same bits.
func (c *channel) face(peer int32) forward.Face {
	return forward.Face{Link: c.index, Peer: ndncache.NodeID(peer), Kind: c.kind}
}

func (c *channel) send(now ndncache.Time, handle, from int32, to ndncache.NodeID, size int) {
	if !c.Send(now, link.Packet{Handle: handle, From: from, To: int32(to), Size: int32(size)}) {
		c.run.packets.Free(handle)
	}
}

// Receive hands a packet to a node's forwarder or policy.
func (c *channel) Receive(now ndncache.Time, at int32, sent link.Packet) {
	if sent.Handle == noPacket {
		return
	}
	r := c.run
	n, p := &r.nodes[at], r.packets.At(sent.Handle)
	switch {
	case c.neighbours == nil && !n.spec.Present(now):
	case p.kind == dataPacket:
		r.data, r.byCellular = p.data, c.cellular
		outcome, _ := n.OnData(now, c.face(sent.From), &r.data, p.content)
		if r.byCellular = false; r.Trace != nil {
			n.note("data", p.data.Name, sent.From, outcome.String())
		}
	case sent.To != at && sent.To != link.Broadcast: // only Data is of use to one who overhears
	case p.kind == interestPacket:
		r.interest = p.interest
		n.noteInterest(&r.interest, heard, n.OnInterest(now, c.face(sent.From), &r.interest))
	case p.kind == helloPacket:
		n.hello.OnHello(now)
	case p.kind == listPacket:
		n.receiveList(now, c.face(sent.From), p.list)
	default:
		n.receiveControl(now, p)
	}
	if n.armPolicy(); n.hello != nil {
		n.hello.Flush(now)
	}
}

// Done frees a packet, after its sender has been told what became of it.
func (c *channel) Done(now ndncache.Time, sent link.Packet, delivered bool) {
	if sent.Handle == noPacket {
		return
	}
	switch n, p := &c.run.nodes[sent.From], c.run.packets.At(sent.Handle); {
	case !delivered && p.kind == interestPacket:
		n.OnUndelivered(now, c.face(sent.To), &p.interest)
	case !delivered && p.kind == dataPacket:
		n.Cache.OnUndelivered(now, &p.data)
		n.armPolicy()
	case sent.To == link.Broadcast && p.kind == dataPacket:
		n.hello.OnSent(now) // only that protocol broadcasts Data
	}
	c.run.packets.Free(sent.Handle)
}
