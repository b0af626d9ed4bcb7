// Package ndnlp carries a policy's tags and control messages in NDNLPv2, the
// link protocol of NDN.
//
// They travel as header fields that a stock forwarder skips and strips, around
// an Interest or Data that is never changed. Anyone can write such fields, so
// take them only from a neighbour that you trust, or that proves itself with a [Key].
package ndnlp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
)

// MaxPacket is the most bytes of an Interest or Data, and MaxFrame of a frame around one.
const (
	MaxPacket = 8800
	MaxFrame  = MaxPacket + 256
)

// A Frame is one NDNLPv2 packet. The slices of one that was parsed are part of its bytes.
type Frame struct {
	// Packet is the Interest or Data, or one piece of it. It is empty in a frame that only has fields.
	Packet []byte
	// A packet that is cut up has Pieces above 1. They have Sequence numbers in a row, and count from Piece 0.
	Sequence, Piece, Pieces uint64
	// PitToken, of up to 32 bytes, comes with an Interest and must go back with its answer.
	PitToken []byte
	// Nack is set if the Interest in Packet was refused.
	Nack   bool
	Reason NackReason
	// NoCache is set if the Data must not be stored.
	NoCache bool

	// Hops, Original, Prefetch and Tags are those of an [ndncache.Interest] or [ndncache.Data] as it leaves its sender.
	Hops               uint8
	Original, Prefetch bool
	Tags               ndncache.Tags
	// Message is a control message of an [ndncache.Coordinator].
	Message []byte

	// whole and seal are what [Key.Open] checks.
	whole, seal []byte
}

// A NackReason says why an Interest was refused.
type NackReason uint64

// The reasons that NDNLPv2 defines. Zero gives none.
const (
	Congestion NackReason = 50
	Duplicate  NackReason = 100
	NoRoute    NackReason = 150
)

// The types of NDNLPv2.
const (
	interestType, dataType = 5, 6

	lpPacket        = 100
	fragment        = 80
	sequence        = 81
	fragIndex       = 82
	fragCount       = 83
	pitToken        = 98
	nack            = 800
	nackReason      = 801
	incomingFaceID  = 817
	cachePolicy     = 820
	cachePolicyType = 821
)

var (
	errFrame = errors.New("not one whole NDN packet or NDNLPv2 frame")
	errSize  = fmt.Errorf("a packet is over the limit of %d bytes", MaxPacket)
	errField = errors.New("an NDNLPv2 field is malformed, repeated, out of order, or unknown and not to be skipped")
)

// Split returns the length of the frame at the start of a stream, or 0 if more
// bytes are needed. After an error the stream cannot be read further.
func Split(stream []byte) (int, error) {
	if len(stream) < 2 || stream[1] == 253 && len(stream) < 4 {
		return 0, nil
	}
	length, size := tlv.Var(stream[1:])
	switch total := 1 + size + int(min(length, MaxFrame)); {
	case stream[0] != lpPacket && stream[0] != interestType && stream[0] != dataType:
		return 0, errFrame
	case stream[1] > 253 || total > MaxFrame:
		return 0, errSize
	case size == 0:
		return 0, errFrame
	case total <= len(stream):
		return total, nil
	}
	return 0, nil
}

// Parse reads a frame, or a bare Interest or Data, into f. It allocates nothing.
func (f *Frame) Parse(wire []byte) error {
	*f = Frame{whole: wire}
	typ, fields, rest, ok := tlv.Next(wire)
	switch {
	case !ok || len(rest) > 0 || typ != lpPacket && typ != interestType && typ != dataType:
		return errFrame
	case typ != lpPacket:
		f.Packet, fields = wire, nil
	}
	for last := uint64(0); len(fields) > 0; {
		var value []byte
		if typ, value, fields, ok = tlv.Next(fields); !ok || !f.read(typ, value) {
			return errField
		}
		// Fields come in the order of their types, and the fragment last. Of those that we skip, some may repeat.
		if typ == fragment && len(fields) > 0 || typ != fragment && (typ < last || typ == last && (typ <= cachePolicy || typ >= tags.Hops)) {
			return errField
		}
		last = typ
	}
	if len(f.Packet) > MaxPacket || len(f.Message) > MaxPacket {
		return errSize
	}
	if f.Piece >= max(1, f.Pieces) {
		return errField
	}
	return nil
}

