package serve

import (
	"bytes"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// An asker is what is needed to answer one Interest.
type asker struct {
	face *face
	// wire is the Interest as it goes on, and token the PIT token that it came with.
	wire, token []byte
	interest    ndncache.Interest
	// congestionMark is the one that it came with.
	congestionMark uint64
	// at is when it came.
	at ndncache.Time
	// peer is set if it came from one.
	peer bool
	// waits is set once it counts against its face's quota, and done once it is finished.
	waits, done bool
}

const (
	// quotasInPIT keeps each face to an eighth of the PIT.
	quotasInPIT = 8
	// prunePause is the least time between searches of a face that is at its quota.
	prunePause = 50 * time.Millisecond
)

func haveSameToken(a, b *asker) bool { return bytes.Equal(a.token, b.token) }

// wait counts an asker against its face's quota.
func (a *asker) wait() {
	a.waits = true
	a.face.open++
	a.face.waiting = append(a.face.waiting, a)
}

func (a *asker) expired(now ndncache.Time) bool { return a.at.Add(a.interest.Lifetime) < now }

// quota is the most Interests of one face that may wait in the PIT.
func (s *Server) quota() int { return max(1, s.MaxPending/quotasInPIT) }

// pruneIfDue prunes a face whose askers are mostly done with, or which may be at its quota no longer.
func (s *Server) pruneIfDue(f *face) {
	quota := s.quota()
	due := len(f.waiting) >= 2*quota
	if f.open >= quota {
		due = s.now.Sub(f.pruned) > prunePause
	}
	if due {
		s.forgetExpired(f)
	}
}

// forgetExpired finishes the askers whose time is up, and drops all that are done with.
func (s *Server) forgetExpired(f *face) {
	f.pruned = s.now
	f.waiting = slices.DeleteFunc(f.waiting, func(a *asker) bool {
		if a.expired(s.now) {
			s.finishUnanswered(a)
		}
		return a.done
	})
}

// forgetAll finishes and drops every asker of a face.
func (s *Server) forgetAll(f *face) {
	for _, a := range f.waiting {
		s.finishUnanswered(a)
	}
	s.forgetExpired(f)
}

func (s *Server) finishUnanswered(a *asker) { s.finish(a, a.interest.Name, unknownSize) }

// finish ends an asker's wait, and logs its request.
func (s *Server) finish(a *asker, name ndncache.Name, size int) {
	if a.done {
		return
	}
	a.done = true
	if a.waits {
		a.face.open--
	}

	// An Interest that was out of scope has no name here.
	isRequest := name != (ndncache.Name{}) && !a.interest.Retry && !a.interest.Prefetch
	if !isRequest {
		return
	}
	added := s.recorder.add(a.at, a.face.host, name, size)
	if !added {
		s.counts.dropped[requestLogRow]++
	}
}
