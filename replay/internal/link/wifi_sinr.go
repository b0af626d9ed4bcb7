package link

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// The levels of 802.11's receiver.
const (
	// A weaker signal is ignored.
	wifiFloor channel.DBm = -101
	// The medium is busy while any frame is above the level of carrier sense, or all together are above energyLevel.
	energyLevel channel.DBm = -62
	// preambleSINR is what it takes to detect a frame.
	preambleSINR channel.DB = 4
)

const nobody int32 = -1

// sinrAir is the air of a channel. Signals add up, and a frame is received with a chance that goes by its SINR.
type sinrAir struct {
	mac                               *wifi
	noise, detection, carrier, energy channel.Milliwatts
	// notable is the least signal that can be detected or sensed by itself.
	notable  channel.Milliwatts
	leastSIR channel.Milliwatts

	// While a frame is alone on the air, its weak signals disturb nothing, and are not worked out.
	onAir     int
	lone      int32
	loneFrame channel.Frame
	// crowding is a running share of the frames that started beside another.
	crowding float64

	// Most signals are weak, and only add to a node's level. So the levels are kept close together.
	levels    []level
	receivers []receiver
	spare     spares[channel.Signal]
	mattering []channel.Signal
	received  []receipt
}

// A level is all that a node hears.
type level struct {
	total channel.Milliwatts
	// lockedOn is the node whose frame it is receiving, or nobody.
	lockedOn int32
	// isBusy is what the MAC has been told.
	isBusy    bool
	isSending bool
}

type receiver struct {
	// carriers counts the frames that are strong enough to be sensed here.
	carriers int32
	// These are of the frame that it is locked on.
	signal   channel.Milliwatts
	lockedAt ndncache.Time
	history  []stretch
	// usualRise is a running mean of the logarithm of the most by which interference raised the noise during a frame.
	usualRise float64

	// These are of its own frame, while that is on the air.
	signals []channel.Signal
	tally   channel.Tally
}

// A stretch is a time of steady noise and interference, which lasts until the next.
type stretch struct {
	from        ndncache.Time
	disturbance channel.Milliwatts
}

func newSINRAir(mac *wifi, noise, detection, carrier channel.Milliwatts) *sinrAir {
	a := &sinrAir{
		mac:       mac,
		noise:     noise,
		detection: detection,
		carrier:   carrier,
		energy:    energyLevel.Milliwatts(),
		notable:   min(detection, carrier),
		leastSIR:  channel.Milliwatts(preambleSINR.Ratio()),
		levels:    make([]level, mac.Nodes),
		receivers: make([]receiver, mac.Nodes),
	}
	for i := range a.levels {
		a.levels[i].lockedOn = nobody
	}
	return a
}

func (a *sinrAir) start(now ndncache.Time, transmitter int32, f *frame) {
	a.levels[transmitter].isSending = true
	a.levels[transmitter].lockedOn = nobody // the radio is half duplex
	a.sense(now, transmitter, now)

	own := &a.receivers[transmitter]
	own.tally = a.mac.tallyFor(f.to)
	frame := a.mac.Field.Transmit(now, transmitter, own.tally)
	own.signals = a.mac.Field.Signals(frame, a.admit(transmitter, frame), a.spare.take())
	for _, s := range a.shiftLevels(own.signals, +1) {
		a.hear(now, transmitter, s)
	}
}

// shiftLevels adds signals to their nodes' levels, or with a sign of −1 takes them away.
// It returns those that do more than that, in a list that lasts until the next call.
func (a *sinrAir) shiftLevels(signals []channel.Signal, sign channel.Milliwatts) []channel.Signal {
	a.mattering = slices.Grow(a.mattering[:0], len(signals))
	mattering, levels := a.mattering[:len(signals)], a.levels
	kept := 0
	for _, s := range signals {
		l := &levels[s.Node]
		before := l.total
		l.total += sign * s.Power

		// Each signal is written, and kept by counting it, since a branch here could not be foreseen.
		isNotable := channel.OneIf(s.Power >= a.notable)
		disturbs := channel.OneIf(l.lockedOn != nobody)
		isLoud := channel.OneIf(before > a.energy) | channel.OneIf(l.total > a.energy)
		mattering[kept] = s
		kept += isNotable | disturbs | isLoud
	}
	return mattering[:kept]
}

// admit counts a new frame, and returns the least of its signals that matters for now.
func (a *sinrAir) admit(transmitter int32, frame channel.Frame) (least channel.Milliwatts) {
	const weight, seldom = 1.0 / 32, 0.25
	a.crowding += weight * (float64(min(a.onAir, 1)) - a.crowding)
	a.onAir++
	switch {
	case a.onAir == 1 && a.crowding < seldom: // or else most would be worked out twice
		a.lone = transmitter
		a.loneFrame = frame
		return a.notable
	case a.onAir > 1 && a.lone != nobody:
		a.addWeakSignals(&a.receivers[a.lone])
	}
	a.lone = nobody
	return 0
}

