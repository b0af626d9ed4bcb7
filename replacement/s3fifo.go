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
	return &s3fifo{ghosts: ndncache.NewTable[uint64, struct{}](node.Slots() - node.Slots()/10)}
}

const (
	s3Promotion = 2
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
	if s.ghosts.Delete(e.Name().Fingerprint()) {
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

func (s *s3fifo) Victim(ndncache.Time) *ndncache.Entry {
	for s.small.Len() >= max(1, (s.small.Len()+s.main.Len())/10) {
		e := s.all[s.small.Oldest()]
		if *s.hits.At(e) < s3Promotion {
			return e
		}
		*s.hits.At(e) = 0
		s.small.Remove(e.Slot())
		s.main.Push(e.Slot())
	}
	for s.main.Len() > 0 {
		e := s.all[s.main.Oldest()]
		if *s.hits.At(e) == 0 {
			return e
		}
		*s.hits.At(e)--
		s.main.Renew(e.Slot())
	}
	return nil
}
