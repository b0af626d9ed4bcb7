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
)

var verdictNames = [...]string{
	Answered:     "answered",
	Forwarded:    "forwarded",
	Aggregated:   "aggregated",
	Looped:       "looped",
	OverHopLimit: "over the hop limit",
	NoRoute:      "no route",
	TableFull:    "pending table full",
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
	wasOnList := f.deadNonces.add(in.Name, in.Nonce)
	hasLooped := wasOnList || (entry != nil && entry.hasDuplicateNonce(from, in.Nonce))
	if hasLooped {
		if entry != nil {
			f.overhear(entry, from, in.Nonce)
		}
		return Looped
	}

	if entry != nil && from.Kind == Local {
		in.Retry = entry.isAwaitedOn(now, from)
	}
	if packet, found := f.findData(now, in); found {
		f.host.SendData(now, from, &f.reply, packet, in.Baggage)
		return Answered
	}

	if !f.Relay && from.Kind != App {
		return NoRoute
	}
	if entry != nil {
		return f.joinEntry(now, entry, from, in)
	}
	return f.openEntry(now, hash, from, in)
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
	f.pit.addInRecord(now, entry, from, in)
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
	replacesPrefetch := entry.asked.Prefetch && !in.Prefetch
	isRetransmission := f.pit.addInRecord(now, entry, from, in)
	isSuppressed := !isRetransmission && now < entry.suppressUntil && from != entry.upstream

	if replacesPrefetch {
		f.Opened++
	} else if in.Prefetch || isSuppressed {
		return Aggregated
	}
	if entry.routed {
		f.forgetRoute(entry) // it has not delivered, or it leads back here
	}
	return f.forward(now, entry, from, in)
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
	f.pit.addInRecord(now, entry, Face{Link: NoLink, Kind: App}, in)
	f.host.SendInterest(now, to, in)
}

// Abandon ends a pending Interest that was refused upstream, as by a Nack, and calls
// refuse for each that waited on it. A refusal of a nonce that no longer waits is ignored.
func (f *Forwarder[V, B]) Abandon(now ndncache.Time, in *Interest[B], refuse func(baggage B)) {
	f.Expire(now)
	entry := f.pit.lookUp(&in.Interest)
	if entry == nil || !entry.hasNonce(in.Nonce) {
		return
	}
	for _, record := range entry.inRecords {
		if record.until >= now {
			refuse(record.baggage)
		}
	}
	f.closeUnsatisfied(now, entry)
}
