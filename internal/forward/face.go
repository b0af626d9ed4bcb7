package forward

import (
	"math"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Kind is a kind of face.
type Kind uint8

// The kinds of face.
const (
	// App is the node's own application.
	App Kind = iota
	// Wire joins two nodes.
	Wire
	// Radio is a broadcast medium on which senders contend.
	Radio
	// ClearRadio is a broadcast medium without collisions, so a flood need not be spaced out.
	ClearRadio
	// Cellular is a last resort, by which no route is learned.
	Cellular
	// Local is a wire to an application outside the process, which counts as no hop.
	Local
)

// NoLink is the link of a face that leads to no other node.
const NoLink int32 = -1

// A Face is a way to one neighbour or, with the peer Everyone, to all on a radio.
type Face struct {
	Link int32
	Peer ndncache.NodeID
	Kind Kind
}

// noFace equals no face that a packet comes by.
var noFace = Face{Link: NoLink, Peer: ndncache.Everyone}

func (f Face) isRadio() bool { return f.Kind == Radio || f.Kind == ClearRadio }

// countHop raises the hop count of a packet that came by the face.
func (f Face) countHop(hops *uint8) {
	fromThisNode := f.Kind == App || f.Kind == Local
	if !fromThisNode && *hops < math.MaxUint8 {
		*hops++
	}
}
