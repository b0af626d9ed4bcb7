package link

import "github.com/ndnroam/ndnroam/ndncache"

// reception is the state of a station's receiver.
type reception struct {
	// signals counts the frames on the air here, its own included.
	signals int32
	// While locked, the frame of lockedOn has come cleanly since lockedAt.
	lockedOn int32
	lockedAt ndncache.Time
	locked   bool
	// needsEIFS is set if a frame was lost after its preamble, which calls for the extended interframe space.
	needsEIFS bool
}

// A hearer is a node in range of a frame, until some time.
type hearer struct {
	node  int32
	until ndncache.Time
}

// hear adds a signal. The receiver locks on a frame that is alone on the air, and loses it to a second.
func (r *reception) hear(now ndncache.Time, sender int32) {
	r.signals++
	switch {
	case r.signals == 1:
		r.locked = true
		r.lockedOn = sender
		r.lockedAt = now
	case r.locked:
		r.locked = false
		r.needsEIFS = now-r.lockedAt >= senseDelay
	}
}

func (r *reception) isLockedOn(sender int32) bool { return r.locked && r.lockedOn == sender }

// stopHearing takes a signal away.
func (r *reception) stopHearing() {
	r.signals--
	if r.signals == 0 {
		r.locked = false
		r.needsEIFS = false
	}
}

// startTransmission puts a node's frame on the air. The node's own carrier sense
// stays busy past the end of the frame, until endAttempt or endAck frees it.
func (m *wifi) startTransmission(now ndncache.Time, transmitter int32) {
	s := &m.stations[transmitter]
	m.senseBusy(now, s)
	s.contending = false
	s.signals++
	s.locked = false // the radio is half duplex

	s.hearers = m.spareHearers.take()
	for _, contact := range m.Neighbours.Of(now, transmitter) {
		neighbour := &m.stations[contact.Peer]
		neighbour.hear(now, transmitter)
		m.senseBusy(now, neighbour)
		s.hearers = append(s.hearers, hearer{node: contact.Peer, until: contact.Down})
	}
}

// endTransmission takes a node's frame off the air, and returns those that
// received it, which defer for nav. The list lasts until any node next transmits.
// It counts the collisions at the nodes that the frame was for.
func (m *wifi) endTransmission(
	now ndncache.Time, transmitter, to int32, nav ndncache.Time,
) (received []hearer, collisions int64) {
	s := &m.stations[transmitter]
	s.signals--

	received = s.hearers[:0]
	for _, h := range s.hearers {
		neighbour := &m.stations[h.node]
		wait := m.aifs
		switch {
		case !neighbour.isLockedOn(transmitter):
			if neighbour.needsEIFS {
				wait += m.sifs + m.ackTime
			}
			if to == Broadcast || to == h.node {
				collisions++
			}
		case h.until >= now:
			received = append(received, h)
			wait += nav
		}
		neighbour.stopHearing()
		m.senseIdle(now, h.node, now+wait)
	}
	m.spareHearers.giveBack(&s.hearers)
	return received, collisions
}
