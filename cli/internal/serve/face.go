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

	"github.com/ndnroam/ndnroam/ndncache"
)

// writeTimeout is how long a face may take no bytes before it is closed.
const writeTimeout = 10 * time.Second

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
	// wake makes the writer look at the queue.
	wake chan struct{}

	// writing is held from taking the queue to the end of its writing, to keep the order.
	writing sync.Mutex
	// spare is the buffer that was written last, and will be the next queue.
	spare []byte

	// The rest is under the server's lock.
	queue  []byte
	closed bool
	// warned is set once a bad seal has been logged.
	warned bool
	// heard is when the last frame came, and lastSeal the time on the last good seal.
	heard, lastSeal ndncache.Time
	// waiting holds the askers that have gone into the PIT since it was pruned. So many are still open.
	waiting []*asker
	open    int
	pruned  ndncache.Time
	// unread is the bytes of an invalid frame that are yet to come, and to be passed over.
	unread int
	// partial holds the packets of which some fragments have come, by their first sequence number.
	partial *ndncache.Table[uint64, partialPacket]
}

// isClient reports whether the other end made the face. That may be a peer that dialled this server.
func (f *face) isClient() bool { return f.neighbour == nil }

func (f *face) dialledPeer() bool { return f.neighbour != nil && f.neighbour.peer }

func (f *face) dialledStockUpstream() bool { return f.neighbour != nil && !f.neighbour.peer }

func connectionFace(conn net.Conn) *face {
	if socket, isUDP := conn.(*net.UDPConn); isUDP {
		widenReadBuffer(socket)
	}
	host, _, _ := net.SplitHostPort(fmt.Sprint(conn.RemoteAddr()))
	return &face{
		host:      cmp.Or(host, "local"),
		datagrams: conn.LocalAddr().Network() == "udp",
		hangUp:    func() { _ = conn.Close() }, // it may be closed already
		write: func(frames []byte) error {
			if err := conn.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
				return err
			}
			_, err := conn.Write(frames)
			return err
		},
	}
}

// widenReadBuffer makes room for a burst of datagrams, as far as the system allows.
func widenReadBuffer(socket *net.UDPConn) { _ = socket.SetReadBuffer(mostQueued) }

// datagramFace is one sender's share of a socket.
func datagramFace(socket net.PacketConn, sender net.Addr) *face {
	host, _, _ := net.SplitHostPort(sender.String())
	return &face{
		host:      host,
		datagrams: true,
		hangUp:    func() {},
		write: func(frame []byte) error {
			_, _ = socket.WriteTo(frame, sender) // a datagram may be lost anyway
			return nil
		},
	}
}

// addFace registers a face, and starts its writer.
func (s *Server) addFace(ctx context.Context, f *face) {
	// IDs wrap round rather than turn negative, as the links of neighbours are.
	s.lastFaceID = (s.lastFaceID + 1) & math.MaxInt32
	f.id = s.lastFaceID
	f.heard = s.now
	f.wake = make(chan struct{}, 1)
	if f.isClient() {
		s.addClient(f)
	}
	s.tasks.Go(func() { s.keepWriting(ctx, f) })
}

// addClient counts a face against the limit, at which the client that has been silent longest makes room.
func (s *Server) addClient(f *face) {
	if len(s.clients) >= s.MaxConnections {
		clients := slices.Collect(maps.Keys(s.clients))
		quietest := slices.MinFunc(clients, byLastHeard)
		s.counts.dropped[connectionLimit]++
		s.closeFace(quietest)
	}
	s.clients[f] = struct{}{}
}

func byLastHeard(a, b *face) int {
	return cmp.Or(cmp.Compare(a.heard, b.heard), cmp.Compare(a.id, b.id))
}

func (s *Server) closeFace(f *face) {
	if f.closed {
		return
	}
	f.closed = true
	f.queue = nil
	s.forgetAll(f)
	delete(s.clients, f)
	signal(f.wake)
	go f.hangUp()
}
