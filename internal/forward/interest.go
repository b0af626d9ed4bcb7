package forward

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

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
	Offered
	Declined
)

var verdictNames = [...]string{
	Answered:     "answered",
	Forwarded:    "forwarded",
	Aggregated:   "aggregated",
	Looped:       "looped",
	OverHopLimit: "over the hop limit",
	NoRoute:      "no route",
	TableFull:    "pending table full",
	Offered:      "offered",
	Declined:     "declined",
}

func (v Verdict) String() string { return verdictNames[v] }

// OnInterest is the incoming Interest pipeline: loop detection, the content
// store, the PIT, and then the strategy. It takes an Interest as its sender
// sent it, and may change it.
func (f *Forwarder[V, B]) OnInterest(now ndncache.Time, from Face, in *Interest[B]) Verdict {
	f.Expire(now)
	in.From = from.Peer
	from.countHop(&in.Hops)

	hash := f.pit.hash(in.Name)
	entry := f.pit.find(hash, &in.Interest)
	if f.hasLooped(now, entry, from, in) {
		if entry != nil {
			f.overhear(entry, from, in.Nonce)
		}
		return Looped
	}

	if entry != nil && from.Kind == Local {
		in.Retry = entry.waitingOn(now, from) > 0
	}
	isFloodForSegment := f.isFloodForSegment(from, in)
	if isFloodForSegment {
		if verdict, isSettled := f.offer(now, from, in); isSettled {
			return verdict
		}
	}
	if packet, found := f.findData(now, in); found {
		f.host.SendData(now, from, &f.reply, packet, in.Baggage)
		return Answered
	}

	if !f.Relay && from.Kind != App {
		return NoRoute
	}
	switch {
	case entry == nil:
		return f.openEntry(now, hash, from, in)
	case isFloodForSegment && f.declines(now, entry, from, in):
		return Declined
	}
	return f.joinEntry(now, entry, from, in)
}

// hasLooped reports whether an Interest's nonce has been here by another way. The entry may be nil.
func (f *Forwarder[V, B]) hasLooped(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) bool {
	if f.deadNonces.add(now, from, in.Name, in.Nonce) {
		return true
	}
	return entry != nil && entry.hasDuplicateNonce(from, in.Nonce)
}

// findData asks the application and then the store, and leaves what they found in f.reply.
func (f *Forwarder[V, B]) findData(now ndncache.Time, in *Interest[B]) (V, bool) {
	if f.Producer {
		if packet, found := f.host.Produce(now, in, &f.reply); found {
			f.Cache.OnProduced(now, &in.Interest, &f.reply)
			return packet, true
		}
	}
	return f.Cache.OnInterest(now, &in.Interest, &f.reply)
}

// openEntry makes a PIT entry for an Interest that has none, and forwards it.
func (f *Forwarder[V, B]) openEntry(now ndncache.Time, hash uint32, from Face, in *Interest[B]) Verdict {
	if f.Pending() >= f.MaxPending {
		return TableFull
	}
	entry := f.pit.open(hash, &in.Interest)
	f.addInRecord(now, entry, from, in)
	verdict := f.forward(now, entry, from, in)

	// The node's own request waits even with nowhere to go, since Data may yet come by.
	if verdict != Forwarded && from.Kind != App {
		f.pit.close(entry)
	} else if !in.Prefetch {
		f.Opened++
	}
	return verdict
}

// joinEntry aggregates an Interest with those already pending, or forwards it
// if what went upstream no longer stands for it.
func (f *Forwarder[V, B]) joinEntry(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) Verdict {
	onFace := entry.waitingOn(now, from)
	isRepeated := f.anySharesAnswer(entry.inRecords, from, in.Baggage)
	fromNeighbour := from.Kind != App
	if fromNeighbour && !isRepeated && onFace >= mostTokens {
		return TableFull
	}

	// A neighbour may retransmit with a new PIT token, but a new request of the application is no retransmission.
	isRetransmission := isRepeated || (fromNeighbour && onFace > 0)
	wayFailed := isRetransmission || from == entry.upstream
	replacesPrefetch := entry.asked.Prefetch && !in.Prefetch
	f.addInRecord(now, entry, from, in)

	isSuppressed := !wayFailed && f.standsFor(now, entry, in)
	if replacesPrefetch {
		f.Opened++
	} else if in.Prefetch || isSuppressed {
		return Aggregated
	}
	if entry.routed && wayFailed {
		f.forgetRoute(entry)
	}

	verdict := f.forward(now, entry, from, in)
	if verdict != Forwarded && len(entry.sent.links) > 0 {
		return Aggregated // with no way on of its own, it waits for the answer to an earlier one
	}
	return verdict
}

// Resend sends an Interest that is pending on one more face, as it first left this node.
func (f *Forwarder[V, B]) Resend(now ndncache.Time, to Face, in *Interest[B]) {
	f.Expire(now)
	entry := f.pit.lookUp(&in.Interest)
	if entry == nil {
		return
	}
	in.Tags = entry.asked.Tags
	f.host.SendInterest(now, to, in)
}

const prefetchLifetime = 2 * time.Second

// Fetch sends the policy's own Interest to one neighbour, unless the Data is
// here or on its way. The policy may call it, so it does not call the policy.
func (f *Forwarder[V, B]) Fetch(now ndncache.Time, to Face, in *Interest[B]) {
	in.Prefetch = true
	in.Lifetime = prefetchLifetime
	in.Nonce = f.Rand.Uint32()

	hash := f.pit.hash(in.Name)
	hereOrComing := f.pit.find(hash, &in.Interest) != nil || f.Cache.Peek(in.Name) != nil
	if hereOrComing || f.Pending() >= f.MaxPending {
		return
	}
	entry := f.pit.open(hash, &in.Interest)
	f.addInRecord(now, entry, Face{Link: NoLink, Kind: App}, in)
	f.sendOne(now, entry, to, in)
}