func (a *sinrAir) addWeakSignals(lone *receiver) {
	lone.signals = a.mac.Field.Signals(a.loneFrame, 0, lone.signals)
	for _, s := range lone.signals {
		if s.Power < a.notable {
			a.levels[s.Node].total += s.Power
		}
	}
}

// hear takes a signal that has been added to its node's level.
func (a *sinrAir) hear(now ndncache.Time, transmitter int32, s channel.Signal) {
	l, r := &a.levels[s.Node], &a.receivers[s.Node]
	if s.Power > a.carrier {
		r.carriers++
	}

	// Of frames that start together the receiver tries the strongest, and that must stand out from all the others.
	isDetecting := l.lockedOn != nobody && now-r.lockedAt < senseDelay
	if isDetecting && !a.standsOut(r.signal, l) {
		l.lockedOn = nobody
	}
	isIdle := l.lockedOn == nobody && !l.isSending
	if isIdle && s.Power >= a.detection && a.standsOut(s.Power, l) {
		l.lockedOn = transmitter
		r.signal = s.Power
		r.lockedAt = now
		r.history = r.history[:0]
	}
	a.noteDisturbance(now, s.Node)
	a.sense(now, s.Node, now+a.mac.aifs)
}

func (a *sinrAir) standsOut(signal channel.Milliwatts, l *level) bool {
	return signal >= a.leastSIR*(a.noise+l.total-signal)
}

func (a *sinrAir) noteDisturbance(now ndncache.Time, node int32) {
	if l, r := &a.levels[node], &a.receivers[node]; l.lockedOn != nobody {
		r.history = append(r.history, stretch{from: now, disturbance: a.noise + max(0, l.total-r.signal)})
	}
}

// sense tells the MAC if a node's medium has become busy, or idle. Its backoff may then count down from resumeAt.
func (a *sinrAir) sense(now ndncache.Time, node int32, resumeAt ndncache.Time) {
	l := &a.levels[node]
	wasBusy := l.isBusy
	l.isBusy = l.lockedOn != nobody || a.receivers[node].carriers > 0 || l.total > a.energy
	switch {
	case l.isBusy && !wasBusy:
		a.mac.senseBusy(now, &a.mac.stations[node])
	case wasBusy && !l.isBusy:
		a.mac.senseIdle(now, node, resumeAt)
	}
}

func (a *sinrAir) end(
	now ndncache.Time, transmitter int32, f *frame, nav ndncache.Time,
) (received []receipt, collisions int64) {
	a.onAir--
	a.levels[transmitter].isSending = false
	own := &a.receivers[transmitter]
	// A frame that is lost counts as a collision if it had company, and an even chance without.
	enough := max(a.detection, a.noise*max(a.leastSIR, channel.Milliwatts(f.modulation().errors().evenChance)))

	received = a.received[:0]
	for _, s := range a.shiftLevels(own.signals, -1) {
		l := &a.levels[s.Node]
		wasAlone := l.lockedOn == transmitter && len(a.receivers[s.Node].history) == 1 && l.total < a.mac.Field.Floor/2
		parts := a.stopHearing(now, transmitter, s, f, nav)
		switch {
		case parts != 0:
			received = append(received, receipt{node: s.Node, parts: parts})
			if own.tally != nil {
				own.tally[s.Bin].Received++
			}
		case s.Power >= enough && !wasAlone && f.isFor(s.Node):
			collisions++
		}
	}
	a.spare.giveBack(&own.signals)
	a.received = received
	return received, collisions
}

// stopHearing takes a signal that has been taken from its node's level, and returns the parts that the node received.
func (a *sinrAir) stopHearing(
	now ndncache.Time, transmitter int32, s channel.Signal, f *frame, nav ndncache.Time,
) (parts uint64) {
	l, r := &a.levels[s.Node], &a.receivers[s.Node]
	if s.Power > a.carrier {
		r.carriers--
	}
	if l.lockedOn == transmitter {
		l.lockedOn = nobody
		parts = a.decode(now, r, f)
		wait := a.mac.eifs
		if parts != 0 {
			wait = a.mac.aifs + nav
		}
		a.mac.stations[s.Node].deferUntil(now + wait)
	}
	a.noteDisturbance(now, s.Node)
	a.sense(now, s.Node, now+a.mac.aifs)
	return parts
}
