package replacement

import (
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// S3FIFO tries new entries in a small queue, a tenth of the store and at least
// one entry. Those hit twice there move to the main queue; the others leave a
// ghost, and a name that returns as a ghost goes straight to the main queue.
//
// Source: Yang et al., "FIFO queues are all you need for cache eviction", SOSP 2023.
func S3FIFO(node ndncache.Node) ndncache.Evictor {
	mainSlots := node.Slots() - node.Slots()/s3Parts
	return &s3fifo{ghosts: ndncache.NewTable[uint64, struct{}](mainSlots)}
}

const (
	s3Parts     = 10 // of the store, of which the small queue is one
	s3Promotion = 2  // hits that take an entry from the small queue to the main one
	s3MostHits  = 3
)

type s3fifo struct {
	small, main slots.Queue
	hits        ndncache.PerEntry[uint8]
	ghosts      *ndncache.Table[uint64, struct{}] // by fingerprint
	all         entries
}

func (s *s3fifo) Add(_ ndncache.Time, e *ndncache.Entry) {
	s.all.put(e)
	*s.hits.At(e) = 0
	wasGhost := s.ghosts.Delete(e.Name().Fingerprint())
	if wasGhost {
		s.main.Push(e.Slot())
	} else {
		s.small.Push(e.Slot())
	}
}

func (s *s3fifo) Touch(_ ndncache.Time, e *ndncache.Entry) {
	hits := s.hits.At(e)
	*hits = min(*hits+1, s3MostHits)
}

func (s *s3fifo) Remove(e *ndncache.Entry) {
	if s.main.Has(e.Slot()) {
		s.main.Remove(e.Slot())
		return
	}
	s.small.Remove(e.Slot())
	s.ghosts.Put(e.Name().Fingerprint())
}

func (s *s3fifo) smallIsFull() bool {
	stored := s.small.Len() + s.main.Len()
	return s.small.Len() >= max(1, stored/s3Parts)
}

func (s *s3fifo) Victim(ndncache.Time) *ndncache.Entry {
	// The oldest of the small queue leaves, or is promoted.
	for s.smallIsFull() {
		oldest := s.all[s.small.Oldest()]
		hits := s.hits.At(oldest)
		if *hits < s3Promotion {
			return oldest
		}
		*hits = 0
		s.small.Remove(oldest.Slot())
		s.main.Push(oldest.Slot())
	}

	// The oldest of the main queue leaves, or pays one hit to be reinserted.
	for s.main.Len() > 0 {
		oldest := s.all[s.main.Oldest()]
		hits := s.hits.At(oldest)
		if *hits == 0 {
			return oldest
		}
		*hits--
		s.main.Renew(oldest.Slot())
	}
	return nil
}
