package serve

import (
	"cmp"
	"context"
	"net"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	// A peer that has not been heard for peerSilence is down. Peers greet each other every second.
	peerSilence = 4 * time.Second
	// sealAge is how far a seal's time may be from this clock.
	sealAge = 5 * time.Minute
	// upstreamID stands for the upstream where a policy needs an ID.
	upstreamID = ndncache.AllStations - 1
)

// A neighbour is the upstream or a peer, or both: a forwarder that this one dials.
type neighbour struct {
	address string
	link    int32
	peer    bool
	face    *face
	// known is set while a peer answers greetings, and seal is its last on that face.
	known bool
	seal  ndnlp.Seal
}

func (n *neighbour) up() bool { return n != nil && n.face != nil && (n.known || !n.peer) }

// forwardFace is the same whether a peer's packet came by its connection or by ours.
func (n *neighbour) forwardFace() forward.Face {
	if !n.peer {
		return forward.Face{Link: n.link, Peer: upstreamID, Kind: forward.Wire}
	}
	return forward.Face{Link: n.link, Peer: n.seal.Sender, Kind: forward.Wire}
}

func (s *Server) addNeighbours() (err error) {
	for _, address := range slices.Concat(s.Peers, []string{s.Upstream}) {
		i := slices.IndexFunc(s.neighbours, func(n *neighbour) bool { return n.address == address })
		if i < 0 && address != "" {
			i = len(s.neighbours)
			s.neighbours = append(s.neighbours, &neighbour{address: address, link: int32(-1 - i), peer: slices.Contains(s.Peers, address)})
			err = cmp.Or(err, CheckAddress(address))
		}
		if i >= 0 && address == s.Upstream {
			s.upstream = s.neighbours[i]
		}
	}
	if err == nil && len(s.Peers) > 0 {
		s.key, err = ndnlp.NewKey(s.Secret)
	}
	return err
}

// keepConnected dials a neighbour, and again whenever the connection ends.
func (s *Server) keepConnected(ctx context.Context, n *neighbour) {
	const soonest, latest = 50 * time.Millisecond, time.Second
	network, address, _ := splitAddress(n.address) // it has been checked
	dialer, failures := net.Dialer{Timeout: 5 * time.Second, KeepAlive: 5 * time.Second}, 0
	for ctx.Err() == nil {
		began := time.Now()
		conn, err := dialer.DialContext(ctx, network, address)
		if err == nil {
			f := connectionFace(conn)
			s.locked(func() {
				f.neighbour = n
				s.addFace(ctx, f)
				s.setState(n, f, false)
				s.greet(n)
			})
			if failures == 0 || !f.datagrams {
				s.Log.Info("connected", "address", n.address)
			}
			err = s.read(conn, f)
			s.locked(func() { s.setState(n, nil, false) })
		}
		if time.Since(began) > latest && conn != nil {
			failures = 0
		}
		if failures++; failures == 1 && ctx.Err() == nil {
			s.Log.Warn("unreachable; trying again", "address", n.address, "error", err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(soonest<<min(failures-1, 8), latest)):
		}
	}
}

// setState also brings the forwarder's faces up to date.
func (s *Server) setState(n *neighbour, f *face, known bool) {
	if known && !n.known {
		s.meetings++
	}
	n.face, n.known, s.forwarder.Faces = f, known, nil
	for _, n := range s.neighbours {
		if n.up() {
			s.forwarder.Faces = append(s.forwarder.Faces, n.forwardFace())
		}
	}
}

func (s *Server) greet(n *neighbour) {
	if n.peer {
		s.send(n.face, &ndnlp.Frame{}, true)
	}
}

func (s *Server) greetPeers() {
	for _, n := range s.neighbours {
		if s.greet(n); n.known && s.now.Sub(n.face.heard) > peerSilence {
			s.closeFace(n.face)
		}
	}
}

func (s *Server) peerIDs(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
	for _, n := range s.neighbours {
		if n.known {
			to = append(to, n.seal.Sender)
		}
	}
	return to
}

// identify returns the configured peer that sealed a frame, or nil. A peer's ID
// is learned only from the address that it was configured by.
func (s *Server) identify(f *face, frame *ndnlp.Frame) (*neighbour, ndnlp.Seal) {
	if s.key == nil {
		return nil, ndnlp.Seal{}
	}
	seal, sealed := s.key.Open(frame)
	if !sealed || seal.Sent <= f.lastSeal || s.now.Sub(seal.Sent).Abs() > sealAge || seal.Sender == s.Node.ID || seal.Sender >= upstreamID {
		if f.neighbour != nil && f.neighbour.peer && !f.warned {
			f.warned = true
			s.Log.Warn("a peer's frame is not sealed as it should be; check the key, the clocks and that each --id differs", "address", f.neighbour.address)
		}
		return nil, ndnlp.Seal{}
	}
	f.lastSeal = seal.Sent
	if n := f.neighbour; n != nil && n.peer {
		if n.seal = seal; !n.known {
			s.setState(n, f, true)
			s.Log.Info("peer is up", "address", n.address, "id", seal.Sender, "station", seal.Station)
		}
		return n, seal
	}
	if len(frame.Packet)+len(frame.Message) == 0 && f.neighbour == nil {
		s.send(f, &ndnlp.Frame{}, true) // the answer to a greeting
	}
	if i := slices.IndexFunc(s.neighbours, func(n *neighbour) bool { return n.known && n.seal.Sender == seal.Sender }); i >= 0 {
		return s.neighbours[i], seal
	}
	return nil, seal
}

// Send carries a control message of the policy. Only peers are in reach.
func (h *host) Send(to ndncache.NodeID, message []byte) {
	s := (*Server)(h)
	for _, n := range s.neighbours {
		toStation := n.seal.Station && (to == ndncache.NearestStation || to == ndncache.AllStations)
		if !n.known || len(message) > ndnlp.MaxPacket || !toStation && to != ndncache.Everyone && to != n.seal.Sender {
			continue
		}
		s.counts.controlSent++
		if s.send(n.face, &ndnlp.Frame{Message: message}, true); to == ndncache.NearestStation {
			return
		}
	}
}
