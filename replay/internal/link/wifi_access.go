package link

import "github.com/ndnroam/ndnroam/ndncache"

const (
	cwMax = 1023
	// A transmission is not sensed until this long after it starts.
	senseDelay = 4 * microsecond
)

// contention is a station's carrier sense and backoff.
type contention struct {
	// packets counts those that it has to send, and retries its frames that have failed in a row.
	packets, retries int32
	// busy counts what keeps the station from contending: the frames that it
	// hears or sends, and its own wait for an acknowledgement.
	busy int32
	// backoff is the slots left, counted from resumeAt.
	backoff  int32
	resumeAt ndncache.Time
	// While it is contending, the access timer is set for accessAt. Each setting
	// has a new generation, which voids the events of those before it.
	accessAt   ndncache.Time
	generation int32
	contending bool
	// backingOff is set if a backoff has been drawn and has not been seen to end.
	backingOff bool
}

// stillContends reports whether the access timer of a generation still holds.
func (c *contention) stillContends(generation int32) bool {
	return c.contending && c.generation == generation
}

// drawBackoff draws from the contention window, which doubles with each retry.
func (m *wifi) drawBackoff(s *station) {
	window := min((m.cwMin+1)<<s.retries, cwMax+1) // a power of two
	s.backoff = int32(m.Rand.Uint32() & uint32(window-1))
	s.backingOff = true
}

// contend sets the access timer of a station that has a frame and an idle medium.
func (m *wifi) contend(now ndncache.Time, node int32) {
	s := &m.stations[node]
	if s.busy > 0 || s.packets == 0 || s.contending {
		return
	}
	s.contending = true
	s.accessAt = max(now, s.resumeAt+ndncache.Time(s.backoff)*m.slot)
	s.generation++
	m.port.Schedule(s.accessAt, backoffEnds, node, s.generation)
}

// senseBusy adds one cause of a station's being busy. That freezes its backoff,
// unless the backoff ends too soon for the station to notice.
func (m *wifi) senseBusy(now ndncache.Time, s *station) {
	s.busy++
	alreadyFrozen := s.busy > 1
	if alreadyFrozen {
		return
	}
	tooLateToSense := s.contending && s.accessAt < now+senseDelay
	if tooLateToSense {
		return
	}
	s.contending = false
	if s.backingOff && now >= s.resumeAt {
		idleSlots := (now - s.resumeAt) / m.slot
		s.backoff -= int32(min(idleSlots, ndncache.Time(s.backoff)))
		s.backingOff = s.backoff > 0
	}
}

// senseIdle ends one cause of a station's being busy. Its backoff may count down again from resumeAt.
func (m *wifi) senseIdle(now ndncache.Time, node int32, resumeAt ndncache.Time) {
	s := &m.stations[node]
	s.deferUntil(resumeAt)
	s.busy--
	if s.packets > 0 {
		m.contend(now, node)
	}
}

// deferUntil keeps the backoff of a station that is busy from counting down before a time.
func (c *contention) deferUntil(resumeAt ndncache.Time) { c.resumeAt = max(c.resumeAt, resumeAt) }
