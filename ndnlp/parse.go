package ndnlp

import (
	"errors"
	"fmt"
	"math"

	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
)

var (
	errFrame = errors.New("not one whole NDN packet or NDNLPv2 frame")
	errSize  = fmt.Errorf("a packet is over the limit of %d bytes", MaxPacket)
	errField = errors.New("an NDNLPv2 field is malformed, repeated, out of order, or unknown and not to be skipped")
)

const longestPitToken = 32

// A receiver may skip an unknown field whose type is in this range and a multiple of four.
const (
	firstSkippable = 800
	lastSkippable  = 959
)

func isFrameType(typ uint64) bool { return typ == lpPacket || typ == interestType || typ == dataType }

func isSkippable(typ uint64) bool { return typ >= firstSkippable && typ <= lastSkippable && typ%4 == 0 }

// Split returns the length of the frame at the start of a stream, or 0 if more
// bytes are needed. After an error the stream cannot be read further.
func Split(stream []byte) (int, error) {
	if !holdsHead(stream) {
		return 0, nil
	}
	if !isFrameType(uint64(stream[0])) {
		return 0, errFrame
	}

	length, lengthSize := tlv.Var(stream[1:])
	total := 1 + lengthSize + int(min(length, MaxFrame))
	overTwoBytes := stream[1] > tlv.Follows2
	switch {
	case overTwoBytes || total > MaxFrame:
		return 0, errSize
	case lengthSize == 0:
		return 0, errFrame
	case total > len(stream):
		return 0, nil
	}
	return total, nil
}

// holdsHead reports whether enough has come to judge a frame's type and length.
func holdsHead(stream []byte) bool {
	const (
		shortHead = 2 // the type, and a length of one byte
		longHead  = 4 // the type, a marker, and a length of two bytes
	)
	if len(stream) < shortHead {
		return false
	}
	return stream[1] != tlv.Follows2 || len(stream) >= longHead
}

// Parse reads a frame, or a bare Interest or Data, into f. It allocates nothing.
func (f *Frame) Parse(wire []byte) error {
	*f = Frame{whole: wire}
	typ, fields, rest, ok := tlv.Next(wire)
	if !ok || len(rest) > 0 || !isFrameType(typ) {
		return errFrame
	}

	if typ != lpPacket {
		f.Packet = wire
	} else if err := f.readFields(fields); err != nil {
		return err
	}

	if len(f.Packet) > MaxPacket || len(f.Message) > MaxPacket {
		return errSize
	}
	if f.Piece >= max(1, f.Pieces) {
		return errField
	}
	return nil
}

// readFields takes the header fields in the order of their types, and the fragment last.
func (f *Frame) readFields(fields []byte) error {
	var previous uint64
	for len(fields) > 0 {
		typ, value, rest, ok := tlv.Next(fields)
		if !ok {
			return errField
		}
		valid := f.readField(typ, value)

		inOrder := mayFollow(previous, typ)
		if typ == fragment {
			inOrder = len(rest) == 0
		}
		if !valid || !inOrder {
			return errField
		}
		previous = typ
		fields = rest
	}
	return nil
}

// mayFollow reports whether two header fields are in order. Of those that we skip, some may repeat.
func mayFollow(previous, typ uint64) bool {
	mayRepeat := typ > cachePolicy && typ < tags.Hops
	return typ > previous || (typ == previous && mayRepeat)
}

// readField reports whether the field is well formed, or may be skipped.
func (f *Frame) readField(typ uint64, value []byte) bool {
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
		return len(value) >= 1 && len(value) <= longestPitToken
	case nack:
		f.Nack = true
		f.Reason = NackReason(innerNumber(value, nackReason))
	case cachePolicy:
		f.NoCache = innerNumber(value, cachePolicyType) == noCachePolicy
	case congestionMark:
		if isNumber {
			f.CongestionMark = number
		}
	case incomingFaceID:
		// It is known, and of no use here.
	case tags.Hops:
		if isNumber {
			f.readHops(number)
		}
	case tags.Message:
		f.Message = value
	case tags.Seal:
		f.seal = value
	default:
		isOurs := typ <= lastSkippable && ndncache.Tag(typ).Valid()
		if isOurs && isNumber {
			f.Tags.Set(ndncache.Tag(typ), number)
		}
		return isSkippable(typ)
	}
	return true
}

func (f *Frame) readHops(field uint64) {
	f.Hops = uint8(min(field>>hopsShift, math.MaxUint8))
	f.Prefetch = field&prefetchFlag != 0
	f.Original = field&originalFlag != 0
}

// innerNumber returns the number in the first element of a value, or 0 if that is not of the type wanted.
func innerNumber(value []byte, want uint64) uint64 {
	typ, inner, _, _ := tlv.Next(value)
	if number, ok := tlv.Uint(inner); ok && typ == want {
		return number
	}
	return 0
}
