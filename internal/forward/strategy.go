package forward

import (
	"math/bits"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A route is the way by which a producer's own Data last came. It is kept
// under the name without its last component.
type route struct {
	face  Face
	hops  uint8
	until ndncache.Time
}

// A Ticket names work that a forwarder has put off.
type Ticket struct {
	Slot   int32
	Serial uint32
}

// farthest bounds an Interest's hops on any link.
const farthest = 64

func (f *Forwarder[V, B]) mayUse(to, from Face, in *Interest[B]) bool {
	if to.isRadio() {
		return int(in.Hops) < f.HopLimit && !in.Prefetch && to != from // a relay does use the radio that it heard on
	}
	return in.Hops < farthest && (to.Link != from.Link || from.Kind == App)
}

// forward sends an Interest by the best route known, or else on every face.
func (f *Forwarder[V, B]) forward(now ndncache.Time, e *entry[B], from Face, in *Interest[B]) Verdict {
	e.routed, e.hadChoice = false, len(f.Faces) > 2 || f.recent != nil || from.Kind == App && len(f.Faces) > 1
	if f.Route != nil {
		if to, found := f.Route(&in.Interest, in.Baggage); found && f.mayUse(to, from, in) {
			return f.sendOne(now, e, to, in)
		} else if found {
			return NoRoute
		}
	}
	if f.Random {
		f.choices = slices.DeleteFunc(f.Neighbours(now, f.choices[:0]), func(to Face) bool { return !f.mayUse(to, from, in) })
		if len(f.choices) > 0 {
			return f.sendOne(now, e, f.choices[f.Rand.IntN(len(f.choices))], in)
		} else if int(in.Hops) >= f.HopLimit {
			return OverHopLimit
		}
		return NoRoute
	}
	if e.hadChoice && f.routes.Len() > 0 {
		if r := f.routes.Get(in.Name.Parent()); r != nil && now < r.until && f.mayUse(r.face, from, in) {
			e.routed, e.upstream, e.coversUntil = true, r.face, now.Add(in.Lifetime)
			f.host.SendInterest(now, r.face, in)
			return Forwarded
		}
	}
	return f.flood(now, e, from, in)
}

// sendOne sends by a way that may be a dead end, and so must not swallow later requests.
func (f *Forwarder[V, B]) sendOne(now ndncache.Time, e *entry[B], to Face, in *Interest[B]) Verdict {
	e.upstream, e.coversUntil = to, now.Add(f.Suppress)
	f.host.SendInterest(now, to, in)
	return Forwarded
}

// Resend sends an Interest that is pending on one more face, as it first left this node.
func (f *Forwarder[V, B]) Resend(now ndncache.Time, to Face, in *Interest[B]) {
	f.Expire(now)
	if e := f.pending.find(f.pending.hash(in.Name), &in.Interest); e != nil {
		in.Tags = e.asked.Tags
		f.host.SendInterest(now, to, in)
	}
}

// Fetch sends the policy's own Interest to one neighbour, unless the Data is
// here or on its way. The policy may call it, so it does not call the policy.
func (f *Forwarder[V, B]) Fetch(now ndncache.Time, to Face, in *Interest[B]) {
	in.Prefetch, in.Lifetime, in.Nonce = true, 2*time.Second, f.Rand.Uint32()
	if hash := f.pending.hash(in.Name); f.pending.find(hash, &in.Interest) == nil && f.Cache.Peek(in.Name) == nil && f.Pending() < f.MaxPending {
		e := f.pending.open(hash, &in.Interest)
		f.pending.record(now, e, Face{Link: -1}, in)
		f.host.SendInterest(now, to, in)
	}
}

// Abandon ends a pending Interest that was refused upstream, and calls refuse
// for each that waited on it. A refusal of a nonce that no longer waits is ignored.
func (f *Forwarder[V, B]) Abandon(now ndncache.Time, in *Interest[B], refuse func(baggage B)) {
	f.Expire(now)
	e := f.pending.find(f.pending.hash(in.Name), &in.Interest)
	if e != nil && slices.ContainsFunc(e.downstreams, func(d downstream[B]) bool { return d.nonce == in.Nonce }) {
		for _, d := range e.downstreams {
			if d.until >= now {
				refuse(d.baggage)
			}
		}
		f.expire(now, e)
	}
}

func (f *Forwarder[V, B]) flood(now ndncache.Time, e *entry[B], from Face, in *Interest[B]) Verdict {
	used, later := 0, uint32(0)
	for i, to := range f.Faces {
		if !f.mayUse(to, from, in) {
			continue
		}
		// Relays that heard one broadcast would all answer it at once.
		if used, e.upstream = used+1, to; to.Kind == Radio && from.Kind != App && f.Jitter > 0 {
			later |= 1 << i
		} else {
			f.host.SendInterest(now, to, in)
		}
	}
	if later != 0 {
		e.waiting, e.waitingOn, e.overheard = *in, later, 0
		e.serial++
		f.host.Wake(now.Add(time.Duration(f.Rand.Int64N(int64(f.Jitter)))), Ticket{e.slot, e.serial})
	}
	switch {
	case used == 0 && f.recent != nil || in.Hops >= farthest:
		return OverHopLimit
	case used == 0:
		return NoRoute
	case used == 1 && e.upstream.Kind == Wire && !e.hadChoice:
		e.coversUntil = now.Add(in.Lifetime)
	default:
		// Most branches of a flood are dead ends, and must not swallow later requests.
		e.upstream, e.coversUntil = Face{Link: -1}, now.Add(f.Suppress)
	}
	return Forwarded
}

// overhear gives way to the copies of a flood that others have already sent.
func (f *Forwarder[V, B]) overhear(e *entry[B], from Face, nonce uint32) {
	if e.waitingOn == 0 || e.waiting.Nonce != nonce || from.Kind != Radio {
		return
	}
	if e.overheard++; e.overheard >= f.GiveWay {
		e.waitingOn &^= 1 << slices.IndexFunc(f.Faces, func(face Face) bool { return face.Link == from.Link })
	}
}

// OnWake does work that was put off.
func (f *Forwarder[V, B]) OnWake(now ndncache.Time, ticket Ticket) {
	e := f.pending.entries.At(ticket.Slot)
	for ; e.serial == ticket.Serial && e.waitingOn != 0; e.waitingOn &= e.waitingOn - 1 {
		f.host.SendInterest(now, f.Faces[bits.TrailingZeros32(e.waitingOn)], &e.waiting)
	}
}

// OnUndelivered takes back an Interest that a link could not get to its
// neighbour. The route is forgotten, and the Interest is flooded instead.
func (f *Forwarder[V, B]) OnUndelivered(now ndncache.Time, to Face, in *Interest[B]) {
	f.Expire(now)
	if e := f.pending.find(f.pending.hash(in.Name), &in.Interest); e != nil && e.routed && e.upstream == to {
		f.forgetRoute(e)
		f.flood(now, e, e.downstreams[len(e.downstreams)-1].face, in)
	}
}

// learnRoute trusts only Data from its producer: a store that has one name
// says little about the next.
func (f *Forwarder[V, B]) learnRoute(now ndncache.Time, e *entry[B], from Face, data *ndncache.Data) {
	if !data.Original || !e.hadChoice || f.RouteLifetime == 0 || from.Kind == Cellular {
		return
	}
	if r := f.routes.Put(data.Name.Parent()); r.until <= now || r.face == from || data.Hops <= r.hops {
		*r = route{from, data.Hops, now.Add(f.RouteLifetime)}
	}
}

func (f *Forwarder[V, B]) forgetRoute(e *entry[B]) {
	prefix := e.asked.Name.Parent()
	if r := f.routes.Get(prefix); r != nil && r.face == e.upstream {
		f.routes.Delete(prefix)
	}
	e.routed = false
}
