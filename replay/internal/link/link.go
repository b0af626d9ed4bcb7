// Package link holds the radios and wires of a replay.
//
// The engine sees each as a [Medium]. A new kind of radio is a file with its
// medium and its [Kind], and a row in the table of kinds.go.
package link

import (
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// Broadcast is the address of every node in range.
const Broadcast int32 = -1

// A Packet is what a link knows of a packet. Nodes are numbered as in the replay.
type Packet struct {
	// Handle is the sender's own number for it.
	Handle   int32
	From, To int32
	Size     int32
}

// isFor reports whether the packet is meant for a node, rather than only overheard there.
func (p Packet) isFor(node int32) bool { return p.To == Broadcast || p.To == node }

// A Medium carries packets.
type Medium interface {
	// Send takes a packet, or reports false if its queue is full. It does not
	// call the Receiver before it returns.
	Send(now ndncache.Time, p Packet) bool
}

// A Reserver is a Medium that can reserve resources for periodic traffic.
type Reserver interface {
	// SendPeriodic is Send for a broadcast that its sender repeats, at the same size, once a period.
	SendPeriodic(now ndncache.Time, p Packet, period time.Duration) bool
}

// A Receiver is told what becomes of packets. It may send from within a call.
type Receiver interface {
	// Receive hands a whole packet to a node, which may only have overheard it.
	Receive(now ndncache.Time, node int32, p Packet)
	// Done is the last word on a packet. Delivered is false if the sender
	// knows that a unicast did not arrive.
	Done(now ndncache.Time, p Packet, delivered bool)
}

// Counters are the books of a link.
type Counters struct {
	// Frames counts transmissions, retries included and acknowledgements not.
	Frames int64
	// Receptions counts the frames that reached a node that they were meant for,
	// and Collisions those that were garbled there.
	Receptions, Collisions int64
	QueueDrops             int64
	// Undelivered counts the unicast packets that were given up.
	Undelivered int64
	// Bytes and Airtime are of all that a radio transmitted, with its headers, retries and acknowledgements.
	Bytes   int64
	Airtime ndncache.Time
}

// An Environment is what a medium needs of a run.
type Environment struct {
	Queue    *event.Queue
	Receiver Receiver
	Counters *Counters
}

// A RadioEnvironment is what the medium of a radio needs of a run.
type RadioEnvironment struct {
	Environment
	// Nodes is the number in the replay.
	Nodes int
	// A disc has Neighbours. A radio with a channel has a Field instead, and counts its broadcasts in ByDistance.
	Neighbours *Neighbours
	Field      *channel.Field
	ByDistance *channel.Tally
	// Rand is the radio's own stream.
	Rand *rand.Rand
	// Serves reports whether a station is the one that a device's cellular link is attached to.
	Serves func(now ndncache.Time, station, device int32) bool
	// Transmits, if set, is told of each transmission.
	Transmits func(now ndncache.Time, node, bytes int32, airtime ndncache.Time)
}

// countTransmission takes the time for which it has the whole band, or the like of that.
func (e *RadioEnvironment) countTransmission(now ndncache.Time, node, bytes int32, airtime ndncache.Time) {
	e.Counters.Bytes += int64(bytes)
	e.Counters.Airtime += airtime
	if e.Transmits != nil {
		e.Transmits(now, node, bytes, airtime)
	}
}

// tallyFor returns the one in which a frame is counted, which for a unicast is nil.
// The frame keeps it, so that one on the air when the books are cleared counts in neither's.
func (e *RadioEnvironment) tallyFor(to int32) channel.Tally {
	if to != Broadcast || e.Field == nil {
		return nil
	}
	if *e.ByDistance == nil {
		*e.ByDistance = e.Field.NewTally()
	}
	return *e.ByDistance
}

// SendingTime is how long size bytes take at a rate in Mbps.
func SendingTime(size int32, mbps float64) ndncache.Time {
	const nanosecondsPerByteAtOneMbps = 8000
	return ndncache.Time(float64(size) * nanosecondsPerByteAtOneMbps / mbps)
}
