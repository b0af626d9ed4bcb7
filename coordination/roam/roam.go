// Package roam is this module's own policy. It keeps, and fetches from the nodes
// that it meets, what would most often be the only copy in reach.
//
// A name's worth is (own demand + neighbours' demand) × the chance that no
// neighbour has it, over the time that the node spends away from stations. Nodes
// learn all three from digests, which list the sender's latest requests and what
// it holds. So a node's neighbours can tell what it has asked for.
//
// Most of the gain comes from fetching, which takes airtime and needs a forwarder
// whose Sender is a [ndncache.Fetcher]. Without one, or without the Neighbours
// sensor, roam only chooses among what passes by. It uses no tags.
package roam

import (
	"math"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// New returns the policy, which needs no settings. It is an [ndncache.Builder].
func New(node ndncache.Node) (ndncache.Policy, error) {
	const mostSenders = 256
	r := &roam{
		node: node, ledger: newLedger(node.Slots()), rand: node.Rand("roam"), station: ndncache.Everyone, sent: math.MinInt64,
		own: forecast{[held]float32{0.1, 0.2, 0.3, 0.4}, ownRecent}, others: forecast{[held]float32{0, 0, 0.5, 0.5}, othersRecent},
		heard: ndncache.NewTable[ndncache.NodeID, uint64](mostSenders), has: ndncache.NewTable[id, struct{}](math.MaxInt32), cutOff: node.Mobile,
	}
	return ndncache.Policy{Admitter: r, Evictor: r, Coordinator: r}, nil
}

type roam struct {
	node        ndncache.Node
	ledger      ledger
	own, others forecast
	// company is the share of the time that is spent away from stations with 0, 1, 2 and more neighbours.
	company [8]float32
	// cutOff is set if the node moves or has had a request fail, and so has reason to fetch.
	cutOff bool

	entries []stored // by slot
	has     *ndncache.Table[id, struct{}]
	byWorth slots.Heap[float32]
	cursor  int
	changed bool
	// count and bytes are of all entries, the pinned included.
	count, bytes int

	gossip
	rand    *rand.Rand
	station ndncache.NodeID // the last heard
	sent    ndncache.Time
	heard   *ndncache.Table[ndncache.NodeID, uint64]
}

type stored struct {
	entry *ndncache.Entry
	id    id
}

// worth is in proportion to the rate of the requests that only this node's copy would satisfy.
func (r *roam) worth(name id) float32 {
	// A neighbour has other neighbours too, so its requests count for less. A node
	// that is always beside a station still does best to keep what is popular.
	const forOthers, always = 0.2, 1e-3
	rec := r.ledger.find(name)
	lacking, noneHas := 1-r.ledger.share(rec, held), float32(1)
	mine, theirs := float32(always), float32(0)
	for count, share := range &r.company {
		mine, theirs, noneHas = mine+share*noneHas, theirs+share*noneHas*float32(count), noneHas*lacking
	}
	return mine*r.own.chance(&r.ledger, rec) + forOthers*theirs*r.others.chance(&r.ledger, rec)
}

// worthHeld puts what the node published above all else, since there may be no other copy.
func (r *roam) worthHeld(slot int32) float32 {
	const aboveAnyWorth = 4
	s := r.entries[slot]
	if s.entry.Own() {
		return aboveAnyWorth + r.worth(s.id)
	}
	return r.worth(s.id)
}

func (r *roam) Observe(e ndncache.Event) {
	switch {
	case e.Kind == ndncache.Inserted:
		r.count, r.bytes = r.count+1, r.bytes+e.Entry.Size()
	case e.Kind.Removes():
		r.count, r.bytes = r.count-1, r.bytes-e.Entry.Size()
	case e.Kind == ndncache.Expired:
		r.cutOff = r.cutOff || e.Interest.Hops == 0
	case !e.Kind.Asks() || e.Interest.Retry || r.node.Capacity == 0:
	case e.Interest.Hops == 0:
		name := idOf(e.Name.Fingerprint())
		if r.own.count(&r.ledger, name); e.Kind == ndncache.Miss {
			r.missed.add(offer{name: e.Name, id: name})
		}
		r.requests.add(name)
		r.changed = true
	case !r.node.Consumer: // a consumer hears of these in digests, along with those that hit
		name := idOf(e.Name.Fingerprint())
		r.others.count(&r.ledger, name)
		r.requests.add(name)
		r.changed = true
	}
}

func (r *roam) Admit(_ ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	return victim == nil || r.worth(idOf(arrival.Data.Name.Fingerprint())) > r.worthHeld(victim.Slot())
}

func (r *roam) Add(_ ndncache.Time, e *ndncache.Entry) {
	name := idOf(e.Name().Fingerprint())
	r.entries = slots.Put(r.entries, e.Slot(), stored{e, name})
	r.has.Put(name)
	r.byWorth.Set(e.Slot(), r.worthHeld(e.Slot()))
}

func (r *roam) Touch(ndncache.Time, *ndncache.Entry) {}

func (r *roam) Remove(e *ndncache.Entry) {
	r.has.Delete(r.entries[e.Slot()].id)
	r.byWorth.Remove(e.Slot())
}

// Victim first brings a few entries' worths up to date, in turn. All worths drift, and none quickly.
func (r *roam) Victim(ndncache.Time) *ndncache.Entry {
	const refreshed = 3
	if r.byWorth.Len() == 0 {
		return nil
	}
	if r.changed {
		r.changed = false
		for range refreshed {
			if r.cursor++; r.cursor >= len(r.entries) {
				r.cursor = 0
			}
			r.refresh(int32(r.cursor))
		}
		lowest, _ := r.byWorth.Min()
		r.refresh(lowest)
	}
	slot, _ := r.byWorth.Min()
	return r.entries[slot].entry
}

func (r *roam) refresh(slot int32) {
	if r.byWorth.Has(slot) {
		r.byWorth.Set(slot, r.worthHeld(slot))
	}
}
