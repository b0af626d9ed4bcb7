package engine

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// neighbours appends a face to each node in reach, but for those on the cellular link.
func (n *node) neighbours(now ndncache.Time, to []forward.Face) []forward.Face {
	for _, face := range n.faces {
		if face.Kind == forward.Wire {
			to = append(to, face)
			continue
		}
		radio := n.run.carriers[face.Link]
		for _, contact := range radio.neighbours.Of(now, n.index()) {
			to = append(to, radio.face(contact.Peer))
		}
	}
	return to
}

// neighbourFaces is neighbours in the run's scratch space, and valid until the next call.
func (n *node) neighbourFaces(now ndncache.Time) []forward.Face {
	scratch := &n.run.scratch
	scratch.faces = n.neighbours(now, scratch.faces[:0])
	return scratch.faces
}

func (n *node) hasNeighbour(now ndncache.Time) bool {
	for _, face := range n.faces {
		if face.Kind == forward.Wire {
			return true
		}
		radio := n.run.carriers[face.Link]
		if radio.neighbours.HasAny(now, n.index()) {
			return true
		}
	}
	return false
}

// faceTo returns the face to a node that is one hop away, other than by the cellular link.
func (n *node) faceTo(now ndncache.Time, to int32) (forward.Face, bool) {
	for _, face := range n.faces {
		c := n.run.carriers[face.Link]
		if face.Peer == ndncache.NodeID(to) {
			return face, true
		}
		if !c.isWire() && c.neighbours.Linked(now, n.index(), to) {
			return c.face(to), true
		}
	}
	return forward.Face{}, false
}

// chance is that of a short frame by a radio face. On a disc, nothing comes by luck.
func (n *node) chance(now ndncache.Time, face forward.Face) float64 {
	field := n.run.carriers[face.Link].field
	if field == nil {
		return 1
	}
	return field.Link(now, n.index(), int32(face.Peer)).ChanceOf(field.Needed)
}

// metresTo knows the distance to a sender by radio, if both have a place.
func (n *node) metresTo(now ndncache.Time, face forward.Face) (metres float64, isKnown bool) {
	if face.Kind != forward.Radio {
		return 0, false
	}
	peer := &n.run.nodes[face.Peer]
	return float64(n.place(now).Distance(peer.place(now))), n.spec.HasPosition() && peer.spec.HasPosition()
}

// A cell is the station that serves a device, until the device next looks for a nearer one.
type cell struct {
	station int32
	until   ndncache.Time
}

const noStation = -1

// servingStation returns the nearest station in reach of the node's cellular link.
func (n *node) servingStation(now ndncache.Time) (station int32, found bool) {
	if n.cellular == nil || n.spec.Station {
		return 0, false
	}
	if now >= n.cell.until {
		n.cell = n.selectCell(now)
	}
	return n.cell.station, n.cell.station != noStation
}

func (n *node) selectCell(now ndncache.Time) cell {
	reselectAt := now.Add(time.Second)
	best := cell{station: noStation, until: reselectAt}
	least := geo.Metres(math.Inf(1))
	here := n.place(now)
	for _, contact := range n.cellular.neighbours.Of(now, n.index()) {
		distance := here.Distance(n.run.nodes[contact.Peer].place(now))
		if distance < least {
			best = cell{station: contact.Peer, until: min(contact.Down, reselectAt)}
			least = distance
		}
	}
	return best
}

// serves reports whether a station is the one that a device's cellular link is attached to.
func (r *run) serves(now ndncache.Time, station, device int32) bool {
	serving, found := r.nodes[device].servingStation(now)
	return found && serving == station
}

// nearestStation looks on the cellular link, then one hop away, and then along the wires.
func (n *node) nearestStation(now ndncache.Time) (int32, bool) {
	if station, found := n.servingStation(now); found {
		return station, true
	}
	for _, face := range n.neighbourFaces(now) {
		if n.run.Nodes[face.Peer].Station {
			return int32(face.Peer), true
		}
	}
	routing := n.run.Routing
	return routing.nearest(n.index(), routing.stations)
}
