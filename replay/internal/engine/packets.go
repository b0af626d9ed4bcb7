package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// interestOverhead is what NDN adds to a name, in bytes: the link packet's framing, the hop count, the nonce and the lifetime.
const interestOverhead = 23

// placeSize is what the sender's latitude and longitude add to an Interest's link packet.
const placeSize = 12

type packetKind uint8

const (
	interestPacket packetKind = iota
	dataPacket
	controlPacket
	helloPacket
	listPacket
	offerPacket
)

// noPacket is the handle of traffic that no node reads.
const noPacket = -1

// A packet is held from its sending until its link is done with it. Only the fields of its kind are set.
type packet struct {
	kind packetKind
	ref  dataRef
	// isForPolicy is set on Data that answers a prefetch.
	isForPolicy bool
	offer       forward.Offer
	interest    interest
	data        ndncache.Data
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
	p.interest.IsBroadcast = to.Peer == ndncache.Everyone

	c := n.run.carriers[to.Link]
	size := interestOverhead + len(in.Name.Wire())
	if n.run.FarthestFirst && to.Kind == forward.Radio {
		size += placeSize
	}
	tags := in.Tags.WireSize()
	c.traffic.book(&c.traffic.Interests, in.Baggage, size, tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}

// sendOffer puts an offer on a radio. It is as large as the Interest that it names, and is booked with those.
func (n *node) sendOffer(now ndncache.Time, to forward.Face, in *interest, offer forward.Offer) {
	handle, p := n.run.packets.Take()
	p.kind = offerPacket
	p.offer = offer
	p.interest = *in

	c := n.run.carriers[to.Link]
	size := interestOverhead + len(in.Name.Wire())
	c.traffic.Interests += int64(size)
	c.send(now, handle, n.index(), to.Peer, size)
}

// SendData puts Data on a link, or hands it to the application.
func (n *node) SendData(now ndncache.Time, to forward.Face, data *ndncache.Data, ref dataRef, b baggage) {
	if n.prefetched != nil {
		n.followAnswer(to, data, ref.content, b)
	}
	if to.Kind == forward.App {
		n.run.consume(now, b, data, ref)
		return
	}
	handle, p := n.run.packets.Take()
	p.kind = dataPacket
	p.data = *data
	p.ref = ref
	p.isForPolicy = b.ticket == noRequest

	c := n.run.carriers[to.Link]
	size := workload.DataOverhead + len(data.Name.Wire()) + data.Size
	if data.Segments > 0 {
		size += workload.FinalBlockSize
	}
	tags := data.Tags.WireSize()
	c.traffic.book(&c.traffic.Data, b, size, tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}
