package serve

import (
	"bytes"

	"github.com/ndnroam/ndnroam/cli/internal/packet"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// onData is the incoming Data pipeline.
func (s *Server) onData(from *neighbour) dropReason {
	frame := &s.frame
	var p packet.Data
	if err := p.Parse(frame.Packet); err != nil {
		return malformed
	}
	name, err := s.decodeName(p.Name)
	if err != nil || isLocal(name) {
		return malformed
	}
	s.counts.data++

	s.data = ndncache.Data{
		Name:      name,
		Size:      len(frame.Packet),
		Freshness: p.Freshness,
		Segments:  p.Segments,
		NoCache:   frame.NoCache,
		Original:  frame.Original,
		Hops:      frame.Hops,
		Tags:      frame.Tags,
	}
	wire := bytes.Clone(frame.Packet) // the store may keep it, and the reader reuses its buffer
	s.congestionMark = frame.CongestionMark
	_, awaited := s.forwarder.OnData(s.now, from.forwardFace(), &s.data, wire)
	s.congestionMark = 0
	if !awaited {
		return unsolicitedData
	}
	return notDropped
}

// sendData is the outgoing Data pipeline.
func (s *Server) sendData(now ndncache.Time, a *asker, data *ndncache.Data, wire []byte) {
	frame := ndnlp.Frame{Packet: wire, PitToken: a.token, CongestionMark: s.congestionMark}
	if a.peer {
		frame.Hops = data.Hops
		frame.Original = data.Original
		frame.Tags = data.Tags
		frame.NoCache = data.NoCache
	}
	s.send(a.face, &frame, a.peer)

	askerHasLeft := a.face != nil && a.face.closed
	if askerHasLeft {
		s.forwarder.Cache.OnUndelivered(now, data)
	}
	s.finish(a, data.Name, data.Size)
}

// onNack is the incoming Nack pipeline.
func (s *Server) onNack(from *neighbour) dropReason {
	var p packet.Interest
	wellFormed := s.parseInterest(&p)
	if !wellFormed {
		return malformed
	}

	s.forwarder.OnNack(s.now, from.link, &s.interest, s.frame.Reason, s.refuse)
	return notDropped
}

// refuse is the outgoing Nack pipeline.
func (s *Server) refuse(a *asker, reason ndnlp.NackReason) {
	s.counts.nacks++
	nack := ndnlp.Frame{Packet: a.wire, PitToken: a.token, Nack: true, Reason: reason}
	s.send(a.face, &nack, a.peer)
	s.finishUnanswered(a)
}
