package replacement

import (
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// SIEVE keeps one queue. A hit marks an entry as visited, and a hand moves
// from the old end clearing marks until it finds an entry without one.
//
// Source: Zhang et al., "SIEVE is simpler than LRU", NSDI 2024.
func SIEVE() ndncache.Evictor { return &sieve{hand: slots.None} }

type sieve struct {
	fifo
	visited ndncache.PerEntry[bool]
	hand    int32
}

func (s *sieve) Add(now ndncache.Time, e *ndncache.Entry) {
	s.fifo.Add(now, e)
	*s.visited.At(e) = false
}

func (s *sieve) Touch(_ ndncache.Time, e *ndncache.Entry) { *s.visited.At(e) = true }

func (s *sieve) Remove(e *ndncache.Entry) {
	if s.hand == e.Slot() {
		s.hand = s.queue.Newer(s.hand)
	}
	s.fifo.Remove(e)
}

func (s *sieve) Victim(ndncache.Time) *ndncache.Entry {
	for s.queue.Len() > 0 {
		if s.hand == slots.None {
			s.hand = s.queue.Oldest()
		}
		underHand := s.all[s.hand]
		visited := s.visited.At(underHand)
		if !*visited {
			return underHand
		}
		*visited = false
		s.hand = s.queue.Newer(s.hand)
	}
	return nil
}
