package channel

import (
	"iter"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Watch follows who meets whom, by looking at every node's neighbours once a second.
// A link that half works comes and goes, so a meeting ends only with a longer break.
type Watch struct {
	field *Field
	// next is the number of the next look, which is its time in seconds.
	next  int64
	nodes []watched
	// ended, if set, is told of each meeting that is over, by the node of the lower number.
	ended func(geo.Contact)
}

// longestBreak is the number of looks for which a neighbour may be missing.
const longestBreak = 4

type watched struct {
	// meetings are those that go on, in order of the peer.
	meetings []meeting
	begun    int
}

type meeting struct {
	peer        int32
	first, last int64 // looks
}

// Watch starts at time 0.
func (s *Scene) Watch(seed uint64) *Watch {
	return &Watch{field: s.Open(seed, 0), nodes: make([]watched, len(s.Tracks))}
}

// Met counts the meetings of a node that have begun. Time must not go back.
func (w *Watch) Met(now ndncache.Time, node int32) int {
	for w.hasLookDue(now) {
		w.look()
	}
	return w.nodes[node].begun
}

func (w *Watch) hasLookDue(now ndncache.Time) bool {
	return w.timeOfNext() <= now && geo.Seconds(w.next) < w.field.Span
}

func (w *Watch) timeOfNext() ndncache.Time { return ndncache.Time(w.next) * ndncache.Time(time.Second) }

func (w *Watch) look() {
	for node := range int32(len(w.nodes)) {
		// Those of lower numbers have seen this one already.
		for peer := range w.field.Neighbours(w.timeOfNext(), node, node+1) {
			w.nodes[node].see(peer, w.next)
			w.nodes[peer].see(node, w.next)
		}
		w.endMeetings(node, w.next-longestBreak)
	}
	w.next++
}

func (n *watched) see(peer int32, look int64) {
	i, goesOn := slices.BinarySearchFunc(n.meetings, peer, func(m meeting, peer int32) int { return int(m.peer - peer) })
	if !goesOn {
		n.meetings = slices.Insert(n.meetings, i, meeting{peer: peer, first: look})
		n.begun++
	}
	n.meetings[i].last = look
}

// endMeetings ends those of a node that were last seen before a look.
func (w *Watch) endMeetings(node int32, before int64) {
	n := &w.nodes[node]
	n.meetings = slices.DeleteFunc(n.meetings, func(m meeting) bool {
		isOver := m.last < before
		if isOver && w.ended != nil && node < m.peer {
			down := min(geo.Seconds(m.last+1), w.field.Span)
			w.ended(geo.Contact{A: node, B: m.peer, Up: geo.Seconds(m.first), Down: down})
		}
		return isOver
	})
}

// Meetings yields all those under a seed, as they end.
func (s *Scene) Meetings(seed uint64) iter.Seq[geo.Contact] {
	return func(yield func(geo.Contact) bool) {
		isWanted := true
		w := s.Watch(seed)
		w.ended = func(c geo.Contact) { isWanted = isWanted && yield(c) }
		for isWanted && w.hasLookDue(ndncache.Never) {
			w.look()
		}
		for node := range int32(len(w.nodes)) {
			w.endMeetings(node, w.next)
		}
	}
}
