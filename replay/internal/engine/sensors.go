package engine

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// sensors returns a node's instruments. They read the run's own clock, so that
// a policy cannot look ahead by passing a later time.
func (n *node) sensors(faces []forward.Face) ndncache.Sensors {
	r := n.run
	s := ndncache.Sensors{
		Neighbours: func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
			first := len(to)
			for _, face := range faces {
				if face.Kind == forward.Wire {
					to = append(to, face.Peer)
					continue
				}
				earlier := to[first:]
				for _, c := range r.channels[face.Link].neighbours.Of(r.queue.Now, n.index()) {
					if !slices.Contains(earlier, ndncache.NodeID(c.Peer)) {
						to = append(to, ndncache.NodeID(c.Peer))
					}
				}
			}
			return to
		},
		Meetings: func(ndncache.Time) (count int) {
			for _, radio := range n.spec.Radios {
				count += r.channels[radio].neighbours.Met(r.queue.Now, n.index())
			}
			return count
		},
		Betweenness: func() float64 { return r.Centrality()[n.index()] },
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
