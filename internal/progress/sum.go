package progress

import (
	"sync"
	"time"
)

// A Sum adds up how far some jobs of like size have got.
type Sum struct {
	jobs int
	show func(share float64)

	lock  sync.Mutex
	done  float64 // in jobs
	shown float64
}

// NewSum returns a sum that tells show, unless that is nil. Its calls do not overlap, and the share never falls.
func NewSum(jobs int, show func(share float64)) *Sum { return &Sum{jobs: jobs, show: show} }

// Job returns the function to which one job tells its own share: 1 if it is done, and 0 if it is given up.
func (s *Sum) Job() func(share float64) {
	const quiet = 5 * time.Millisecond // so that jobs seldom meet at the lock
	var last float64
	var lastAt time.Time
	return func(share float64) {
		if s.show == nil {
			return
		}
		isUnderWay := 0 < share && share < 1
		if isUnderWay && time.Since(lastAt) < quiet {
			return
		}
		s.add(share - last)
		last = share
		lastAt = time.Now()
	}
}

// Skip takes out a job that turns out not to be needed.
func (s *Sum) Skip() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.jobs--
}

func (s *Sum) add(change float64) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.done += change
	s.shown = max(s.shown, min(1, s.done/float64(s.jobs)))
	s.show(s.shown)
}
