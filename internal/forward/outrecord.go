package forward

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// An outRecord is the Interest that a PIT entry last sent upstream.
type outRecord struct {
	nonce uint32
	scope scope
	// suppressUntil is how long it stands for later Interests within its scope.
	suppressUntil ndncache.Time
	// links are those that it went by, and that have not refused it.
	links []int32
	// refusal is the least severe reason that any of the others gave.
	refusal ndnlp.NackReason
	// takesOffer is set from a flood until a neighbour has been asked.
	takesOffer bool
}

// A scope is where an Interest goes, how far, and for how long.
type scope struct {
	hint, toward uint64
	hopsLeft     int
	lifetime     time.Duration
}

func (f *Forwarder[V, B]) scopeOf(in *Interest[B]) scope {
	s := scope{hint: in.Hint, hopsLeft: unlimitedHops, lifetime: in.Lifetime}
	if node, hinted := in.Tags.Get(ndncache.Toward); hinted {
		s.toward = node + 1 // since 0 stands for none
	}
	if in.HopLimit > 0 {
		s.hopsLeft = int(in.HopLimit)
	}
	if f.hasRadio {
		s.hopsLeft = min(s.hopsLeft, f.HopLimit-int(in.Hops))
	}
	return s
}

// unlimitedHops is more than any HopLimit.
const unlimitedHops = 256

// covers reports whether one Interest finds whatever another would.
func (s scope) covers(other scope) bool {
	sameWay := s.hint == other.hint && s.toward == other.toward
	return sameWay && s.hopsLeft >= other.hopsLeft && s.lifetime >= other.lifetime
}

// noteSent starts an entry's out-record anew, for an Interest that is about to leave by some links.
func (f *Forwarder[V, B]) noteSent(now ndncache.Time, entry *pitEntry[B], in *Interest[B]) {
	// An aggregated Interest outlives the one upstream by the time between the
	// two. This keeps that to a small part of even a short life.
	suppress := min(f.Suppress, smallPartOf(in.Lifetime))

	entry.sent = outRecord{
		nonce:         in.Nonce,
		scope:         f.scopeOf(in),
		suppressUntil: now.Add(suppress),
		links:         entry.sent.links[:0],
	}
}

func smallPartOf(lifetime time.Duration) time.Duration { return lifetime / 4 }

// standsFor reports whether what an entry sent upstream makes it needless to forward a later Interest.
func (f *Forwarder[V, B]) standsFor(now ndncache.Time, entry *pitEntry[B], later *Interest[B]) bool {
	return now < entry.sent.suppressUntil && entry.sent.scope.covers(f.scopeOf(later))
}
