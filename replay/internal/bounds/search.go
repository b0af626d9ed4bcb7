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
}

type visit struct{ node, hops int32 }

func newSearcher(w *engine.World, seed uint64) *searcher {
	s := &searcher{world: w, hopLimit: int32(w.Forwarding.HopLimit), lastSearch: make([]int, len(w.Nodes))}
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
	s.reach(consumer, 0)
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
		s.reach(peer, v.hops+1)
	}
	if v.hops >= s.hopLimit {
		return
	}
	for _, radio := range s.world.Nodes[v.node].Radios {
		if s.world.Radios[radio].IsCellular() {
			continue
		}
		for _, contact := range s.radios[radio].Of(at, v.node) {
			s.reach(contact.Peer, v.hops+1)
		}
	}
}

func (s *searcher) reach(node, hops int32) {
	if !s.hasReached(node) {
		s.lastSearch[node] = s.search
		s.reached = append(s.reached, visit{node: node, hops: hops})
	}
}

// hasReached reports whether the latest search came to a node.
func (s *searcher) hasReached(node int32) bool { return s.lastSearch[node] == s.search }
