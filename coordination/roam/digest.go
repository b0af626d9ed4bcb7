package roam

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	// A node looks around about once a period. It sends a digest if it has met anyone new, or has been quiet for long.
	period, longestQuiet = 4 * time.Second, time.Minute
	// A digest has so many requests and names at most, and takes no more names once it has so many bytes.
	mostRequests, mostNames, mostBytes = 64, 48, 1200
)

// A ring holds the latest of some values, and counts them all.
type ring[T any] struct {
	values [mostRequests]T
	added  uint64
}

func (r *ring[T]) add(value T) { r.values[r.added%mostRequests], r.added = value, r.added+1 }

func (r *ring[T]) len() uint64 { return min(r.added, mostRequests) }

// latest counts back from 0.
func (r *ring[T]) latest(i uint64) T { return r.values[(r.added-1-i)%mostRequests] }

// An offer is a name that could be fetched. One from a digest is decoded only if it is.
type offer struct {
	wire  []byte
	name  ndncache.Name
	id    id
	worth float32
}

// gossip is what digests are made from, and the space that they are made and read in.
type gossip struct {
	requests   ring[id]
	missed     ring[offer]
	meetings   int
	neighbours []ndncache.NodeID
	offers     []offer
	message    control.Writer
}

func (r *roam) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	const step = 0.02
	sensors := r.node.Sensors
	if sensors.Neighbours == nil || r.node.Capacity == 0 {
		return ndncache.Never
	}
	r.neighbours = sensors.Neighbours(now, r.neighbours[:0])
	for count := range r.company {
		r.company[count] *= 1 - step
	}
	if !slices.Contains(r.neighbours, r.station) {
		r.company[min(len(r.neighbours), len(r.company)-1)] += step
	}
	meetings := r.meetings
	if sensors.Meetings != nil {
		meetings = sensors.Meetings(now)
	}
	if len(r.neighbours) > 0 && (meetings != r.meetings || now.Sub(r.sent) > longestQuiet) {
		r.meetings, r.sent = meetings, now
		out.Send(ndncache.Everyone, r.digest())
	}
	return now.Add(period/2 + time.Duration(r.rand.Int64N(int64(period))))
}

// digest is whether this is a station, the number of its requests and the latest of them, and then names to its end.
func (r *roam) digest() []byte {
	w := control.NewWriter(r.message, control.Digest).Uint(map[bool]uint64{true: 1}[r.node.Station]).Uint(r.requests.added).Uint(r.requests.len())
	for i := range r.requests.len() {
		w = w.Uint32(uint32(r.requests.latest(i)))
	}
	// The end of the heap holds the entries of more worth than most.
	for i := r.byWorth.Len() - 1; i >= max(0, r.byWorth.Len()-mostNames); i-- {
		if name := r.entries[r.byWorth.At(i)].entry.Name(); len(w)+len(name.Wire()) < mostBytes {
			w = w.Name(name)
		}
	}
	r.message = w
	return w
}

func (r *roam) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	m := control.NewReader(message, control.Digest)
	isStation, asked, requests := m.Uint(1) == 1, m.Uint(math.MaxUint64), m.Bytes(4*m.Count(mostRequests))
	for r.offers = r.offers[:0]; m.More() && len(r.offers) < mostNames; {
		wire := m.NameBytes()
		r.offers = append(r.offers, offer{wire: wire, id: idOf(xxhash.Sum64(wire))})
	}
	if err := m.End(); err != nil || r.node.Capacity == 0 {
		return err
	}
	counted := r.heard.Put(from)
	for i := int(min(asked-*counted, uint64(len(requests)/4))) - 1; i >= 0; i-- {
		r.others.count(&r.ledger, idOf(uint64(binary.BigEndian.Uint32(requests[4*i:]))))
	}
	if *counted, r.changed = asked, true; isStation {
		// A station can get what it lacks, so this is the time for what the node has missed.
		r.station, r.offers = from, append(r.offers, r.missed.values[:r.missed.len()]...)
	} else {
		r.ledger.age(held)
		for i := range r.offers {
			r.ledger.mark(r.ledger.find(r.offers[i].id), held)
		}
	}
	if fetcher, can := out.(ndncache.Fetcher); can && r.node.Consumer && r.cutOff {
		r.fetch(now, from, fetcher)
	}
	return nil
}

// room is about how many more entries fit.
func (r *roam) room() int {
	if r.node.InBytes && r.count > 0 {
		return (r.node.Capacity - r.bytes) / max(1, r.bytes/r.count)
	}
	return r.node.Slots() - r.count
}

// fetch asks for the best offers: enough to fill the store or, once it is full, a few that are well worth a victim.
func (r *roam) fetch(now ndncache.Time, from ndncache.NodeID, fetcher ndncache.Fetcher) {
	const margin, whenFull = 1.5, 2
	bar := float32(-1)
	if r.room() <= 0 {
		victim := r.Victim(now)
		if victim == nil {
			return
		}
		bar = margin * r.worthHeld(victim.Slot())
	}
	wanted := r.offers[:0]
	for _, o := range r.offers {
		if r.has.Get(o.id) == nil {
			if o.worth = r.worth(o.id); o.worth > bar {
				wanted = append(wanted, o)
			}
		}
	}
	slices.SortFunc(wanted, func(a, b offer) int { return cmp.Or(cmp.Compare(b.worth, a.worth), cmp.Compare(a.id, b.id)) })
	wanted = slices.CompactFunc(wanted, func(a, b offer) bool { return a.id == b.id })
	for _, o := range wanted[:min(len(wanted), max(r.room(), whenFull))] {
		if name, err := ndncache.DecodeName(o.wire); err == nil {
			fetcher.Fetch(from, cmp.Or(o.name, name))
		}
	}
}
