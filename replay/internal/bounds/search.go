package bounds

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// A searcher finds the nodes that an Interest could reach, breadth first. Its time must not go back.
type searcher struct {
	world    *engine.World
	radios   []link.Neighbourhood
	hopLimit int32

	// search numbers the searches, and lastSearch holds the latest to reach each node.
	search     int
	lastSearch []int
	reached    []visit
	// placeOf holds where in reached each node is, if it is.
	placeOf []int32
}

type visit struct{ node, hops, radioHops int32 }

func newSearcher(w *engine.World, seed uint64) *searcher {
	s := &searcher{
		world:      w,
		hopLimit:   int32(w.Forwarding.HopLimit),
		lastSearch: make([]int, len(w.Nodes)),
		placeOf:    make([]int32, len(w.Nodes)),
	}
	if w.Hello != nil {
		s.hopLimit = 1
	}
	for _, radio := range w.Radios {
		s.radios = append(s.radios, radio.Neighbourhood(seed))
	}
	return s
}

// from returns the nodes in reach of a consumer, itself included. They are valid until the next search.
func (s *searcher) from(consumer int32, at ndncache.Time) []visit {
	s.search++
	s.reached = s.reached[:0]
	s.reach(visit{node: consumer})
	visited := 0
	for visited < len(s.reached) {
		v := s.reached[visited]
		visited++
		if v.node == consumer || s.world.Nodes[v.node].Relay {
			s.forwardFrom(v, at)
		}
	}
	return s.reached
}

func (s *searcher) forwardFrom(v visit, at ndncache.Time) {
	for _, peer := range s.world.Routing.Wired(v.node) {
		s.reach(visit{node: peer, hops: v.hops + 1, radioHops: v.radioHops})
	}
	if v.hops >= s.hopLimit {
		return
	}
	for _, radio := range s.world.Nodes[v.node].Radios {
		if s.world.Radios[radio].IsCellular() {
			continue
		}
		for _, contact := range s.radios[radio].Of(at, v.node) {
			s.reach(visit{node: contact.Peer, hops: v.hops + 1, radioHops: v.radioHops + 1})
		}
	}
}

func (s *searcher) reach(v visit) {
	if !s.hasReached(v.node) {
		s.lastSearch[v.node] = s.search
		s.placeOf[v.node] = int32(len(s.reached))
		s.reached = append(s.reached, v)
	}
}

// visitTo is for a node that the latest search came to.
func (s *searcher) visitTo(node int32) visit { return s.reached[s.placeOf[node]] }

// hasReached reports whether the latest search came to a node.
func (s *searcher) hasReached(node int32) bool { return s.lastSearch[node] == s.search }
