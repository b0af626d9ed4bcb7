package link

import "github.com/ndnroam/ndnroam/ndncache"

// discAir is the air in which a node senses, and is disturbed by, exactly the
// nodes in its range. Two frames that overlap at a receiver are both lost there.
type discAir struct {
	mac      *wifi
	nodes    []discReceiver
	spare    spares[hearer]
	received []receipt
}

type discReceiver struct {
	// signals counts the frames on the air here, its own included.
	signals int32
	// While locked, the frame of lockedOn has come cleanly since lockedAt.
	lockedOn int32
	lockedAt ndncache.Time
	locked   bool
	// needsEIFS is set if a frame was lost after its preamble, which calls for the extended interframe space.
	needsEIFS bool
	// hearers are the nodes in range of its own frame, while that is on the air.
	hearers []hearer
}

// A hearer is a node in range of a frame, until some time.
type hearer struct {
	node  int32
	until ndncache.Time
}

// hear adds a signal. The receiver locks on a frame that is alone on the air, and loses it to a second.
func (r *discReceiver) hear(now ndncache.Time, sender int32) {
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

func (r *discReceiver) isLockedOn(sender int32) bool { return r.locked && r.lockedOn == sender }

// stopHearing takes a signal away.
func (r *discReceiver) stopHearing() {
	r.signals--
	if r.signals == 0 {
		r.locked = false
		r.needsEIFS = false
	}
}

func (a *discAir) start(now ndncache.Time, transmitter int32, _ *frame) {
	own := &a.nodes[transmitter]
	own.signals++
	own.locked = false // the radio is half duplex

	own.hearers = a.spare.take()
	for _, contact := range a.mac.Neighbours.Of(now, transmitter) {
		a.nodes[contact.Peer].hear(now, transmitter)
		a.mac.senseBusy(now, &a.mac.stations[contact.Peer])
		own.hearers = append(own.hearers, hearer{node: contact.Peer, until: contact.Down})
	}
}

func (a *discAir) end(
	now ndncache.Time, transmitter int32, f *frame, nav ndncache.Time,
) (received []receipt, collisions int64) {
	own := &a.nodes[transmitter]
	own.signals--

	received = a.received[:0]
	for _, h := range own.hearers {
		neighbour := &a.nodes[h.node]
		wait := a.mac.aifs
		switch {
		case !neighbour.isLockedOn(transmitter):
			if neighbour.needsEIFS {
				wait = a.mac.eifs
			}
			if f.isFor(h.node) {
				collisions++
			}
		case h.until >= now:
			received = append(received, receipt{node: h.node, parts: allParts})
			wait += nav
		}
		neighbour.stopHearing()
		a.mac.senseIdle(now, h.node, now+wait)
	}
	a.spare.giveBack(&own.hearers)
	a.received = received
	return received, collisions
}
