package serve

import (
	"bytes"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/cli/internal/packet"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

const (
	malformed = "malformed"
	// longestLifetime bounds the time that an Interest holds a place in the pending table.
	longestLifetime = 2 * time.Minute
)

var localhost, localhop = ndncache.MustParseName("/localhost"), ndncache.MustParseName("/localhop")

// isLocal reports whether a name means this machine or this link, and so must never be passed on.
func isLocal(name ndncache.Name) bool { return name.HasPrefix(localhost) || name.HasPrefix(localhop) }

// scratch is reused from packet to packet, so that a hit allocates nothing.
type scratch struct {
	// reading is the face whose reader is at work, and will flush it.
	reading  *face
	frame    ndnlp.Frame
	interest forward.Interest[*asker]
	data     ndncache.Data
	spare    *asker
	// prefixes holds the names lately asked for that are not an entry's own.
	prefixes [256]ndncache.Name
}

// An asker is what is needed to answer one Interest.
type asker struct {
	face *face
	// wire is the Interest as it goes on.
	wire, token []byte
	interest    ndncache.Interest
	at          ndncache.Time
	// peer is set if it came from one.
	peer, waits, done bool
}

// onFrame handles one frame, and returns why it was dropped, if it was.
func (s *Server) onFrame(f *face, wire []byte) string {
	frame := &s.frame
	if frame.Parse(wire) != nil {
		return malformed
	}
	from, seal := s.identify(f, frame)
	if frame.Pieces > 1 && !f.assemble(frame) {
		return ""
	}
	if from == nil {
		// Only a peer's word is taken for these.
		frame.Hops, frame.Original, frame.Prefetch, frame.Tags = 0, true, false, ndncache.Tags{}
	}
	switch {
	case len(frame.Message) == 0:
	case from == nil:
		return "untrusted_control"
	case s.forwarder.Cache.OnControl(s.now, seal.Sender, frame.Message, (*host)(s)) != nil:
		return "malformed_control"
	default:
		s.counts.controlReceived++
	}
	if from == nil && f.neighbour != nil && !f.neighbour.peer {
		from = f.neighbour
	}
	switch isData := len(frame.Packet) > 0 && frame.Packet[0] == packet.DataType; {
	case len(frame.Packet) == 0:
		return ""
	case !isData && !frame.Nack:
		return s.onInterest(f, from, seal.HasUpstream)
	case from == nil:
		return "answer_from_client"
	case isData:
		return s.onData(from)
	}
	return s.onNack(from)
}

func (s *Server) decodeName(wire []byte) (ndncache.Name, error) {
	recent := &s.prefixes[xxhash.Sum64(wire)%uint64(len(s.prefixes))]
	if recent.Wire() != string(wire) {
		name, err := s.forwarder.Cache.DecodeName(wire)
		if err != nil {
			return name, err
		}
		*recent = name
	}
	return *recent, nil
}

// parseInterest reads the frame's Interest into s.interest.
func (s *Server) parseInterest(p *packet.Interest) bool {
	if p.Parse(s.frame.Packet) != nil {
		return false
	}
	name, err := s.decodeName(p.Name)
	if !p.HasNonce {
		p.Nonce = s.forwarder.Rand.Uint32()
	}
	s.interest.Nonce, s.interest.Interest = p.Nonce, ndncache.Interest{
		Name: name, CanBePrefix: p.CanBePrefix, MustBeFresh: p.MustBeFresh, Lifetime: min(p.Lifetime, longestLifetime),
		Hops: s.frame.Hops, Prefetch: s.frame.Prefetch, Tags: s.frame.Tags,
	}
	return err == nil
}

func (s *Server) onInterest(f *face, from *neighbour, asksOnlyStore bool) string {
	var p packet.Interest
	if !s.parseInterest(&p) {
		return malformed
	}
	if s.spare == nil {
		s.spare = new(asker)
	}
	in, a := &s.interest, s.spare
	*a = asker{face: f, wire: p.AppendForwarded(a.wire[:0]), token: append(a.token[:0], s.frame.PitToken...), at: s.now, peer: from != nil && from.peer}
	s.counts.interests++
	a.interest.Prefetch = in.Prefetch
	if isLocal(in.Name) || p.HopLimit == 0 {
		s.refuse(a, ndnlp.NoRoute)
		return "out_of_scope"
	}
	via, overQuota := forward.Face{Link: f.id, Peer: s.Node.ID, Kind: forward.Local}, s.overQuota(f)
	if from != nil {
		via = from.forwardFace()
	}
	// A peer with another upstream fetches for itself, and nothing is fetched for a stock upstream.
	asksOnlyStore = from != nil && (asksOnlyStore || !from.peer)
	in.Baggage, s.forwarder.Relay = a, !overQuota && !asksOnlyStore && p.HopLimit != 1 && len(a.wire) <= ndnlp.MaxPacket
	verdict := s.forwarder.OnInterest(s.now, via, in)
	if verdict == forward.Answered {
		return ""
	}
	// The pending table may have kept it.
	s.spare, a.interest = nil, in.Interest
	switch {
	case verdict == forward.Forwarded || verdict == forward.Aggregated:
		a.waits, f.open, f.waiting = true, f.open+1, append(f.waiting, a)
	case verdict == forward.TableFull || overQuota:
		s.refuse(a, ndnlp.Congestion)
		return "pending_limit"
	case verdict == forward.Looped:
		s.refuse(a, ndnlp.Duplicate)
	case !asksOnlyStore:
		s.refuse(a, ndnlp.NoRoute)
	}
	return ""
}

// overQuota keeps each face to an eighth of the pending table.
func (s *Server) overQuota(f *face) bool {
	quota := max(1, s.MaxPending/8)
	if len(f.waiting) >= 2*quota && f.open < quota || f.open >= quota && s.now.Sub(f.pruned) > 50*time.Millisecond {
		s.forgetExpired(f, false)
	}
	return f.open >= quota
}

// forgetExpired drops the askers that are done with or, with all, every one.
func (s *Server) forgetExpired(f *face, all bool) {
	f.pruned, f.waiting = s.now, slices.DeleteFunc(f.waiting, func(a *asker) bool {
		if all || a.at.Add(a.interest.Lifetime) < s.now {
			s.finish(a, a.interest.Name, 0)
		}
		return a.done
	})
}

// finish ends an asker's wait, and logs its request.
func (s *Server) finish(a *asker, name ndncache.Name, size int) {
	if a.done {
		return
	}
	if a.done = true; a.waits {
		a.face.open--
	}
	if name != (ndncache.Name{}) && !a.interest.Retry && !a.interest.Prefetch && !s.recorder.add(a.at, a.face.host, name, size) {
		s.counts.dropped["request_log_row"]++
	}
}

func (s *Server) refuse(a *asker, reason ndnlp.NackReason) {
	s.counts.nacks++
	s.send(a.face, &ndnlp.Frame{Packet: a.wire, PitToken: a.token, Nack: true, Reason: reason}, a.peer)
	s.finish(a, a.interest.Name, 0)
}

func (s *Server) onData(from *neighbour) string {
	var p packet.Data
	if p.Parse(s.frame.Packet) != nil {
		return malformed
	}
	name, err := s.decodeName(p.Name)
	if err != nil || isLocal(name) {
		return malformed
	}
	frame := &s.frame
	s.data = ndncache.Data{Name: name, Size: len(frame.Packet), Freshness: p.Freshness, NoCache: frame.NoCache, Original: frame.Original, Hops: frame.Hops, Tags: frame.Tags}
	s.counts.data++
	if _, awaited := s.forwarder.OnData(s.now, from.forwardFace(), &s.data, bytes.Clone(frame.Packet)); !awaited {
		return "unsolicited_data"
	}
	return ""
}

// onNack passes a refusal on, if no other neighbour is left to answer.
func (s *Server) onNack(from *neighbour) string {
	var p packet.Interest
	if !s.parseInterest(&p) {
		return malformed
	}
	if reason := s.frame.Reason; from == s.upstream || len(s.forwarder.Faces) == 1 {
		s.forwarder.Abandon(s.now, &s.interest, func(a *asker) { s.refuse(a, reason) })
	}
	return ""
}

// A host is the server as its forwarder and its policy see it.
type host Server

func (h *host) SendInterest(_ ndncache.Time, to forward.Face, in *forward.Interest[*asker]) {
	s, a := (*Server)(h), in.Baggage
	if a.interest = in.Interest; a.wire == nil {
		a.wire = packet.AppendInterest(nil, in.Name.Wire(), in.Nonce, in.Lifetime)
	}
	if n := s.neighbours[-1-to.Link]; n == s.upstream && s.PeerWait > 0 && len(s.forwarder.Faces) > 1 && !a.peer {
		s.delayed = append(s.delayed, a)
	} else {
		s.sendInterest(n, a)
	}
}

func (s *Server) sendInterest(to *neighbour, a *asker) {
	frame := ndnlp.Frame{Packet: a.wire}
	if to.peer {
		frame.Hops, frame.Prefetch, frame.Tags = a.interest.Hops, a.interest.Prefetch, a.interest.Tags
	}
	s.counts.forwarded++
	s.send(to.face, &frame, to.peer)
}

func (h *host) SendData(now ndncache.Time, _ forward.Face, data *ndncache.Data, wire []byte, a *asker) {
	s, frame := (*Server)(h), ndnlp.Frame{Packet: wire, PitToken: a.token}
	if a.peer {
		frame.Hops, frame.Original, frame.Tags, frame.NoCache = data.Hops, data.Original, data.Tags, data.NoCache
	}
	if s.send(a.face, &frame, a.peer); a.face != nil && a.face.closed {
		s.forwarder.Cache.OnUndelivered(now, data)
	}
	s.finish(a, data.Name, data.Size)
}

// Fetch asks a peer for Data on behalf of the policy. Its asker has no face.
func (h *host) Fetch(from ndncache.NodeID, name ndncache.Name) {
	for _, n := range h.neighbours {
		if n.known && n.seal.Sender == from && !isLocal(name) {
			h.forwarder.Fetch(h.now, n.forwardFace(), &forward.Interest[*asker]{Interest: ndncache.Interest{Name: name}, Baggage: &asker{peer: true}})
		}
	}
}

func (h *host) Produce(ndncache.Time, *forward.Interest[*asker], *ndncache.Data) ([]byte, bool) {
	return nil, false
}

// Wake is needed only on a radio.
func (h *host) Wake(ndncache.Time, forward.Ticket) {}
