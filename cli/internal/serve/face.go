package serve

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	// mostQueued is the bytes that may wait for one face. Beyond it, that face's packets are dropped.
	mostQueued = 4 << 20
	// writeTimeout is how long a face may take no bytes before it is closed.
	writeTimeout = 10 * time.Second
	lastWords    = 300 * time.Millisecond
)

// A face is a connection, or one sender of datagrams.
type face struct {
	id int32
	// host is what the request log calls it.
	host      string
	datagrams bool
	write     func([]byte) error
	// hangUp ends the connection, and with it the reader.
	hangUp func()
	// neighbour is set on a face that this server dialled.
	neighbour *neighbour
	wake      chan struct{}

	// writing is held from taking the queue to the end of its writing, to keep the order.
	writing sync.Mutex
	spare   []byte

	// The rest is under the server's lock.
	queue           []byte
	closed, warned  bool
	heard, lastSeal ndncache.Time
	waiting         []*asker
	open            int
	pruned          ndncache.Time
	pieces          *ndncache.Table[uint64, assembly]
}

// addFace registers a face, and starts its writer. At the limit, the client that has been silent longest makes room.
func (s *Server) addFace(ctx context.Context, f *face) {
	s.faces = (s.faces + 1) & math.MaxInt32
	f.id, f.heard, f.wake = s.faces, s.now, make(chan struct{}, 1)
	if f.neighbour == nil && len(s.clients) >= s.MaxConnections {
		quietest := slices.MinFunc(slices.Collect(maps.Keys(s.clients)), func(a, b *face) int { return cmp.Or(cmp.Compare(a.heard, b.heard), cmp.Compare(a.id, b.id)) })
		s.counts.dropped["connection_limit"]++
		s.closeFace(quietest)
	}
	if f.neighbour == nil {
		s.clients[f] = struct{}{}
	}
	s.tasks.Go(func() {
		defer context.AfterFunc(ctx, func() { signal(f.wake); time.AfterFunc(lastWords, f.hangUp) })()
		defer f.hangUp()
		for <-f.wake; s.flush(f) && ctx.Err() == nil; <-f.wake {
		}
	})
}

func (s *Server) closeFace(f *face) {
	if !f.closed {
		f.closed, f.queue = true, nil
		s.forgetExpired(f, true)
		delete(s.clients, f)
		signal(f.wake)
		go f.hangUp()
	}
}

// flush writes what waits for a face, and reports whether the face is still open.
func (s *Server) flush(f *face) bool {
	f.writing.Lock()
	defer f.writing.Unlock()
	s.lock.Lock()
	frames, open := f.queue, !f.closed
	f.queue = f.spare[:0]
	s.lock.Unlock()
	if f.spare = frames; cap(frames) > mostQueued/8 {
		f.spare = nil
	}
	for len(frames) > 0 && open {
		size := len(frames)
		if f.datagrams {
			_, _, rest, _ := tlv.Next(frames)
			size -= len(rest)
		}
		open, frames = f.write(frames[:size]) == nil, frames[size:]
	}
	return open
}

// send queues a frame, with a seal if it is for a peer.
func (s *Server) send(to *face, frame *ndnlp.Frame, sealed bool) {
	switch {
	case to == nil || to.closed:
		return
	case len(to.queue) > mostQueued:
		s.counts.dropped["slow_reader"]++
		return
	case sealed:
		s.lastSeal = max(s.lastSeal+1, s.now)
		to.queue = s.key.Append(to.queue, frame, ndnlp.Seal{Sender: s.Node.ID, Sent: s.lastSeal, Station: s.Node.Station, HasUpstream: s.upstream.up() && to != s.upstream.face})
	default:
		to.queue = frame.Append(to.queue)
	}
	if to != s.reading {
		signal(to.wake)
	}
}

func connectionFace(conn net.Conn) *face {
	host, _, _ := net.SplitHostPort(fmt.Sprint(conn.RemoteAddr()))
	return &face{
		host: cmp.Or(host, "local"), datagrams: conn.LocalAddr().Network() == "udp",
		hangUp: func() { _ = conn.Close() }, // it may be closed already
		write: func(frames []byte) error {
			err := conn.SetWriteDeadline(time.Now().Add(writeTimeout))
			if err == nil {
				_, err = conn.Write(frames)
			}
			return err
		},
	}
}

// read takes in a connection's frames until it ends or garbles.
func (s *Server) read(conn net.Conn, f *face) (err error) {
	defer s.locked(func() { s.closeFace(f) })
	buffer, held := make([]byte, 2*ndnlp.MaxFrame), 0
	for err == nil {
		var count int
		count, err = conn.Read(buffer[held:])
		rest, garbled := s.take(f, buffer[:held+count])
		if held = copy(buffer, rest); f.datagrams {
			held = 0
		} else {
			err = cmp.Or(garbled, err)
		}
		// A client's reader sends the answers itself, and so waits for a client that is slow to take them.
		if f.neighbour == nil && !s.flush(f) {
			return net.ErrClosed
		}
	}
	return err
}

// take handles the whole frames at the start of some bytes, and returns the rest.
func (s *Server) take(f *face, bytes []byte) (rest []byte, err error) {
	s.locked(func() {
		if f.neighbour == nil && !f.datagrams {
			s.reading = f
		}
		for !f.closed {
			var size int
			if size, err = ndnlp.Split(bytes); size == 0 {
				break
			}
			f.heard = s.now
			if reason := s.onFrame(f, bytes[:size]); reason != "" {
				s.counts.dropped[reason]++
			}
			bytes = bytes[size:]
		}
		if s.reading = nil; err != nil || f.datagrams && len(bytes) > 0 {
			s.counts.dropped[malformed]++
		}
	})
	return bytes, err
}
