package forward

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// maxHops bounds an Interest's hops on any link.
const maxHops = 64

// mayUse reports whether an Interest that came by one face may leave by another.
func (f *Forwarder[V, B]) mayUse(to, from Face, in *Interest[B]) bool {
	if to.isRadio() {
		// A relay does use the radio that it heard on, though not back to the sender.
		return int(in.Hops) < f.HopLimit && !in.Prefetch && to != from
	}
	if to.Kind == Cellular {
		return to != from // a station may pass it from one of its devices to another
	}
	return in.Hops < maxHops && (to.Link != from.Link || from.Kind == App)
}

// mayFollow is mayUse for a learned route. All who hear a flood for a segment may each have a route
// by radio, and would each fetch it. Flooding it on lets one of them do so, and the rest give way.
func (f *Forwarder[V, B]) mayFollow(to, from Face, in *Interest[B]) bool {
	return f.mayUse(to, from, in) && (to.Kind != Radio || !f.isFloodForSegment(from, in))
}

// hasChoice reports whether there may be several ways on for an Interest from a face.
func (f *Forwarder[V, B]) hasChoice(from Face) bool {
	waysOn := len(f.Faces)
	if from.Kind != App {
		waysOn--
	}
	return waysOn > 1 || f.hasRadio
}

// forward is the strategy. It sends an Interest by the host's route, to a
// random neighbour, by a learned route, or else on every face.
func (f *Forwarder[V, B]) forward(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) Verdict {
	entry.routed = false
	entry.hadChoice = f.hasChoice(from)

	if f.Route != nil {
		if to, found := f.Route(&in.Interest, in.Baggage); found {
			if !f.mayUse(to, from, in) {
				return NoRoute
			}
			return f.sendOne(now, entry, to, in)
		}
	}
	if f.Random {
		return f.sendToRandomNeighbour(now, entry, from, in)
	}
	if entry.hadChoice && f.routes.Len() > 0 {
		if to, found := f.learnedRoute(now, in.Name); found && f.mayFollow(to, from, in) {
			entry.routed = true
			return f.sendOne(now, entry, to, in)
		}
	}
	return f.flood(now, entry, from, in)
}

func (f *Forwarder[V, B]) sendOne(now ndncache.Time, entry *pitEntry[B], to Face, in *Interest[B]) Verdict {
	f.noteSent(now, entry, in)
	entry.sent.links = append(entry.sent.links, to.Link)
	entry.upstream = to
	f.host.SendInterest(now, to, in)
	return Forwarded
}

func (f *Forwarder[V, B]) sendToRandomNeighbour(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) Verdict {
	f.choices = f.Neighbours(now, f.choices[:0])
	f.choices = slices.DeleteFunc(f.choices, func(to Face) bool { return !f.mayUse(to, from, in) })
	switch {
	case len(f.choices) > 0:
		to := f.choices[f.Rand.IntN(len(f.choices))]
		return f.sendOne(now, entry, to, in)
	case int(in.Hops) >= f.HopLimit:
		return OverHopLimit
	}
	return NoRoute
}

// OnUndelivered takes back an Interest that a link could not get to its
// neighbour. The route is forgotten, and the Interest is flooded instead.
func (f *Forwarder[V, B]) OnUndelivered(now ndncache.Time, to Face, in *Interest[B]) {
	f.Expire(now)
	entry := f.pit.lookUp(&in.Interest)
	if entry == nil || !entry.routed || entry.upstream != to || len(entry.inRecords) == 0 {
		return
	}
	f.forgetRoute(entry)
	latest := entry.inRecords[len(entry.inRecords)-1]
	f.flood(now, entry, latest.face, in)
}
