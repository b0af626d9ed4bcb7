package serve

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	// A peer that has not been heard for peerSilence is down. Peers greet each other every second.
	peerSilence = 4 * time.Second
	// sealAge is how far a seal's time may be from this clock.
	sealAge = 5 * time.Minute
)

// withSeal is the last argument of send for a frame that only a peer can get.
const withSeal = true

// greetPeers also hangs up on those that have fallen silent.
func (s *Server) greetPeers() {
	for _, n := range s.neighbours {
		s.greet(n)
		if n.known && s.now.Sub(n.face.heard) > peerSilence {
			s.closeFace(n.face)
		}
	}
}

func (s *Server) greet(n *neighbour) {
	if n.peer {
		s.sendGreeting(n.face)
	}
}

// sendGreeting sends a frame that has nothing but a seal.
func (s *Server) sendGreeting(to *face) { s.send(to, &ndnlp.Frame{}, withSeal) }

func isGreeting(frame *ndnlp.Frame) bool { return len(frame.Packet) == 0 && len(frame.Message) == 0 }

// nextSeal returns a seal that is later than any before, as its receiver demands.
func (s *Server) nextSeal(to *face) ndnlp.Seal {
	s.lastSeal = max(s.lastSeal+1, s.now)
	return ndnlp.Seal{
		Sender:      s.Node.ID,
		Sent:        s.lastSeal,
		Station:     s.Node.Station,
		HasUpstream: s.upstream.up() && to != s.upstream.face,
	}
}

// identify returns the configured peer that sealed a frame, or nil. A peer's ID
// is learned only from the address that it was configured by.
func (s *Server) identify(f *face, frame *ndnlp.Frame) (*neighbour, ndnlp.Seal) {
	if s.key == nil {
		return nil, ndnlp.Seal{}
	}
	seal, sealed := s.key.Open(frame)
	if !sealed || !s.isCredible(f, seal) {
		s.warnOfBadSeal(f)
		return nil, ndnlp.Seal{}
	}
	f.lastSeal = seal.Sent

	if f.dialledPeer() {
		s.learnPeer(f.neighbour, seal)
		return f.neighbour, seal
	}
	if f.isClient() && isGreeting(frame) {
		s.sendGreeting(f) // in answer
	}
	return s.peerKnownAs(seal.Sender), seal
}

// isCredible refuses a seal that is played again, is far from this clock, or names no other node.
func (s *Server) isCredible(f *face, seal ndnlp.Seal) bool {
	isNew := seal.Sent > f.lastSeal
	isTimely := s.now.Sub(seal.Sent).Abs() <= sealAge
	namesAnother := seal.Sender != s.Node.ID && seal.Sender < upstreamID
	return isNew && isTimely && namesAnother
}

// warnOfBadSeal speaks once for each face, and only where a seal was expected.
func (s *Server) warnOfBadSeal(f *face) {
	if !f.dialledPeer() || f.warned {
		return
	}
	f.warned = true
	s.Log.Warn("a peer's frame is not sealed as it should be; check the key, the clocks and that each --id differs",
		"address", f.neighbour.address)
}

// learnPeer takes a seal that came on a peer's own face. The first brings the peer up.
func (s *Server) learnPeer(n *neighbour, seal ndnlp.Seal) {
	n.seal = seal
	if n.known {
		return
	}
	n.known = true
	s.meetings++
	s.updateForwarderFaces()
	s.Log.Info("peer is up", "address", n.address, "id", seal.Sender, "station", seal.Station)
}

// peerKnownAs returns nil if no peer that is up has the ID.
func (s *Server) peerKnownAs(id ndncache.NodeID) *neighbour {
	for _, n := range s.neighbours {
		if n.isKnownAs(id) {
			return n
		}
	}
	return nil
}

// peerIDs is the policy's sensor of neighbours.
func (s *Server) peerIDs(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
	for _, n := range s.neighbours {
		if n.known {
			to = append(to, n.seal.Sender)
		}
	}
	return to
}

// onControl gives the policy a control message, if a peer sent it.
func (s *Server) onControl(peer *neighbour, sender ndncache.NodeID, message []byte) dropReason {
	if peer == nil {
		return untrustedControl
	}
	if err := s.forwarder.Cache.OnControl(s.now, sender, message, s.asHost()); err != nil {
		return malformedControl
	}
	s.counts.controlReceived++
	return notDropped
}

// sendControl carries a control message of the policy. Only peers are in reach.
func (s *Server) sendControl(to ndncache.NodeID, message []byte) {
	if len(message) > ndnlp.MaxPacket {
		return
	}
	for _, n := range s.neighbours {
		if !n.known || !n.answersTo(to) {
			continue
		}
		s.counts.controlSent++
		s.send(n.face, &ndnlp.Frame{Message: message}, withSeal)
		if to == ndncache.NearestStation {
			return
		}
	}
}

// answersTo reports whether a control message to an ID, or to a group of nodes, is for this peer.
func (n *neighbour) answersTo(to ndncache.NodeID) bool {
	switch to {
	case ndncache.Everyone:
		return true
	case ndncache.NearestStation, ndncache.AllStations:
		return n.seal.Station
	}
	return to == n.seal.Sender
}
