package link

import (
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// flights holds the packets on the air of a radio on which nothing collides.
// A packet arrives wherever a contact has lasted from its start to its end.
type flights struct {
	RadioEnvironment
	port     event.Port
	overhear bool
	// takesBroadcast, if set, says which of the nodes in range take a broadcast.
	takesBroadcast func(now ndncache.Time, from, to int32) bool

	onAir     slots.Pool[flight]
	receivers []int32
}

type flight struct {
	Packet
	start ndncache.Time
}

// launch sets an event for the packet's end, whose A is the slot to pass to land.
func (f *flights) launch(p Packet, start, end ndncache.Time) {
	slot, launched := f.onAir.Take()
	*launched = flight{Packet: p, start: start}
	f.port.Schedule(end, 0, slot, 0)
}

// land delivers a packet.
func (f *flights) land(now ndncache.Time, slot int32) {
	landed := *f.onAir.At(slot)
	f.onAir.Free(slot)

	delivered := landed.To == Broadcast
	f.receivers = f.receivers[:0]
	for _, contact := range f.Neighbours.Of(now, landed.From) {
		meant := landed.isFor(contact.Peer)
		if landed.To == Broadcast && f.takesBroadcast != nil {
			meant = f.takesBroadcast(now, landed.From, contact.Peer)
		}
		if contact.Up > landed.start {
			continue
		}
		if meant {
			f.Counters.Receptions++
			delivered = true
		}
		if meant || f.overhear {
			f.receivers = append(f.receivers, contact.Peer)
		}
	}

	for _, node := range f.receivers {
		f.Receiver.Receive(now, node, landed.Packet)
	}
	f.finish(now, landed.Packet, delivered)
}
