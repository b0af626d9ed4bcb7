package control

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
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
	wire := n.Wire()
	return append(w.Uint(uint64(len(wire))), wire...)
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
	const mostWaiting = 1024
	waiting := len(o.letters)
	if waiting >= mostWaiting {
		return
	}

	// Growing without clearing keeps the buffer of a letter that has been sent.
	o.letters = slices.Grow(o.letters, 1)[:waiting+1]
	empty := NewWriter(o.letters[waiting].message, kind)
	o.letters[waiting] = letter{to: to, message: write(empty)}
}

// Flush sends what is waiting.
func (o *Outbox) Flush(out ndncache.Sender) {
	for _, l := range o.letters {
		out.Send(l.to, l.message)
	}
	o.letters = o.letters[:0]
}
