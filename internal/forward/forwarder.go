// Package forward is NDN forwarding: the pending Interest table (PIT), learned
// routes and flooding. The replay and the live forwarder both run it.
//
// Start at [Forwarder.OnInterest] and [Forwarder.OnData], the two pipelines.
package forward

import (
	"hash/maphash"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// An Interest travels with baggage of the host's, which comes back with the Data.
type Interest[B comparable] struct {
	ndncache.Interest
	Nonce uint32
	// HopLimit is the packet's own, and Hint a hash of its ForwardingHint. Each is 0 if it has none.
	HopLimit uint8
	Hint     uint64
	// IsBroadcast is set by the host on one that was not sent to this node alone.
	IsBroadcast bool
	// IsOfCrowd is set by an application whose like may ask at the same instant, as for a release.
	IsOfCrowd bool
	// TakesPart is set by an application that has had no answer, and will now ask those who have only a part of its object.
	TakesPart bool
	Baggage   B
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
	// Jitter is the longest that a relay waits before it floods, beside any wait by distance.
	Jitter time.Duration
	// GiveWay is the number of overheard copies after which a waiting relay keeps quiet.
	GiveWay int
	// Suppress is how long an Interest that has gone on stands for later ones of the same name.
	Suppress time.Duration
	// RouteLifetime is how long a learned route is trusted. Zero learns none.
	RouteLifetime time.Duration
	// Objects is set if a name that ends in a segment number is to be forwarded as a part of its object.
	Objects bool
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
	// Neighbours appends a face for each node in reach. Random, Chance and IsOfCrowd need it.
	Neighbours func(now ndncache.Time, to []Face) []Face
	// Chance, if set, is that which the mean signal by a radio face gives a short frame.
	Chance func(now ndncache.Time, face Face) float64
	// MetresTo, if set, tells how far away the peer of a face is. The farthest relay then floods first.
	MetresTo func(now ndncache.Time, face Face) (metres float64, isKnown bool)
	// SendOffer, if set, tells a neighbour that the node has the segment which it flooded for. See OnOffer.
	SendOffer func(now ndncache.Time, to Face, interest *Interest[B], offer Offer)
	// SameToken, if set, reports whether two Interests came with one PIT token.
	SameToken func(a, b B) bool
	Digest    func(V) [32]byte
	Rand      *rand.Rand
}

// A Forwarder is the NDN forwarding of one node. Like a policy, it has no
// clock and does no I/O.
type Forwarder[V any, B comparable] struct {
	Config[V, B]
	Cache *ndncache.Cache[V]
	// Opened and Satisfied count the entries of the PIT.
	Opened, Satisfied int64

	host              Host[V, B]
	pit               pit[B]
	routes            *ndncache.Table[ndncache.Name, route]
	deadNonces        deadNonceList
	hasRadio, hasWire bool

	// These are reused from packet to packet.
	reply   ndncache.Data
	matches []*pitEntry[B]
	served  []inRecord[B]
	choices []Face
	wire    []byte
}

// New returns a forwarder around a cache.
func New[V any, B comparable](config Config[V, B], cache *ndncache.Cache[V], host Host[V, B]) *Forwarder[V, B] {
	return &Forwarder[V, B]{
		Config:   config,
		Cache:    cache,
		host:     host,
		pit:      pit[B]{seed: maphash.MakeSeed()},
		routes:   ndncache.NewTable[ndncache.Name, route](maxRoutes),
		hasRadio: slices.ContainsFunc(config.Faces, Face.isRadio),
		hasWire:  slices.ContainsFunc(config.Faces, func(face Face) bool { return face.Kind == Wire }),
	}
}

// Pending is the number of entries in the PIT.
func (f *Forwarder[V, B]) Pending() int { return f.pit.entries.Len() }

// Awaits reports whether an Interest like this one is pending.
func (f *Forwarder[V, B]) Awaits(now ndncache.Time, in *ndncache.Interest) bool {
	f.Expire(now)
	return f.pit.lookUp(in) != nil
}

// Expire ends the PIT entries whose time is up. Every packet calls it first, so
// an idle node needs no timer.
func (f *Forwarder[V, B]) Expire(now ndncache.Time) {
	for {
		slot, until := f.pit.expiries.Min()
		if slot == slots.None || until >= now {
			return
		}
		f.closeUnsatisfied(now, f.pit.entries.At(slot))
	}
}

func (f *Forwarder[V, B]) closeUnsatisfied(now ndncache.Time, entry *pitEntry[B]) {
	if entry.routed {
		f.forgetRoute(entry)
	}
	f.Cache.OnExpired(now, &entry.asked)
	f.pit.close(entry)
}
