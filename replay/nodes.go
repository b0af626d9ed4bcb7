package replay

import (
	"iter"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/link"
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
	// Range is that of its farthest radio, the cellular link aside. With a
	// channel, it is how far a clear line gives a short frame an even chance.
	Range geo.Metres
}

// Nodes lists the nodes.
func (r *Replay) Nodes() []Node {
	nodes := make([]Node, len(r.world.Nodes))
	for i, n := range r.world.Nodes {
		nodes[i] = Node{Name: n.Name, Group: n.Group, Mobile: n.Mobile, Station: n.Station, Track: n.Track}
		for _, radio := range n.Radios {
			if !r.world.Radios[radio].IsCellular() {
				nodes[i].Range = max(nodes[i].Range, r.ranges[radio])
			}
		}
	}
	return nodes
}

// Contacts yields the contacts on every radio but the cellular link. A and B are indexes of [Replay.Nodes].
//
// With a channel, they are the times for which two nodes are neighbours under
// seed 1, to the second. A break of under five seconds does not end one.
func (r *Replay) Contacts() iter.Seq[geo.Contact] {
	return func(yield func(geo.Contact) bool) {
		for _, radio := range r.world.Radios {
			if radio.IsCellular() {
				continue
			}
			for contact := range r.contactsOf(radio) {
				if !yield(contact) {
					return
				}
			}
		}
	}
}

func (r *Replay) contactsOf(radio engine.Radio) iter.Seq[geo.Contact] {
	if radio.Scene != nil {
		return radio.Scene.Meetings(1)
	}
	return r.contactsIn(radio.Reach)
}

func (r *Replay) contactsIn(reach *link.Reach) iter.Seq[geo.Contact] {
	return func(yield func(geo.Contact) bool) {
		for a := range int32(len(r.world.Nodes)) {
			for _, c := range reach.Of(a) {
				if c.Peer <= a {
					continue // each is listed at both its ends
				}
				down := min(c.Down, r.world.Duration)
				if !yield(geo.Contact{A: a, B: c.Peer, Up: event.SecondsAt(c.Up), Down: event.SecondsAt(down)}) {
					return
				}
			}
		}
	}
}
