package serve

import (
	"context"
	"fmt"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	// longestSleep is the most time from one tick to the next.
	longestSleep = time.Second
	// housekeepingPeriod is the time between greetings, and between writes of the request log.
	housekeepingPeriod = time.Second
	// datagramSilence is how long a client that has no connection to close may be silent.
	datagramSilence = time.Minute
)

// steadyClock runs on from the present, since a step of the wall clock must not stretch lifetimes.
func steadyClock() func() ndncache.Time {
	start := time.Now()
	return func() ndncache.Time {
		return ndncache.Time(start.UnixNano()).Add(time.Since(start))
	}
}

// keepTime ticks whenever work is due.
func (s *Server) keepTime(ctx context.Context) {
	timer := time.NewTimer(0)
	for {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
		case <-s.wake:
		}
		s.locked(func() {
			s.tick()
			timer.Reset(min(s.due.Sub(s.now), longestSleep))
		})
	}
}

// tick does the work that is due.
func (s *Server) tick() {
	s.forwarder.Expire(s.now)
	if s.policyDue() <= s.now {
		s.lastTick = s.now
		s.forwarder.Cache.OnTimer(s.now, s.asHost())
	}
	s.sendDelayed()
	s.probeUpstream()
	s.due = s.nextDue()
}

// sendDelayed asks the upstream for what no peer has answered in time.
func (s *Server) sendDelayed() {
	for len(s.delayed) > 0 && s.firstDelayEnds() <= s.now {
		a := s.delayed[0]
		if s.forwarder.Awaits(s.now, &a.interest) {
			s.sendInterest(s.upstream, a)
		}
		s.delayed = s.delayed[1:]
	}
}

func (s *Server) firstDelayEnds() ndncache.Time { return s.delayed[0].at.Add(s.PeerWait) }

func (s *Server) nextDue() ndncache.Time {
	due := min(s.policyDue(), s.probeAt)
	if len(s.delayed) > 0 {
		return min(due, s.firstDelayEnds())
	}
	return due
}

// keepHouse greets the peers, forgets what has expired and writes the log, once
// a second and at the end. It returns the first failure to write.
func (s *Server) keepHouse(ctx context.Context) (firstFailure error) {
	ticker := time.NewTicker(housekeepingPeriod)
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-ticker.C:
		}

		var rows []byte
		s.locked(func() {
			s.reportFault()
			s.greetPeers()
			s.tidyClients(ctx)
			rows = s.recorder.take()
		})

		err := s.recorder.write(rows)
		if err != nil && firstFailure == nil {
			firstFailure = fmt.Errorf("--record: %w", err)
			s.Log.Error("the request log cannot be written", "error", err)
		}
	}
	return firstFailure
}

// tidyClients ends the waits that are over, which at the end is all, and closes silent senders of datagrams.
func (s *Server) tidyClients(ctx context.Context) {
	for client := range s.clients {
		if ctx.Err() != nil {
			s.forgetAll(client)
		} else {
			s.forgetExpired(client)
		}
		if client.datagrams && s.now.Sub(client.heard) > datagramSilence {
			s.closeFace(client)
		}
	}
}
