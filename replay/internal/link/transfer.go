package link

import "github.com/ndnroam/ndnroam/ndncache"

// A reassembly counts the pieces of a packet that a node has.
type reassembly struct{ node, pieces int32 }

// A transfer is a packet whose pieces go on the air side by side, and may arrive in any order.
type transfer struct {
	Packet
	// Of its pieces, so many have been started, and so many of those are over.
	pieces, started, over int32
	// hasFailed is set once a piece is lost, and isUnconfirmed once one that arrived has gone unacknowledged.
	hasFailed, isUnconfirmed bool
	reassemblies             []reassembly
}

// begin keeps the space of the transfer that was there before.
func (t *transfer) begin(p Packet, pieces int32) {
	*t = transfer{Packet: p, pieces: pieces, reassemblies: t.reassemblies[:0]}
}

// gain notes that a node has a piece that it lacked, and reports whether that makes the packet whole.
func (t *transfer) gain(node int32) (isWhole bool) {
	if t.pieces == 1 {
		return true
	}
	r := findOrAdd(&t.reassemblies, func(r reassembly) bool { return r.node == node }, reassembly{node: node})
	r.pieces++
	return r.pieces == t.pieces
}

// hasMoreToStart is false once a piece has been given up, since the rest would be of no use.
func (t *transfer) hasMoreToStart() bool { return t.started < t.pieces && !t.hasFailed }

func (t *transfer) isOver() bool { return !t.hasMoreToStart() && t.over == t.started }

func (t *transfer) ending() ending {
	return ending{Packet: t.Packet, delivered: !t.hasFailed && !t.isUnconfirmed}
}

// An arrival is a packet that is whole at a node.
type arrival struct {
	Packet
	node int32
}

// An ending is a packet that its sender is done with.
type ending struct {
	Packet
	delivered bool
}

// hand passes packets to their nodes.
func (e *Environment) hand(now ndncache.Time, arrivals []arrival) {
	for _, a := range arrivals {
		e.Receiver.Receive(now, a.node, a.Packet)
	}
}

// end tells senders what became of their packets.
func (e *Environment) end(now ndncache.Time, endings []ending) {
	for _, ended := range endings {
		e.finish(now, ended.Packet, ended.delivered)
	}
}

// finish counts a packet that was given up, and has the last word on any.
func (e *Environment) finish(now ndncache.Time, p Packet, delivered bool) {
	if !delivered {
		e.Counters.Undelivered++
	}
	e.Receiver.Done(now, p, delivered)
}
