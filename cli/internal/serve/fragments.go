package serve

import (
	"bytes"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	// SmallestMTU leaves room for some of a packet beside every field that a frame can have.
	SmallestMTU = 320
	// fragmentOverhead is the most that cutting adds to a frame: its own head and
	// the fragment's, the sequence number, the index and the count.
	fragmentOverhead = 4 + 4 + 10 + 4 + 4

	// mostFragments and reassemblyTimeout are NFD's.
	mostFragments     = 400
	reassemblyTimeout = 500 * time.Millisecond
	// mostPartial is the number of packets that one face may have in pieces at a time.
	mostPartial = 32
)

// enqueueFragments cuts a frame's packet to fit the MTU, given the bytes of its
// other fields. Every fragment repeats those, since ndnd reads them from the last and NFD from the first.
func (s *Server) enqueueFragments(to *face, whole *ndnlp.Frame, sealed bool, overhead int) {
	room := s.MTU - overhead - fragmentOverhead
	fragment := *whole
	fragment.Pieces = uint64((len(whole.Packet) + room - 1) / room)
	for piece := range slices.Chunk(whole.Packet, room) {
		fragment.Packet = piece
		fragment.Sequence = s.nextSequence
		s.enqueue(to, &fragment, sealed)
		fragment.Piece++
		s.nextSequence++
	}
}

// A partialPacket is the fragments of one packet that have come so far.
type partialPacket struct {
	// first holds the fields of fragment 0, which are the packet's.
	first     ndnlp.Frame
	fragments [][]byte
	count     int
	size      int
	// sealedBy is the peer that sealed every fragment, or nil if none is sealed.
	sealedBy *neighbour
	// latest is when the last fragment came.
	latest ndncache.Time
}

// reassemble takes in a fragment. With the last it makes the frame the whole packet's, and reports so.
func (f *face) reassemble(now ndncache.Time, frame *ndnlp.Frame, sealedBy *neighbour) (whole bool, _ dropReason) {
	if frame.Pieces > mostFragments || len(frame.Packet) == 0 {
		return false, badFragment
	}
	if f.partial == nil {
		f.partial = ndncache.NewTable[uint64, partialPacket](mostPartial)
	}
	firstSequence := frame.Sequence - frame.Piece
	p := f.partial.Put(firstSequence)

	// A sender that has restarted may use a number again, for another packet.
	isSamePacket := len(p.fragments) == int(frame.Pieces) && now.Sub(p.latest) <= reassemblyTimeout
	if !isSamePacket {
		*p = partialPacket{fragments: make([][]byte, frame.Pieces), sealedBy: sealedBy}
	}

	isDuplicate := p.fragments[frame.Piece] != nil
	if isDuplicate || p.sealedBy != sealedBy {
		return false, badFragment
	}
	if p.size+len(frame.Packet) > ndnlp.MaxPacket {
		f.partial.Delete(firstSequence)
		return false, badFragment
	}
	p.add(now, frame)
	if p.count < len(p.fragments) {
		return false, notDropped
	}

	*frame = p.first
	frame.Packet = slices.Concat(p.fragments...)
	f.partial.Delete(firstSequence)
	return true, notDropped
}

// add copies what it keeps, since the reader reuses its buffer.
func (p *partialPacket) add(now ndncache.Time, frame *ndnlp.Frame) {
	p.fragments[frame.Piece] = bytes.Clone(frame.Packet)
	p.count++
	p.size += len(frame.Packet)
	p.latest = now
	if frame.Piece == 0 {
		p.first = *frame
		p.first.PitToken = bytes.Clone(frame.PitToken)
		p.first.Message = bytes.Clone(frame.Message)
	}
}
