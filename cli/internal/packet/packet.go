// Package packet reads the Interests and Data of NDN's packet format 0.3, as far as a forwarder needs to.
package packet

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

// The types of the two packets.
const (
	InterestType = 5
	DataType     = 6
)

// nameType is the type of the first element of both.
const nameType = 7

// ErrMalformed is the error for any packet that cannot be read.
var ErrMalformed = errors.New("malformed packet")

// A visitor takes an element and the number of bytes that follow it. It reports whether the element is valid.
type visitor func(typ uint64, value []byte, after int) bool

// walk visits each known element. One that is unknown or out of order spoils
// the packet if it is critical, and is otherwise skipped.
func walk(elements []byte, order []uint64, visit visitor) bool {
	for len(elements) > 0 {
		typ, value, rest, ok := tlv.Next(elements)
		if !ok {
			return false
		}
		elements = rest

		place := slices.Index(order, typ)
		if place < 0 {
			if isCritical(typ) {
				return false
			}
			continue
		}
		valid := visit(typ, value, len(rest))
		if !valid {
			return false
		}
		order = order[place+1:]
	}
	return true
}

// isCritical is false for a type that is even and above 31, unless it is too large to be a type at all.
func isCritical(typ uint64) bool {
	const lastAlwaysCritical = 31
	return typ <= lastAlwaysCritical || typ%2 == 1 || typ > math.MaxUint32
}

// open returns the elements of a packet, which must start with its name.
func open(wire []byte, want uint64) ([]byte, bool) {
	typ, elements, rest, ok := tlv.Next(wire)
	onePacket := ok && typ == want && len(rest) == 0
	startsWithName := len(elements) > 0 && elements[0] == nameType
	return elements, onePacket && startsWithName
}

func milliseconds(value []byte) (time.Duration, bool) {
	const most = uint64(math.MaxInt64 / time.Millisecond)
	count, ok := tlv.Uint(value)
	return time.Duration(min(count, most)) * time.Millisecond, ok
}
