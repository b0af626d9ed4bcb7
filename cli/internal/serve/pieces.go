package serve

import (
	"bytes"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// An assembly is the pieces of one packet that have come so far.
type assembly struct {
	// first holds the fields of piece 0, which are the packet's.
	first  ndnlp.Frame
	pieces [][]byte
	count  int
	size   int
}

// assemble takes in a piece. With the last it makes the frame the whole packet's, and reports true.
func (f *face) assemble(frame *ndnlp.Frame) bool {
	const mostPackets, mostPieces = 16, 64
	if frame.Pieces > mostPieces || len(frame.Packet) == 0 {
		return false
	}
	if f.pieces == nil {
		f.pieces = ndncache.NewTable[uint64, assembly](mostPackets)
	}
	key := frame.Sequence - frame.Piece
	a := f.pieces.Put(key)
	if len(a.pieces) != int(frame.Pieces) {
		*a = assembly{pieces: make([][]byte, frame.Pieces)}
	}
	if a.pieces[frame.Piece] != nil {
		return false
	}
	if a.size += len(frame.Packet); a.size > ndnlp.MaxPacket {
		f.pieces.Delete(key)
		return false
	}
	if a.pieces[frame.Piece], a.count = bytes.Clone(frame.Packet), a.count+1; frame.Piece == 0 {
		a.first = ndnlp.Frame{PitToken: bytes.Clone(frame.PitToken), Nack: frame.Nack, Reason: frame.Reason, NoCache: frame.NoCache}
	}
	if a.count < len(a.pieces) {
		return false
	}
	*frame = a.first
	frame.Packet = slices.Concat(a.pieces...)
	return f.pieces.Delete(key)
}
