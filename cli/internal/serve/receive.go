package serve

import (
	"cmp"
	"net"

	"github.com/ndnroam/ndnroam/cli/internal/packet"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// scratch is reused from packet to packet, so that a hit allocates nothing.
type scratch struct {
	// reading is the face whose reader is at work, and will flush it.
	reading  *face
	frame    ndnlp.Frame
	interest forward.Interest[*asker]
	data     ndncache.Data
	// congestionMark is that of the Data that is being passed on, and 0 for Data from the store.
	congestionMark uint64
	// spare is an asker that nothing else holds.
	spare *asker
	// prefixes holds the names lately asked for that are not an entry's own.
	prefixes [256]ndncache.Name
}

// read takes in a connection's frames until it ends or garbles.
func (s *Server) read(conn net.Conn, f *face) error {
	defer s.locked(func() { s.closeFace(f) })

	buffer := make([]byte, 2*ndnlp.MaxFrame)
	held := 0 // the bytes of a frame whose end is yet to come
	for {
		count, err := conn.Read(buffer[held:])
		rest, garbled := s.take(f, buffer[:held+count])
		if !f.datagrams {
			held = copy(buffer, rest)
			err = cmp.Or(garbled, err)
		}

		// A client's reader sends the answers itself, and so waits for a client that is slow to take them.
		if f.isClient() {
			open := s.flush(f)
			if !open {
				return net.ErrClosed
			}
		}
		if err != nil {
			return err
		}
	}
}

// take handles the whole frames at the start of some bytes, and returns the rest.
func (s *Server) take(f *face, bytes []byte) (rest []byte, err error) {
	s.locked(func() {
		if f.isClient() && !f.datagrams {
			s.reading = f
		}
		rest, err = s.onFrames(f, bytes)
		s.reading = nil

		cutOff := f.datagrams && len(rest) > 0
		if err != nil || cutOff {
			s.counts.dropped[malformed]++
		}
	})
	return rest, err
}

func (s *Server) onFrames(f *face, bytes []byte) (rest []byte, err error) {
	for !f.closed {
		bytes = f.passOverUnread(bytes)
		size, err := ndnlp.Split(bytes)
		if err != nil && f.mayPassOverInvalid() {
			f.unread, err = sizeOfInvalid(bytes)
			if f.unread > 0 {
				s.counts.dropped[malformed]++
				continue
			}
		}
		if size == 0 {
			return bytes, err
		}
		f.heard = s.now
		reason := s.onFrame(f, bytes[:size])
		if reason != notDropped {
			s.counts.dropped[reason]++
		}
		bytes = bytes[size:]
	}
	return bytes, nil
}

// onFrame is the link layer: the seal, reassembly, the control message, and then the packet's own pipeline.
func (s *Server) onFrame(f *face, wire []byte) dropReason {
	frame := &s.frame
	if err := frame.Parse(wire); err != nil {
		return malformed
	}
	peer, seal := s.identify(f, frame)
	if frame.Pieces > 1 {
		whole, reason := f.reassemble(s.now, frame, peer)
		if !whole {
			return reason
		}
	}
	if peer == nil {
		clearPeerFields(frame)
	}

	if len(frame.Message) > 0 {
		reason := s.onControl(peer, seal.Sender, frame.Message)
		if reason != notDropped {
			return reason
		}
	}
	if len(frame.Packet) == 0 {
		return notDropped
	}

	from := peer // which stays nil for a client
	if peer == nil && f.dialledStockUpstream() {
		from = f.neighbour
	}
	isData := frame.Packet[0] == packet.DataType
	isAnswer := isData || frame.Nack
	switch {
	case !isAnswer:
		return s.onInterest(f, from, seal.HasUpstream)
	case from == nil:
		return answerFromClient
	case isData:
		return s.onData(from)
	}
	return s.onNack(from)
}

// clearPeerFields resets the fields for which only a peer's word is taken.
func clearPeerFields(frame *ndnlp.Frame) {
	frame.Hops = 0
	frame.Original = true
	frame.Prefetch = false
	frame.Tags = ndncache.Tags{}
}
