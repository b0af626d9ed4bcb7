// Package control encodes the control messages of the policies in this module.
package control

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Kind is the first byte of a message. Each is listed once, here, so that a
// node never takes another policy's message for its own.
type Kind byte

// The kinds of message.
const (
	Neighbours Kind = iota + 1 // egobetw

	StationAlive // ocp and grims
	Report
	RelayedReport
	Thresholds // ocp
	Orders     // grims

	Mandates // qcr

	Route // enroute
	Keep
	Parked
	Gone

	Request // exchange
	Offer
	Accept

	Digest // roam
)

// A Writer is a message being built.
type Writer []byte

// NewWriter starts a message in the space of buffer.
func NewWriter(buffer []byte, kind Kind) Writer { return append(buffer[:0], byte(kind)) }

// Uint appends a number in as few bytes as it needs.
func (w Writer) Uint(v uint64) Writer { return binary.AppendUvarint(w, v) }

// Uint32 appends a number in four bytes.
func (w Writer) Uint32(v uint32) Writer { return binary.BigEndian.AppendUint32(w, v) }

// Float appends a number in single precision.
func (w Writer) Float(x float64) Writer { return w.Uint32(math.Float32bits(float32(x))) }

// Name appends a name.
func (w Writer) Name(n ndncache.Name) Writer {
	return append(w.Uint(uint64(len(n.Wire()))), n.Wire()...)
}

// An Outbox holds the messages that events call for until the next tick, when there is a Sender.
type Outbox struct {
	letters []letter
}

type letter struct {
	to      ndncache.NodeID
	message Writer
}

// Add queues the message that write makes from an empty one, unless very many are waiting.
func (o *Outbox) Add(to ndncache.NodeID, kind Kind, write func(Writer) Writer) {
	const most = 1024
	if n := len(o.letters); n < most {
		o.letters = slices.Grow(o.letters, 1)[:n+1]
		o.letters[n] = letter{to, write(NewWriter(o.letters[n].message, kind))}
	}
}

// Flush sends what is waiting.
func (o *Outbox) Flush(out ndncache.Sender) {
	for _, l := range o.letters {
		out.Send(l.to, l.message)
	}
	o.letters = o.letters[:0]
}

// SlotOf returns the number of the slot that a time is in. Slots start at multiples of their length.
func SlotOf(now ndncache.Time, length time.Duration) (number uint64, start ndncache.Time) {
	number = uint64(max(0, now)) / uint64(length)
	return number, ndncache.Time(number * uint64(length))
}

// KindOf returns a message's kind, or 0 if it is empty.
func KindOf(message []byte) Kind {
	if len(message) == 0 {
		return 0
	}
	return Kind(message[0])
}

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

// Require marks the message as malformed unless ok.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.rest, r.failed = nil, true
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
func (r *Reader) Count(most int) int { return int(r.Uint(uint64(min(most, len(r.rest))))) }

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
	if x := float64(math.Float32frombits(r.Uint32())); r.Require(x >= 0 && x <= math.MaxFloat32) {
		return x
	}
	return 0
}

// NameBytes reads the bytes of a name, and leaves them unchecked.
func (r *Reader) NameBytes() []byte { return r.Bytes(r.Count(math.MaxInt)) }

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
