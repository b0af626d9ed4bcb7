package control

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/ndnroam/ndnroam/ndncache"
)

// ErrMalformed is the error for any message that cannot be read.
var ErrMalformed = errors.New("control message is cut off, out of range or meant for another policy")

// A Reader takes a message apart. After a fault it returns zeros, and End reports it.
type Reader struct {
	rest   []byte
	failed bool
}

// NewReader starts on a message that should be of the given kind.
func NewReader(message []byte, kind Kind) Reader {
	if KindOf(message) != kind || kind == 0 {
		return Reader{failed: true}
	}
	return Reader{rest: message[1:]}
}

// Require marks the message as malformed unless ok, and reports whether it is still without fault.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.rest = nil
		r.failed = true
	}
	return !r.failed
}

// Uint reads what [Writer.Uint] wrote, which must not be above most.
func (r *Reader) Uint(most uint64) uint64 {
	v, size := binary.Uvarint(r.rest)
	if !r.Require(size > 0 && v <= most) {
		return 0
	}
	r.rest = r.rest[size:]
	return v
}

// Count reads the length of a list whose items each take a byte or more.
func (r *Reader) Count(most int) int {
	return int(r.Uint(uint64(min(most, len(r.rest)))))
}

// Node reads a node's ID.
func (r *Reader) Node() ndncache.NodeID { return ndncache.NodeID(r.Uint(math.MaxUint32)) }

// Bytes reads n bytes, which stay part of the message.
func (r *Reader) Bytes(n int) []byte {
	if !r.Require(len(r.rest) >= n) {
		return nil
	}
	b := r.rest[:n]
	r.rest = r.rest[n:]
	return b
}

// Uint32 reads what [Writer.Uint32] wrote.
func (r *Reader) Uint32() uint32 {
	if b := r.Bytes(4); b != nil {
		return binary.BigEndian.Uint32(b)
	}
	return 0
}

// Float reads what [Writer.Float] wrote, which must be finite and not negative.
func (r *Reader) Float() float64 {
	x := float64(math.Float32frombits(r.Uint32()))
	if !r.Require(x >= 0 && x <= math.MaxFloat32) {
		return 0
	}
	return x
}

// NameBytes reads the bytes of a name, and leaves them unchecked.
func (r *Reader) NameBytes() []byte {
	length := r.Count(math.MaxInt)
	return r.Bytes(length)
}

// Name reads what [Writer.Name] wrote.
func (r *Reader) Name() ndncache.Name {
	name, err := ndncache.DecodeName(r.NameBytes())
	r.Require(err == nil)
	return name
}

// More reports whether any of the message is left to read.
func (r *Reader) More() bool { return len(r.rest) > 0 }

// End reports whether the whole message was read without fault.
func (r *Reader) End() error {
	if !r.Require(len(r.rest) == 0) {
		return ErrMalformed
	}
	return nil
}
