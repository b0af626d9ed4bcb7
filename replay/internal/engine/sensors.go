package engine

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// sensors returns a node's instruments. They read the run's own clock, so that
// a policy cannot look ahead by passing a later time.
func (n *node) sensors() ndncache.Sensors {
	r := n.run
	s := ndncache.Sensors{
		Neighbours:  n.senseNeighbours,
		Meetings:    n.senseMeetings,
		Betweenness: n.senseBetweenness,
	}
	if r.Routing.isWired(n.index()) {
		s.Hops = r.senseHops
		s.Stations = r.senseStations
	}
	if r.Uplink != nil && r.Uplink.has(n.index()) {
		s.Uplink = new(r.Uplink.Uplink)
		s.Uplink.Gain = n.senseGain
	}
	if n.spec.HasPosition() {
		s.Motion = n.senseMotion
		s.Density = n.senseDensity
	}
	return s
}

// senseNeighbours lists each neighbour once, however many links it is on.
func (n *node) senseNeighbours(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
	first := len(to)
	for _, face := range n.neighbourFaces(n.run.queue.Now) {
		onFirstLink := face.Link == n.faces[0].Link // so not listed yet
		if onFirstLink || !slices.Contains(to[first:], face.Peer) {
			to = append(to, face.Peer)
		}
	}
	return to
}

func (n *node) senseMeetings(ndncache.Time) (count int) {
	for _, radio := range n.spec.Radios {
		if c := n.run.carriers[radio]; !c.isCellular() {
			count += c.neighbours.Met(n.run.queue.Now, n.index())
		}
	}
	return count
}

func (n *node) senseBetweenness() float64 { return n.run.Centrality()[n.index()] }

func (r *run) senseHops(from, to ndncache.NodeID) (int, bool) {
	return r.Routing.hops(int32(from), int32(to))
}

func (r *run) senseStations() (stations []ndncache.NodeID) {
	for _, station := range r.Routing.stations {
		stations = append(stations, ndncache.NodeID(station))
	}
	return stations
}

func (n *node) senseGain(_ ndncache.Time, to ndncache.NodeID) ndncache.Gain { return n.uplinkGain(to) }

func (n *node) senseMotion(ndncache.Time) (ndncache.Motion, bool) {
	place, velocity, present := n.spec.Track.At(n.run.trackTime(n.run.queue.Now))
	return ndncache.Motion{X: place.X, Y: place.Y, VX: velocity.X, VY: velocity.Y}, present
}

func (n *node) senseDensity(ndncache.Time) float64 {
	r := n.run
	r.books.Oracle = true // the survey is of the very tracks being replayed
	return r.Survey().At(r.trackTime(r.queue.Now), n.place(r.queue.Now))
}
