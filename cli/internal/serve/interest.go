package serve

import (
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/cli/internal/packet"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// longestLifetime bounds the time that an Interest holds a place in the PIT.
const longestLifetime = 2 * time.Minute

// onInterest is the incoming Interest pipeline: scope, the face's quota, the
// forwarder, and then a wait or a Nack. From a client, from is nil.
func (s *Server) onInterest(f *face, from *neighbour, senderHasUpstream bool) dropReason {
	var p packet.Interest
	wellFormed := s.parseInterest(&p)
	if !wellFormed {
		return malformed
	}
	s.counts.interests++
	if p.HopLimit == 0 {
		return hopLimitZero
	}
	in := &s.interest
	a := s.spareAsker(f, from, &p)

	if isLocal(in.Name) {
		s.refuse(a, ndnlp.NoRoute)
		return outOfScope
	}

	s.pruneIfDue(f)
	overQuota := f.open >= s.quota()
	// A peer with another upstream fetches for itself, and nothing is fetched for a stock upstream.
	asksOnlyStore := from != nil && (senderHasUpstream || !from.peer)
	canGoOn := p.HopLimit != 1 && len(a.wire) <= ndnlp.MaxPacket
	s.forwarder.Relay = canGoOn && !overQuota && !asksOnlyStore

	in.Baggage = a
	verdict := s.forwarder.OnInterest(s.now, s.incomingFace(f, from), in)
	if verdict == forward.Answered {
		return notDropped
	}

	s.spare = nil // the PIT may have kept it
	a.interest = in.Interest
	switch {
	case verdict == forward.Forwarded || verdict == forward.Aggregated:
		a.wait()
	case from != nil && !from.peer:
		// A stock upstream is not refused, since ndnd reads a Nack as one more Interest.
	case verdict == forward.TableFull || overQuota:
		s.refuse(a, ndnlp.Congestion)
		return pendingLimit
	case verdict == forward.Looped:
		s.refuse(a, ndnlp.Duplicate)
	default:
		s.refuse(a, ndnlp.NoRoute)
	}
	return notDropped
}

// parseInterest reads the frame's Interest into p and s.interest, and reports whether it is well formed.
func (s *Server) parseInterest(p *packet.Interest) bool {
	if err := p.Parse(s.frame.Packet); err != nil {
		return false
	}
	name, err := s.decodeName(p.Name)
	if !p.HasNonce {
		p.Nonce = s.forwarder.Rand.Uint32()
	}

	s.interest.Nonce = p.Nonce
	s.interest.HopLimit = uint8(max(0, p.HopLimit))
	s.interest.Hint = hashOfHint(p.ForwardingHint)
	s.interest.Interest = ndncache.Interest{
		Name:        name,
		CanBePrefix: p.CanBePrefix,
		MustBeFresh: p.MustBeFresh,
		Lifetime:    min(p.Lifetime, longestLifetime),
		Hops:        s.frame.Hops,
		Prefetch:    s.frame.Prefetch,
		Tags:        s.frame.Tags,
	}
	return err == nil
}

func hashOfHint(hint []byte) uint64 {
	if len(hint) == 0 {
		return 0
	}
	return xxhash.Sum64(hint)
}

// spareAsker fills in the spare asker for the frame's Interest, reusing its buffers.
func (s *Server) spareAsker(f *face, from *neighbour, p *packet.Interest) *asker {
	if s.spare == nil {
		s.spare = new(asker)
	}
	a := s.spare
	*a = asker{
		face:           f,
		wire:           p.AppendForwarded(a.wire[:0]),
		token:          append(a.token[:0], s.frame.PitToken...),
		congestionMark: s.frame.CongestionMark,
		at:             s.now,
		peer:           from != nil && from.peer,
	}
	// A hit is logged before the rest of the Interest is copied.
	a.interest.Prefetch = s.interest.Prefetch
	return a
}

// incomingFace is the face on which the forwarder sees an Interest come.
func (s *Server) incomingFace(f *face, from *neighbour) forward.Face {
	if from != nil {
		return from.forwardFace()
	}
	return forward.Face{Link: f.id, Peer: s.Node.ID, Kind: forward.Local}
}

// forwardInterest is the outgoing Interest pipeline. Where there are peers to ask, the upstream's turn is put off.
func (s *Server) forwardInterest(to *neighbour, a *asker) {
	peersGoFirst := s.PeerWait > 0 && len(s.forwarder.Faces) > 1 && !a.peer
	if to == s.upstream && peersGoFirst {
		s.delayed = append(s.delayed, a)
		return
	}
	s.sendInterest(to, a)
}

func (s *Server) sendInterest(to *neighbour, a *asker) {
	frame := ndnlp.Frame{Packet: a.wire, CongestionMark: a.congestionMark}
	if to.peer {
		frame.Hops = a.interest.Hops
		frame.Prefetch = a.interest.Prefetch
		frame.Tags = a.interest.Tags
	}
	s.counts.forwarded++
	s.send(to.face, &frame, to.peer)
	s.watch(to)
}
