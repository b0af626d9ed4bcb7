package engine

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// sensors returns a node's instruments. They read the run's own clock, so that
// a policy cannot look ahead by passing a later time.
func (n *node) sensors() ndncache.Sensors {
	r := n.run
	s := ndncache.Sensors{
		Neighbours: func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
			first := len(to)
			r.scratch = n.neighbours(r.queue.Now, r.scratch[:0])
			for _, face := range r.scratch {
				if face.Link == n.faces[0].Link || !slices.Contains(to[first:], face.Peer) {
					to = append(to, face.Peer)
				}
			}
			return to
		},
		Meetings: func(ndncache.Time) (count int) {
			for _, radio := range n.spec.Radios {
				if c := r.channels[radio]; !c.cellular {
					count += c.neighbours.Met(r.queue.Now, n.index())
				}
			}
			return count
		},
		Betweenness: func() float64 { return r.Centrality()[n.index()] },
	}
	if r.Routing.wired(n.index()) {
		s.Hops = func(from, to ndncache.NodeID) (int, bool) { return r.Routing.hops(int32(from), int32(to)) }
		s.Stations = func() (stations []ndncache.NodeID) {
			for _, station := range r.Routing.stations {
				stations = append(stations, ndncache.NodeID(station))
			}
			return stations
		}
	}
	if r.Uplink != nil && slices.Contains(r.Uplink.Nodes, n.index()) {
		s.Uplink = new(r.Uplink.Uplink)
		s.Uplink.Gain = func(_ ndncache.Time, to ndncache.NodeID) ndncache.Gain { return n.gain(to) }
	}
	if len(n.spec.Track.Paths) == 0 {
		return s
	}
	now := func() geo.Seconds { return geo.Seconds(min(r.queue.Now, r.Duration).Seconds()) }
	s.Motion = func(ndncache.Time) (ndncache.Motion, bool) {
		place, velocity, present := n.spec.Track.At(now())
		return ndncache.Motion{X: place.X, Y: place.Y, VX: velocity.X, VY: velocity.Y}, present
	}
	s.Density = func(ndncache.Time) float64 {
		r.books.Oracle = true // the survey is of the very tracks being replayed
		place, _, _ := n.spec.Track.At(now())
		return r.Survey().At(now(), place)
	}
	return s
}
