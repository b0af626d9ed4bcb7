// Package forward is NDN forwarding: the pending table, learned routes and
// flooding. The replay and the live forwarder both run it.
package forward

import (
	"hash/maphash"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Kind is a kind of face.
type Kind uint8

// The kinds of face.
const (
	// App is the node's own application.
	App Kind = iota
	// Wire joins two nodes.
	Wire
	// Radio is a broadcast medium on which senders contend.
	Radio
	// ClearRadio is a broadcast medium without collisions, so a flood need not be spaced out.
	ClearRadio
	// Cellular is a last resort, by which no route is learned.
	Cellular
	// Local is a wire to an application outside the process, which counts as no hop.
	Local
)

// A Face is a way to one neighbour or, with the peer Everyone, to all on a radio.
type Face struct {
	Link int32
	Peer ndncache.NodeID
	Kind Kind
}

func (f Face) isRadio() bool { return f.Kind == Radio || f.Kind == ClearRadio }

// An Interest travels with baggage of the host's, which comes back with the Data.
type Interest[B comparable] struct {
	ndncache.Interest
	Nonce   uint32
	Baggage B
}

// A Host is the world around a forwarder: a replay or a set of sockets. V is
// its Data packet. Its methods copy what they keep, and do not call the forwarder.
type Host[V any, B comparable] interface {
	SendInterest(now ndncache.Time, to Face, interest *Interest[B])
	SendData(now ndncache.Time, to Face, data *ndncache.Data, packet V, baggage B)
	// Produce fills in data if the node's application answers the Interest.
	Produce(now ndncache.Time, interest *Interest[B], data *ndncache.Data) (V, bool)
	// Wake asks for a call of OnWake with the ticket.
	Wake(at ndncache.Time, ticket Ticket)
}

// Settings are the same for every node of a network.
type Settings struct {
	// HopLimit is the number of hops after which an Interest is no longer put on a radio.
	HopLimit int
	// Jitter is the longest that a relay waits before it floods.
	Jitter time.Duration
	// GiveWay is the number of overheard copies after which a waiting relay keeps quiet.
	GiveWay int
	// Suppress is how long a flood stands for later requests of the same name.
	Suppress time.Duration
	// RouteLifetime is how long a learned route is trusted. Zero learns none.
	RouteLifetime time.Duration
	// Random sends an Interest with no route to one neighbour, rather than to all.
	Random     bool
	MaxPending int
}

// A Config describes one node.
type Config[V any, B comparable] struct {
	Settings
	// Faces are those on which an Interest with no route is sent, radios first.
	Faces []Face
	// Relay is set if the node passes on the Interests of others.
	Relay bool
	// Producer is set if the host's Produce may ever answer.
	Producer bool
	// Route, if set, is asked first for the way to send an Interest.
	Route func(interest *ndncache.Interest, baggage B) (Face, bool)
	// Neighbours appends a face for each node in reach. Random needs it.
	Neighbours func(now ndncache.Time, to []Face) []Face
	Digest     func(V) [32]byte
	Rand       *rand.Rand
}

// A Verdict says what became of an Interest.
type Verdict uint8

// The verdicts.
const (
	Answered Verdict = iota
	Forwarded
	Aggregated
	Looped
	OverHopLimit
	NoRoute
	TableFull
)

func (v Verdict) String() string {
	return [...]string{"answered", "forwarded", "aggregated", "looped", "over the hop limit", "no route", "pending table full"}[v]
}

// A Forwarder is the NDN forwarding of one node. Like a policy, it has no
// clock and does no I/O.
type Forwarder[V any, B comparable] struct {
	Config[V, B]
	Cache *ndncache.Cache[V]
	// Opened and Satisfied count the entries of the pending table.
	Opened, Satisfied int64

	host    Host[V, B]
	pending pendingTable[B]
	routes  *ndncache.Table[ndncache.Name, route]
	recent  *recentNonces
	reply   ndncache.Data
	matches []*entry[B]
	served  []Face
	choices []Face
}

// New returns a forwarder around a cache.
func New[V any, B comparable](config Config[V, B], cache *ndncache.Cache[V], host Host[V, B]) *Forwarder[V, B] {
	const mostRoutes = 1024
	f := &Forwarder[V, B]{Config: config, Cache: cache, host: host, routes: ndncache.NewTable[ndncache.Name, route](mostRoutes)}
	f.pending.seed = maphash.MakeSeed()
	if slices.ContainsFunc(config.Faces, Face.isRadio) {
		f.recent = new(recentNonces)
	}
	return f
}

// Pending is the number of entries in the pending table.
func (f *Forwarder[V, B]) Pending() int { return f.pending.entries.Len() }

// Awaits reports whether an Interest like this one is pending.
func (f *Forwarder[V, B]) Awaits(now ndncache.Time, in *ndncache.Interest) bool {
	f.Expire(now)
	return f.pending.find(f.pending.hash(in.Name), in) != nil
}

func arrive(from Face, hops *uint8, sender *ndncache.NodeID) {
	if *sender = from.Peer; from.Kind != App && from.Kind != Local {
		*hops = max(*hops, *hops+1)
	}
}

// OnInterest takes an Interest as its sender sent it, and may change it.
func (f *Forwarder[V, B]) OnInterest(now ndncache.Time, from Face, in *Interest[B]) Verdict {
	f.Expire(now)
	arrive(from, &in.Hops, &in.From)
	hash := f.pending.hash(in.Name)
	e := f.pending.find(hash, &in.Interest)
	if f.recent != nil && f.recent.repeats(in.Name, in.Nonce) || e != nil && e.loops(from, in.Nonce) {
		if e != nil {
			f.overhear(e, from, in.Nonce)
		}
		return Looped
	}
	if e != nil && from.Kind == Local {
		in.Retry = slices.ContainsFunc(e.downstreams, func(d downstream[B]) bool { return d.face == from && d.until >= now })
	}
	if packet, found := f.answer(now, in); found {
		f.host.SendData(now, from, &f.reply, packet, in.Baggage)
		return Answered
	}
	if !f.Relay && from.Kind != App {
		return NoRoute
	}

	isNew, wasPrefetch := e == nil, e != nil && e.asked.Prefetch
	if isNew {
		if f.Pending() >= f.MaxPending {
			return TableFull
		}
		e = f.pending.open(hash, &in.Interest)
	}
	retry := f.pending.record(now, e, from, in)
	if wasPrefetch && !in.Prefetch {
		f.Opened++
	} else if !isNew && (in.Prefetch || !retry && now < e.coversUntil && from != e.upstream) {
		return Aggregated
	}
	if !isNew && e.routed {
		f.forgetRoute(e) // it has not delivered, or it leads back here
	}
	verdict := f.forward(now, e, from, in)
	if isNew && verdict != Forwarded && from.Kind != App {
		f.pending.close(e)
	} else if isNew && !in.Prefetch {
		f.Opened++
	}
	return verdict
}

// answer asks the application and then the store, and leaves what they found in f.reply.
func (f *Forwarder[V, B]) answer(now ndncache.Time, in *Interest[B]) (V, bool) {
	if f.Producer {
		if packet, found := f.host.Produce(now, in, &f.reply); found {
			f.Cache.OnProduced(now, &in.Interest, &f.reply)
			return packet, true
		}
	}
	return f.Cache.OnInterest(now, &in.Interest, &f.reply)
}

// OnData takes Data as its sender sent it, and may change it. It returns
// what the store did, and whether any Interest was waiting.
func (f *Forwarder[V, B]) OnData(now ndncache.Time, from Face, data *ndncache.Data, packet V) (outcome ndncache.Outcome, awaited bool) {
	f.Expire(now)
	arrive(from, &data.Hops, &data.From)
	f.match(data, packet)
	if len(f.matches) == 0 {
		return f.Cache.OnData(now, data, nil, packet), false
	}
	nearest := f.matches[0]
	for _, e := range f.matches[1:] {
		if e.asked.Hops < nearest.asked.Hops {
			nearest = e
		}
	}
	f.learnRoute(now, nearest, from, data)
	outcome = f.Cache.OnData(now, data, &nearest.asked, packet)

	f.served = f.served[:0]
	for _, e := range f.matches {
		for _, d := range e.downstreams {
			if d.until < now || d.face.Kind != App && (d.face == from || slices.Contains(f.served, d.face)) {
				continue
			}
			if len(f.matches) > 1 {
				f.served = append(f.served, d.face)
			}
			f.host.SendData(now, d.face, data, packet, d.baggage)
		}
		if !e.asked.Prefetch {
			f.Satisfied++
		}
		f.pending.close(e)
	}
	return outcome, true
}

// match gathers in f.matches the entries that the Data satisfies.
func (f *Forwarder[V, B]) match(data *ndncache.Data, packet V) {
	f.matches = f.pending.appendNamed(f.matches[:0], data.Name, false)
	for prefix := data.Name; f.pending.prefixes > 0 && prefix != (ndncache.Name{}); {
		prefix = prefix.Parent()
		f.matches = f.pending.appendNamed(f.matches, prefix, true)
	}
	if f.pending.digests > 0 && f.Digest != nil {
		const implicitDigest = 1
		digest := f.Digest(packet)
		if full, err := data.Name.Append(ndncache.Component{Type: implicitDigest, Value: string(digest[:])}); err == nil {
			f.matches = f.pending.appendNamed(f.matches, full, false)
		}
	}
}

// Expire ends the entries whose time is up. Every packet calls it first, so an
// idle node needs no timer.
func (f *Forwarder[V, B]) Expire(now ndncache.Time) {
	for slot, until := f.pending.expiries.Min(); slot != slots.None && until < now; slot, until = f.pending.expiries.Min() {
		f.expire(now, f.pending.entries.At(slot))
	}
}

func (f *Forwarder[V, B]) expire(now ndncache.Time, e *entry[B]) {
	if e.routed {
		f.forgetRoute(e)
	}
	f.Cache.OnExpired(now, &e.asked)
	f.pending.close(e)
}
