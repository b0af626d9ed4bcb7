package ndnlp

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Append appends the frame's encoding, which is the bare packet if it has no fields.
func (f *Frame) Append(to []byte) []byte {
	to, _ = f.append(to, nil)
	return to
}

// append also returns where the seal, if any, ends.
func (f *Frame) append(to, seal []byte) (_ []byte, sealEnd int) {
	start := len(to)
	to, sealEnd = f.appendFields(to, seal)
	length := len(to) - start
	hasPacket := len(f.Packet) > 0
	if hasPacket && length == 0 {
		return append(to, f.Packet...), 0
	}

	// The head goes in once the length is known, but before there is a packet to move.
	if hasPacket {
		length += tlv.Size(fragment, len(f.Packet))
	}
	var space [10]byte
	head := append(space[:0], lpPacket)
	head = tlv.AppendVar(head, uint64(length))
	to = slices.Insert(to, start, head...)

	if hasPacket {
		to = tlv.Append(to, fragment, f.Packet)
	}
	return to, sealEnd + len(head)
}

// appendFields appends the header fields, in the order of their types.
func (f *Frame) appendFields(to, seal []byte) (_ []byte, sealEnd int) {
	if f.Pieces > 1 {
		to = f.appendFragmentation(to)
	}
	if len(f.PitToken) > 0 {
		to = tlv.Append(to, pitToken, f.PitToken)
	}
	if f.Nack {
		to = appendNack(to, f.Reason)
	}
	if f.NoCache {
		to = appendInnerNumber(to, cachePolicy, cachePolicyType, noCachePolicy)
	}
	if f.CongestionMark > 0 {
		to = tlv.AppendUint(to, congestionMark, f.CongestionMark)
	}
	if hops := f.hopsField(); hops > 0 {
		to = tlv.AppendUint(to, tags.Hops, hops)
	}

	// The types of the message and the seal lie among those of the tags.
	to = f.appendTags(to, 0, tags.Message)
	if len(f.Message) > 0 {
		to = tlv.Append(to, tags.Message, f.Message)
	}
	if seal != nil {
		to = tlv.Append(to, tags.Seal, seal)
	}
	sealEnd = len(to)
	to = f.appendTags(to, tags.Seal, math.MaxUint16)
	return to, sealEnd
}

func (f *Frame) appendFragmentation(to []byte) []byte {
	var fixedWidth [8]byte
	binary.BigEndian.PutUint64(fixedWidth[:], f.Sequence)
	to = tlv.Append(to, sequence, fixedWidth[:])
	to = tlv.AppendUint(to, fragIndex, f.Piece)
	return tlv.AppendUint(to, fragCount, f.Pieces)
}

func appendNack(to []byte, reason NackReason) []byte {
	if reason == 0 {
		return tlv.Append(to, nack, "")
	}
	return appendInnerNumber(to, nack, nackReason, uint64(reason))
}

// appendInnerNumber appends a field whose value is one element, which holds a number.
func appendInnerNumber(to []byte, outerType, innerType, number uint64) []byte {
	var space [16]byte
	inner := tlv.AppendUint(space[:0], innerType, number)
	return tlv.Append(to, outerType, inner)
}

func (f *Frame) hopsField() uint64 {
	field := uint64(f.Hops) << hopsShift
	if f.Prefetch {
		field |= prefetchFlag
	}
	if f.Original {
		field |= originalFlag
	}
	return field
}

func (f *Frame) appendTags(to []byte, above, below ndncache.Tag) []byte {
	for tag, value := range f.Tags.All() {
		if above < tag && tag < below {
			to = tlv.AppendUint(to, uint64(tag), value)
		}
	}
	return to
}
