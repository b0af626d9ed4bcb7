package serve

import (
	"errors"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

// longestInvalid is the most bytes of an invalid frame that are passed over.
// A length beyond it is likelier to mean that the stream is out of step.
const longestInvalid = 1 << 20

var errOutOfStep = errors.New("an invalid packet claims a length of over 1 MiB")

// mayPassOverInvalid reports whether a stream outlives an invalid frame. That to a
// neighbour carries every client's packets, and a client's carries only its own.
func (f *face) mayPassOverInvalid() bool { return !f.isClient() && !f.datagrams }

// passOverUnread drops from the start of some bytes those that belong to an invalid frame.
func (f *face) passOverUnread(bytes []byte) []byte {
	count := min(f.unread, len(bytes))
	f.unread -= count
	return bytes[count:]
}

// sizeOfInvalid returns the size of the invalid frame at the start of a stream, or 0 if more bytes are needed to tell.
func sizeOfInvalid(stream []byte) (int, error) {
	_, typeSize := tlv.LooseVar(stream)
	length, lengthSize := tlv.LooseVar(stream[typeSize:])
	switch {
	case typeSize == 0 || lengthSize == 0:
		return 0, nil
	case length > longestInvalid:
		return 0, errOutOfStep
	}
	return typeSize + lengthSize + int(length), nil
}
