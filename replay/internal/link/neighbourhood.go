package link

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// A Neighbourhood says who is a neighbour of whom on one radio. Time must not go back.
type Neighbourhood interface {
	// Of returns a node's neighbours. The result is valid until the next call.
	Of(now ndncache.Time, node int32) []Contact
	HasAny(now ndncache.Time, node int32) bool
	Linked(now ndncache.Time, a, b int32) bool
	// Met counts the times that a neighbour has come into reach of a node.
	Met(now ndncache.Time, node int32) int
}

// bySignal is the neighbourhood of a radio with a channel. Its contacts have no times.
type bySignal struct {
	field *channel.Field
	seed  uint64
	// watch is made only if a policy counts its meetings.
	watch    *channel.Watch
	contacts []Contact
}

// NeighboursBySignal takes a field, and the seed that it was opened with.
func NeighboursBySignal(field *channel.Field, seed uint64) Neighbourhood {
	return &bySignal{field: field, seed: seed}
}

func (n *bySignal) Of(now ndncache.Time, node int32) []Contact {
	n.contacts = n.contacts[:0]
	for peer := range n.field.Neighbours(now, node, 0) {
		n.contacts = append(n.contacts, Contact{Peer: peer})
	}
	return n.contacts
}

func (n *bySignal) HasAny(now ndncache.Time, node int32) bool {
	for range n.field.Neighbours(now, node, 0) {
		return true
	}
	return false
}

func (n *bySignal) Linked(now ndncache.Time, a, b int32) bool {
	return n.field.Link(now, a, b).IsNeighbour
}

func (n *bySignal) Met(now ndncache.Time, node int32) int {
	if n.watch == nil {
		n.watch = n.field.Watch(n.seed)
	}
	return n.watch.Met(now, node)
}
