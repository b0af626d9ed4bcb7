package replay

import (
	"iter"

	"github.com/ndnroam/ndnroam/geo"
)

// A Node is one node of a replay. Its index in [Replay.Nodes] is its [ndncache.NodeID].
type Node struct {
	// Name is "group/id".
	Name string
	// Group is an index of the [Summary]'s groups.
	Group           int
	Mobile, Station bool
	// Track is on the replay's clock, and has no paths if the node has no place. It is not to be changed.
	Track geo.Track
	// Range is that of its farthest radio, the cellular link aside.
	Range geo.Metres
}

// Nodes lists the nodes.
func (r *Replay) Nodes() []Node {
	nodes := make([]Node, len(r.world.Nodes))
	for i, n := range r.world.Nodes {
		nodes[i] = Node{Name: n.Name, Group: n.Group, Mobile: n.Mobile, Station: n.Station, Track: n.Track}
		for _, radio := range n.Radios {
			if !r.world.Radios[radio].Cellular {
				nodes[i].Range = max(nodes[i].Range, r.ranges[radio])
			}
		}
	}
	return nodes
}

// Contacts yields the contacts on every radio but the cellular link. A and B are indexes of [Replay.Nodes].
func (r *Replay) Contacts() iter.Seq[geo.Contact] {
	return func(yield func(geo.Contact) bool) {
		for _, radio := range r.world.Radios {
			for a := int32(0); int(a) < len(r.world.Nodes) && !radio.Cellular; a++ {
				for _, c := range radio.Reach.Of(a) {
					if a < c.Peer && !yield(geo.Contact{A: a, B: c.Peer, Up: geo.Seconds(c.Up.Seconds()), Down: geo.Seconds(min(c.Down, r.world.Duration).Seconds())}) {
						return
					}
				}
			}
		}
	}
}
