package serve

import (
	"context"
	"time"

	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	// mostQueued is the bytes that may wait for one face. Beyond it, that face's packets are dropped.
	mostQueued = 4 << 20
	// largestSpare is the size above which a buffer that has been written is not kept.
	largestSpare = mostQueued / 8
	// lastWords is how long a face has to take its queue once the server stops.
	lastWords = 300 * time.Millisecond
)

// send queues a frame, with a seal if it is for a peer.
func (s *Server) send(to *face, frame *ndnlp.Frame, sealed bool) {
	if to == nil || to.closed {
		return
	}
	if len(to.queue) > mostQueued {
		s.counts.dropped[slowReader]++
		return
	}

	start := len(to.queue)
	s.enqueue(to, frame, sealed)
	tooLarge := to.datagrams && len(to.queue)-start > s.MTU
	if tooLarge && len(frame.Packet) > 0 {
		overhead := len(to.queue) - start - len(frame.Packet)
		to.queue = to.queue[:start]
		s.enqueueFragments(to, frame, sealed, overhead)
	}
	if to != s.reading {
		signal(to.wake)
	}
}

func (s *Server) enqueue(to *face, frame *ndnlp.Frame, sealed bool) {
	if sealed {
		to.queue = s.key.Append(to.queue, frame, s.nextSeal(to))
	} else {
		to.queue = frame.Append(to.queue)
	}
}

// keepWriting is a face's writer. It flushes whenever it is woken, and once more when ctx ends.
func (s *Server) keepWriting(ctx context.Context, f *face) {
	stopWatching := context.AfterFunc(ctx, func() {
		signal(f.wake)
		time.AfterFunc(lastWords, f.hangUp)
	})
	defer stopWatching()
	defer f.hangUp()

	for {
		<-f.wake
		open := s.flush(f)
		if !open || ctx.Err() != nil {
			return
		}
	}
}

// flush writes what waits for a face, and reports whether the face is still open.
func (s *Server) flush(f *face) bool {
	f.writing.Lock()
	defer f.writing.Unlock()

	s.lock.Lock()
	frames := f.queue
	closed := f.closed
	f.queue = f.spare[:0]
	s.lock.Unlock()

	f.spare = frames
	if cap(frames) > largestSpare {
		f.spare = nil
	}
	if closed {
		return false
	}
	return f.writeFrames(frames) == nil
}

// writeFrames writes to a stream all at once, and otherwise a datagram for each frame.
func (f *face) writeFrames(frames []byte) error {
	for len(frames) > 0 {
		size := len(frames)
		if f.datagrams {
			_, _, rest, _ := tlv.Next(frames)
			size -= len(rest)
		}
		if err := f.write(frames[:size]); err != nil {
			return err
		}
		frames = frames[size:]
	}
	return nil
}
