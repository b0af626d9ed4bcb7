package serve

import (
	"bytes"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	// mostPartial is the number of packets that one face may have in pieces at a time.
	mostPartial   = 16
	mostFragments = 64
)

// A partialPacket is the fragments of one packet that have come so far.
type partialPacket struct {
	// first holds the fields of fragment 0, which are the packet's.
	first     ndnlp.Frame
	fragments [][]byte
	count     int
	size      int
}

// reassemble takes in a fragment. With the last it makes the frame the whole packet's, and reports true.
func (f *face) reassemble(frame *ndnlp.Frame) bool {
	if frame.Pieces > mostFragments || len(frame.Packet) == 0 {
		return false
	}
	if f.partial == nil {
		f.partial = ndncache.NewTable[uint64, partialPacket](mostPartial)
	}
	firstSequence := frame.Sequence - frame.Piece
	p := f.partial.Put(firstSequence)
	if len(p.fragments) != int(frame.Pieces) {
		*p = partialPacket{fragments: make([][]byte, frame.Pieces)}
	}

	duplicate := p.fragments[frame.Piece] != nil
	if duplicate {
		return false
	}
	if p.size+len(frame.Packet) > ndnlp.MaxPacket {
		f.partial.Delete(firstSequence)
		return false
	}
	p.add(frame)
	if p.count < len(p.fragments) {
		return false
	}

	*frame = p.first
	frame.Packet = slices.Concat(p.fragments...)
	f.partial.Delete(firstSequence)
	return true
}

// add copies what it keeps, since the reader reuses its buffer.
func (p *partialPacket) add(frame *ndnlp.Frame) {
	p.fragments[frame.Piece] = bytes.Clone(frame.Packet)
	p.count++
	p.size += len(frame.Packet)
	if frame.Piece == 0 {
		p.first = ndnlp.Frame{
			PitToken: bytes.Clone(frame.PitToken),
			Nack:     frame.Nack,
			Reason:   frame.Reason,
			NoCache:  frame.NoCache,
		}
	}
}
