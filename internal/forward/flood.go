package forward

import (
	"math/bits"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Ticket names work that a forwarder has put off.
type Ticket struct {
	Slot   int32
	Serial uint32
}

// A faceSet has a bit for each of the first 32 of [Config.Faces], which is where the radios are.
type faceSet uint32

func (s faceSet) with(face int) faceSet    { return s | 1<<face }
func (s faceSet) without(face int) faceSet { return s &^ (1 << face) }
func (s faceSet) first() int               { return bits.TrailingZeros32(uint32(s)) }

// A deferredFlood is an Interest that waits out its jitter before it is rebroadcast.
type deferredFlood[B comparable] struct {
	interest  Interest[B]
	faces     faceSet
	overheard int
	serial    uint32 // tells its tickets from those of earlier waits
}

// flood sends an Interest on every face that it may use.
func (f *Forwarder[V, B]) flood(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) Verdict {
	mayUse := func(to Face) bool { return f.mayUse(to, from, in) }
	if !slices.ContainsFunc(f.Faces, mayUse) {
		// Radios have a lower limit than wires.
		if in.Hops >= maxHops || f.hasRadio {
			return OverHopLimit
		}
		return NoRoute
	}

	f.noteSent(now, entry, in)
	if f.Objects {
		entry.sent.takesOffer = true
		entry.deferred.interest = *in
	}
	var deferred faceSet
	for i, to := range f.Faces {
		if !mayUse(to) {
			continue
		}
		entry.sent.links = append(entry.sent.links, to.Link)
		entry.upstream = to

		if to.Kind == Radio && f.needsJitter(from, in) {
			deferred = deferred.with(i)
		} else {
			f.host.SendInterest(now, to, in)
		}
	}
	if deferred != 0 {
		f.deferFlood(now.Add(f.waitToFlood(now, from, in)), entry, deferred, in)
	}

	onlyWayOn := len(entry.sent.links) == 1 && entry.upstream.Kind == Wire && !entry.hadChoice
	if !onlyWayOn {
		entry.upstream = noFace
	}
	return Forwarded
}

// needsJitter is true of relays, since all that heard one broadcast would answer it at once, and of a crowd's own Interests.
func (f *Forwarder[V, B]) needsJitter(from Face, in *Interest[B]) bool {
	if from.Kind == App {
		return in.IsOfCrowd
	}
	return f.Jitter > 0 || f.MetresTo != nil
}

// waitToFlood gives each of a crowd a turn's time, in which it could be offered an answer.
// Broadcasts are not acknowledged, so those that collided would otherwise collide again at each retry.
func (f *Forwarder[V, B]) waitToFlood(now ndncache.Time, from Face, in *Interest[B]) time.Duration {
	const turn = 5 * time.Millisecond
	if from.Kind != App {
		return f.waitToRelay(now, from)
	}
	f.choices = f.Neighbours(now, f.choices[:0])
	longest := min(turn*time.Duration(1+len(f.choices)), smallPartOf(in.Lifetime))
	return time.Duration(f.Rand.Int64N(int64(longest) + 1))
}

func (f *Forwarder[V, B]) deferFlood(until ndncache.Time, entry *pitEntry[B], faces faceSet, in *Interest[B]) {
	flood := &entry.deferred
	flood.interest = *in
	flood.faces = faces
	flood.overheard = 0
	flood.serial++
	f.host.Wake(until, Ticket{Slot: entry.slot, Serial: flood.serial})
}

// The timer of V-NDN (Grassi and others 2014): a relay waits the longer the nearer it is to the sender.
// All beyond farEnough are alike, so that one who heard it by luck has no lead over those who always do.
const (
	farEnough   = 150 // metres
	nearestWait = 5 * time.Millisecond
)

// waitToRelay draws how long a relay waits with an Interest that came by a face.
func (f *Forwarder[V, B]) waitToRelay(now ndncache.Time, from Face) (wait time.Duration) {
	if f.Jitter > 0 {
		wait = time.Duration(f.Rand.Int64N(int64(f.Jitter)))
	}
	if f.MetresTo == nil {
		return wait
	}
	if metres, isKnown := f.MetresTo(now, from); isKnown {
		wait += time.Duration(float64(nearestWait) * (1 - min(metres, farEnough)/farEnough))
	}
	return wait
}

// overhear gives way to the copies of a flood that others have already sent.
func (f *Forwarder[V, B]) overhear(entry *pitEntry[B], from Face, nonce uint32) {
	flood := &entry.deferred
	if flood.faces == 0 || flood.interest.Nonce != nonce || from.Kind != Radio {
		return
	}
	flood.overheard++
	if flood.overheard >= f.GiveWay {
		radio := slices.IndexFunc(f.Faces, func(face Face) bool { return face.Link == from.Link })
		flood.faces = flood.faces.without(radio)
		f.leaveToOthers(entry)
	}
}

// OnWake rebroadcasts an Interest whose jitter is over, where it has not given way.
func (f *Forwarder[V, B]) OnWake(now ndncache.Time, ticket Ticket) {
	flood := &f.pit.entries.At(ticket.Slot).deferred
	if isStale := flood.serial != ticket.Serial; isStale {
		return
	}
	for flood.faces != 0 {
		next := flood.faces.first()
		f.host.SendInterest(now, f.Faces[next], &flood.interest)
		flood.faces = flood.faces.without(next)
	}
}
