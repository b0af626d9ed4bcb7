package serve

import (
	"context"
	"net"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// upstreamID stands for the upstream where a policy needs an ID.
const upstreamID = ndncache.AllStations - 1

const (
	dialTimeout = 5 * time.Second
	keepAlive   = 5 * time.Second
	// The backoff between attempts to connect doubles from the shortest to the longest.
	shortestBackoff = 50 * time.Millisecond
	longestBackoff  = time.Second
)

// A neighbour is the upstream or a peer, or both: a forwarder that this one dials.
type neighbour struct {
	address string
	link    int32
	peer    bool
	// face is nil while there is no connection.
	face *face
	// known is set while a peer answers greetings, and seal is its last on that face.
	known bool
	seal  ndnlp.Seal
}

func (n *neighbour) up() bool {
	if n == nil || n.face == nil {
		return false
	}
	return n.known || !n.peer
}

func (n *neighbour) isKnownAs(id ndncache.NodeID) bool { return n.known && n.seal.Sender == id }

// forwardFace is the same whether a peer's packet came by its connection or by ours.
func (n *neighbour) forwardFace() forward.Face {
	if !n.peer {
		return forward.Face{Link: n.link, Peer: upstreamID, Kind: forward.Wire}
	}
	return forward.Face{Link: n.link, Peer: n.seal.Sender, Kind: forward.Wire}
}

// linkOf counts the neighbours' links down from −1, clear of the clients' IDs.
func linkOf(index int) int32 { return int32(-1 - index) }

// neighbourOn undoes linkOf.
func (s *Server) neighbourOn(link int32) *neighbour { return s.neighbours[-1-link] }

// neighbourAt returns nil if none has the address.
func (s *Server) neighbourAt(address string) *neighbour {
	for _, n := range s.neighbours {
		if n.address == address {
			return n
		}
	}
	return nil
}

// addNeighbours makes one for each address, however often it is given, and the key if any is a peer.
func (s *Server) addNeighbours() (err error) {
	for _, address := range slices.Concat(s.Peers, []string{s.Upstream}) {
		if address == "" || s.neighbourAt(address) != nil {
			continue
		}
		if err := CheckAddress(address); err != nil {
			return err
		}
		s.neighbours = append(s.neighbours, &neighbour{
			address: address,
			link:    linkOf(len(s.neighbours)),
			peer:    slices.Contains(s.Peers, address),
		})
	}
	s.upstream = s.neighbourAt(s.Upstream)

	if len(s.Peers) > 0 {
		s.key, err = ndnlp.NewKey(s.Secret)
	}
	return err
}

// keepConnected dials a neighbour, and again whenever the connection ends.
func (s *Server) keepConnected(ctx context.Context, n *neighbour) {
	network, address, _ := splitAddress(n.address) // it has been checked
	dialer := net.Dialer{Timeout: dialTimeout, KeepAlive: keepAlive}
	failures := 0
	for ctx.Err() == nil {
		began := time.Now()
		conn, err := dialer.DialContext(ctx, network, address)
		firstAttempt := failures == 0
		if err == nil && !firstAttempt && !n.peer {
			err = confirmReturn(conn)
		}
		if err == nil {
			err = s.converse(ctx, n, conn, firstAttempt)
			lasted := time.Since(began) > longestBackoff
			if lasted {
				failures = 0
			}
		}

		failures++
		if failures == 1 && ctx.Err() == nil {
			s.Log.Warn("unreachable; trying again", "address", n.address, "error", err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(backoff(failures)):
		}
	}
}

func backoff(failures int) time.Duration {
	const mostDoublings = 8 // so that the shift cannot overflow
	doublings := min(failures-1, mostDoublings)
	return min(shortestBackoff<<doublings, longestBackoff)
}

// converse makes a connection the neighbour's face for as long as it lasts, and returns why it ended.
func (s *Server) converse(ctx context.Context, n *neighbour, conn net.Conn, firstAttempt bool) error {
	f := connectionFace(conn)
	s.locked(func() {
		f.neighbour = n
		s.addFace(ctx, f)
		s.setFace(n, f)
		s.greet(n)
	})
	// Dialling a peer by UDP succeeds whether or not anything is there, so it is news only once.
	if firstAttempt || !f.datagrams || !n.peer {
		s.Log.Info("connected", "address", n.address)
	}

	err := s.read(conn, f)
	s.locked(func() {
		s.setFace(n, nil)
		s.forwarder.OnLinkLost(s.now, n.link, s.refuse)
	})
	return err
}

// setFace gives a neighbour a new face, or none. A peer must then make itself known again.
func (s *Server) setFace(n *neighbour, f *face) {
	n.face = f
	n.known = false
	s.updateForwarderFaces()
}

// updateForwarderFaces gives the forwarder a face for each neighbour that is up.
func (s *Server) updateForwarderFaces() {
	var faces []forward.Face
	for _, n := range s.neighbours {
		if n.up() {
			faces = append(faces, n.forwardFace())
		}
	}
	s.forwarder.Faces = faces
}
