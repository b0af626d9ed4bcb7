package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// The limits of an A-MPDU in 802.11n.
const (
	// blockAckWindow is how far apart the sequence numbers of the frames that are outstanding may be.
	blockAckWindow   = 64
	longestAggregate = 5484 * microsecond
)

// aggregates is the framing in which one transmission, an A-MPDU, has many packets or fragments
// for one node. A block acknowledgement says which arrived, and only the others are sent again.
type aggregates struct {
	// header is what the MAC adds to a payload, and mostBytes the limit on an aggregate.
	header, mostBytes int32
	overhear          bool
	senders           []aggregator
	transfers         slots.Pool[transfer]
}

type aggregator struct {
	// waiting has the transfers with fragments still to start, in the order that they came.
	waiting []int32
	// window has the MPDUs that are outstanding, which are all for one node. The latest frame had the first so many.
	window []mpdu
	sent   int
	// sequence is the number of the next MPDU.
	sequence uint32
	holders  []holder
}

// An mpdu is one packet or fragment, as the MAC sends it.
type mpdu struct {
	transfer, size int32
	sequence       uint32
	attempts       int32
}

// bit stands for the MPDU among those of the window.
func (u *mpdu) bit() uint64 { return 1 << (u.sequence % blockAckWindow) }

// A holder is a node that has some of a window's MPDUs.
type holder struct {
	node int32
	has  uint64
}

func (a *aggregator) holder(node int32) *holder {
	return findOrAdd(&a.holders, func(h holder) bool { return h.node == node }, holder{node: node})
}

func (g *aggregates) enqueue(p Packet) {
	slot, t := g.transfers.Take()
	t.begin(p, fragmentCount(p.Size))
	a := &g.senders[p.From]
	a.waiting = append(a.waiting, slot)
}

func (g *aggregates) addressee(sender int32) int32 {
	a := &g.senders[sender]
	if len(a.window) > 0 {
		return g.transfers.At(a.window[0].transfer).To
	}
	return g.transfers.At(a.waiting[0]).To
}

// fill puts in first what has to be sent again, and then what is new.
func (g *aggregates) fill(sender int32, f *frame) {
	a := &g.senders[sender]
	f.size = 0
	f.parts = f.parts[:0]
	fitted := 0
	for fitted < len(a.window) && g.addIfFits(f, a.window[fitted].size) {
		fitted++
	}
	// Retries take nothing new along while another node's turn has come, or it might never get it.
	isItsTurn := len(a.waiting) > 0 && g.transfers.At(a.waiting[0]).To == f.to
	if fitted == len(a.window) && isItsTurn {
		g.addWaiting(a, f)
	}

	a.sent = len(f.parts)
	if a.sent == 1 {
		f.size = a.window[0].size
		f.parts = f.parts[:0]
	}
}

// addIfFits always takes a frame's first MPDU. Each has a delimiter before it, and starts at a multiple of 4 bytes.
func (g *aggregates) addIfFits(f *frame, size int32) bool {
	const delimiter, alignment = 4, 4
	padding := -f.size & (alignment - 1)
	part := padding + delimiter + size
	isTooLarge := f.size+part > g.mostBytes || f.mode.data.airtime(f.size+part) > longestAggregate
	if len(f.parts) > 0 && (isTooLarge || f.to == Broadcast) {
		return false
	}
	f.size += part
	f.parts = append(f.parts, part)
	return true
}

// addWaiting starts as many fragments for the frame's addressee as there is room for.
func (g *aggregates) addWaiting(a *aggregator, f *frame) {
	hasRoom := true
	a.waiting = slices.DeleteFunc(a.waiting, func(slot int32) bool {
		t := g.transfers.At(slot)
		for hasRoom && t.To == f.to && t.hasMoreToStart() {
			size := g.header + fragmentSize(t.Size, t.started)
			windowIsFull := len(a.window) > 0 && a.sequence-a.window[0].sequence >= blockAckWindow
			hasRoom = !windowIsFull && g.addIfFits(f, size)
			if hasRoom {
				t.started++
				a.open(mpdu{transfer: slot, size: size, sequence: a.sequence})
			}
		}
		return !t.hasMoreToStart()
	})
}

func (a *aggregator) open(u mpdu) {
	a.window = append(a.window, u)
	a.sequence++
	for i := range a.holders {
		a.holders[i].has &^= u.bit()
	}
}

func (g *aggregates) receive(sender int32, received []receipt, arrivals []arrival) []arrival {
	a := &g.senders[sender]
	to := g.addressee(sender)
	for _, r := range received {
		if to != Broadcast && to != r.node && !g.overhear {
			continue
		}
		h := &holder{} // a broadcast is never repeated, so its receivers need no record
		if to != Broadcast {
			h = a.holder(r.node)
		}
		for i, u := range a.window[:a.sent] {
			isNew := r.parts&(1<<i) != 0 && h.has&u.bit() == 0
			if !isNew {
				continue
			}
			h.has |= u.bit()
			if t := g.transfers.At(u.transfer); t.gain(r.node) {
				arrivals = append(arrivals, arrival{Packet: t.Packet, node: r.node})
			}
		}
	}
	return arrivals
}

func (g *aggregates) settle(sender int32, succeeded bool, endings []ending) []ending {
	a := &g.senders[sender]
	arrived := allParts
	if to := g.addressee(sender); to != Broadcast {
		arrived = a.holder(to).has
	}
	var acknowledged uint64
	if succeeded {
		acknowledged = arrived
	}
	for i := range a.window[:a.sent] {
		u := &a.window[i]
		u.attempts++
		if u.attempts == maxAttempts && acknowledged&u.bit() == 0 {
			g.giveUp(a, u, arrived)
		}
	}

	a.window = slices.DeleteFunc(a.window, func(u mpdu) bool {
		t := g.transfers.At(u.transfer)
		goesAgain := acknowledged&u.bit() == 0 && u.attempts < maxAttempts && !t.hasFailed
		if goesAgain {
			return false
		}
		t.over++
		if t.isOver() {
			endings = append(endings, t.ending())
			g.transfers.Free(u.transfer)
		}
		return true
	})
	if len(a.window) == 0 {
		a.holders = a.holders[:0]
	}
	return endings
}

// giveUp is for an MPDU that has run out of attempts. If only its acknowledgements were lost, its packet goes on.
func (g *aggregates) giveUp(a *aggregator, u *mpdu, arrived uint64) {
	t := g.transfers.At(u.transfer)
	if arrived&u.bit() != 0 {
		t.isUnconfirmed = true
		return
	}
	t.hasFailed = true
	a.waiting = slices.DeleteFunc(a.waiting, func(slot int32) bool { return slot == u.transfer })
}
