package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// What NDN adds to a name and a payload, in bytes. Both have the link packet's
// framing and the hop count. An Interest has its nonce and lifetime, and Data
// its metadata and a SHA-256 signature.
const (
	interestOverhead = 23
	dataOverhead     = 73
)

// placeSize is what the sender's latitude and longitude add to an Interest's link packet.
const placeSize = 12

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

// A packet is held from its sending until its link is done with it. Only the fields of its kind are set.
type packet struct {
	kind     packetKind
	content  int32
	interest interest
	data     ndncache.Data
	envelope
	message []byte
	list    []interest
}

type interest = forward.Interest[baggage]

// baggage travels with an Interest, so that the books can follow it. No
// forwarder or policy looks inside.
type baggage struct {
	ticket
	content int32
}

// SendInterest puts an Interest on a link.
func (n *node) SendInterest(now ndncache.Time, to forward.Face, in *interest) {
	handle, p := n.run.packets.Take()
	p.kind = interestPacket
	p.interest = *in

	c := n.run.carriers[to.Link]
	size := interestOverhead + len(in.Name.Wire())
	if n.run.FarthestFirst && to.Kind == forward.Radio {
		size += placeSize
	}
	tags := in.Tags.WireSize()
	c.traffic.book(&c.traffic.Interests, in.Baggage, size, tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}

// SendData puts Data on a link, or hands it to the application.
func (n *node) SendData(now ndncache.Time, to forward.Face, data *ndncache.Data, content int32, b baggage) {
	if to.Kind == forward.App {
		n.run.endRequest(now, b.ticket, data)
		return
	}
	handle, p := n.run.packets.Take()
	p.kind = dataPacket
	p.data = *data
	p.content = content

	c := n.run.carriers[to.Link]
	size := dataOverhead + len(data.Name.Wire()) + data.Size
	tags := data.Tags.WireSize()
	c.traffic.book(&c.traffic.Data, b, size, tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}