func (f *Frame) read(typ uint64, value []byte) bool {
	number, isNumber := tlv.Uint(value)
	switch typ {
	case fragment:
		f.Packet = value
	case sequence:
		f.Sequence = number
		return isNumber
	case fragIndex:
		f.Piece = number
		return isNumber
	case fragCount:
		f.Pieces = number
		return isNumber
	case pitToken:
		f.PitToken = value
		return len(value) >= 1 && len(value) <= 32
	case nack:
		f.Nack, f.Reason = true, NackReason(innerNumber(value, nackReason))
	case cachePolicy:
		f.NoCache = innerNumber(value, cachePolicyType) == 1
	case incomingFaceID:
	case tags.Hops:
		if isNumber {
			f.Hops, f.Prefetch, f.Original = uint8(min(number>>2, math.MaxUint8)), number&2 != 0, number&1 != 0
		}
	case tags.Message:
		f.Message = value
	case tags.Seal:
		f.seal = value
	default:
		if typ <= 959 && isNumber {
			f.Tags.Set(ndncache.Tag(typ), number) // which takes only our own types
		}
		return typ >= 800 && typ <= 959 && typ%4 == 0
	}
	return true
}

func innerNumber(value []byte, want uint64) uint64 {
	typ, inner, _, _ := tlv.Next(value)
	if number, ok := tlv.Uint(inner); ok && typ == want {
		return number
	}
	return 0
}

// Append appends the frame's encoding, which is the bare packet if it has no fields.
func (f *Frame) Append(to []byte) []byte {
	to, _ = f.append(to, nil)
	return to
}

// append also returns where the seal, if any, ends.
func (f *Frame) append(to, seal []byte) (_ []byte, sealEnd int) {
	start := len(to)
	if to, sealEnd = f.appendFields(to, seal); len(to) == start && len(f.Packet) > 0 {
		return append(to, f.Packet...), 0
	}
	length := len(to) - start
	if len(f.Packet) > 0 {
		length += tlv.Size(fragment, len(f.Packet))
	}
	var space [10]byte
	head := tlv.AppendVar(append(space[:0], lpPacket), uint64(length))
	if to = slices.Insert(to, start, head...); len(f.Packet) > 0 {
		to = tlv.Append(to, fragment, f.Packet)
	}
	return to, sealEnd + len(head)
}

func (f *Frame) appendFields(to, seal []byte) (_ []byte, sealEnd int) {
	var space [16]byte
	if f.Pieces > 1 {
		to = tlv.AppendUint(tlv.AppendUint(tlv.Append(to, sequence, binary.BigEndian.AppendUint64(space[:0], f.Sequence)), fragIndex, f.Piece), fragCount, f.Pieces)
	}
	if len(f.PitToken) > 0 {
		to = tlv.Append(to, pitToken, f.PitToken)
	}
	if f.Nack && f.Reason == 0 {
		to = tlv.Append(to, nack, "")
	} else if f.Nack {
		to = tlv.Append(to, nack, tlv.AppendUint(space[:0], nackReason, uint64(f.Reason)))
	}
	if f.NoCache {
		to = tlv.Append(to, cachePolicy, tlv.AppendUint(space[:0], cachePolicyType, 1))
	}
	if hops := uint64(f.Hops)<<2 | bit(f.Prefetch)<<1 | bit(f.Original); hops > 0 {
		to = tlv.AppendUint(to, tags.Hops, hops)
	}
	to = f.appendTags(to, 0, tags.Message)
	if len(f.Message) > 0 {
		to = tlv.Append(to, tags.Message, f.Message)
	}
	if seal != nil {
		to = tlv.Append(to, tags.Seal, seal)
	}
	return f.appendTags(to, tags.Seal, math.MaxUint16), len(to)
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

func (f *Frame) appendTags(to []byte, above, below ndncache.Tag) []byte {
	for tag, value := range f.Tags.All() {
		if above < tag && tag < below {
			to = tlv.AppendUint(to, uint64(tag), value)
		}
	}
	return to
}
