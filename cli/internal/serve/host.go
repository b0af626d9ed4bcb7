package serve

import (
	"github.com/ndnroam/ndnroam/cli/internal/packet"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A host is the server as its forwarder and its policy see it.
type host Server

func (s *Server) asHost() *host { return (*host)(s) }

func (h *host) server() *Server { return (*Server)(h) }

func (h *host) SendInterest(_ ndncache.Time, to forward.Face, in *forward.Interest[*asker]) {
	a := in.Baggage
	a.interest = in.Interest
	if a.wire == nil {
		// It is the policy's own, so it came as no packet.
		a.wire = packet.AppendInterest(nil, in.Name.Wire(), in.Nonce, in.Lifetime)
	}
	s := h.server()
	s.forwardInterest(s.neighbourOn(to.Link), a)
}

func (h *host) SendData(now ndncache.Time, _ forward.Face, data *ndncache.Data, wire []byte, a *asker) {
	h.server().sendData(now, a, data, wire)
}

// Produce answers nothing: the producers are behind the upstream.
func (h *host) Produce(ndncache.Time, *forward.Interest[*asker], *ndncache.Data) ([]byte, bool) {
	return nil, false
}

// Wake is needed only on a radio.
func (h *host) Wake(ndncache.Time, forward.Ticket) {}

// Send carries a control message of the policy.
func (h *host) Send(to ndncache.NodeID, message []byte) { h.server().sendControl(to, message) }

// Fetch asks a peer for Data on behalf of the policy. Its asker has no face.
func (h *host) Fetch(from ndncache.NodeID, name ndncache.Name) {
	if isLocal(name) {
		return
	}
	for _, n := range h.neighbours {
		if n.isKnownAs(from) {
			in := forward.Interest[*asker]{
				Interest: ndncache.Interest{Name: name},
				Baggage:  &asker{peer: true},
			}
			h.forwarder.Fetch(h.now, n.forwardFace(), &in)
		}
	}
}
