// Package roam is this module's own policy. It needs no settings.
package roam

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// New returns the policy.
func New(node ndncache.Node) (ndncache.Policy, error) {
	r := &roam{
		node: node, ledger: newLedger(node.Slots()), rand: node.Rand("roam"),
		own: forecast{0.1, 0.2, 0.3, 0.4}, others: forecast{0, 0, 0.5, 0.5},
		heard: ndncache.NewTable[ndncache.NodeID, uint64](256), station: ndncache.Everyone, wanted: ndncache.NewTable[ndncache.Name, id](int(K("wanted", 64))), has: ndncache.NewTable[id, struct{}](math.MaxInt32),
	}
	return ndncache.Policy{Admitter: r, Evictor: r, Coordinator: r}, nil
}

type roam struct {
	node        ndncache.Node
	ledger      ledger
	own, others forecast
	rand        *rand.Rand

	entries []stored // by slot
	byWorth slots.Heap[float32]
	cursor  int
	changed bool

	// company is the share of the time with 0, 1, 2 and more neighbours and no station.
	company    [8]float32
	neighbours []ndncache.NodeID
	recent     [mostListed]id
	asked      uint64
	heard      *ndncache.Table[ndncache.NodeID, uint64]
	station    ndncache.NodeID
	met        int
	sent       ndncache.Time
	offers     []offer
	wanted     *ndncache.Table[ndncache.Name, id]
	has        *ndncache.Table[id, struct{}]
	message    control.Writer
}

type stored struct {
	entry *ndncache.Entry
	id    id
}

const mostListed = 64

var reachK, altK, heldK, interestK = K("reach", 1), K("alt", 1), K("held", 1), K("int", 1)

// worth is the rate of the requests that only this copy would satisfy.
func (r *roam) worth(name id) float32 {
	rec := r.ledger.find(name)
	lacking, noneHas := 1-heldK*r.ledger.share(rec, held), float32(1)
	var mine, theirs float32
	for count, share := range r.company {
		mine, theirs = mine+share*noneHas, theirs+share*noneHas*float32(count)
		noneHas *= lacking
	}
	return (mine+1e-3)*r.own.chance(&r.ledger, rec) + altK*theirs*r.others.chance(&r.ledger, rec)
}

func (r *roam) Observe(e ndncache.Event) {
	r.changed = true
	if !e.Kind.Asks() || e.Interest.Retry {
		return
	}
	name := idOf(e.Name)
	if e.Interest.Hops == 0 {
		rec := r.ledger.enter(name)
		*r.wanted.Put(e.Name) = name
		r.own.learn(&r.ledger, rec, ownRecent)
		r.ledger.add(rec, ownRecent)
		r.ledger.add(rec, ownLasting)
	} else if interestK > 0 || !r.node.Consumer {
		r.countOther(name)
	}
	if e.Interest.Hops == 0 || !r.node.Consumer {
		r.recent[r.asked%mostListed], r.asked = name, r.asked+1
	}
}

func (r *roam) countOther(name id) {
	rec := r.ledger.enter(name)
	r.others.learn(&r.ledger, rec, othersRecent)
	r.ledger.add(rec, othersRecent)
	r.ledger.add(rec, othersLasting)
}

func (r *roam) Admit(_ ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	return victim == nil || r.worth(idOf(arrival.Data.Name)) > r.worth(r.entries[victim.Slot()].id)
}

func (r *roam) Add(_ ndncache.Time, e *ndncache.Entry) {
	r.entries = slots.Put(r.entries, e.Slot(), stored{e, idOf(e.Name())})
	r.has.Put(idOf(e.Name()))
	r.rerank(e.Slot())
}

func (r *roam) rerank(slot int32) { r.byWorth.Set(slot, r.worth(r.entries[slot].id)) }

func (r *roam) Touch(ndncache.Time, *ndncache.Entry) {}

func (r *roam) Remove(e *ndncache.Entry) {
	r.byWorth.Remove(e.Slot())
	r.has.Delete(r.entries[e.Slot()].id)
}

var refresh = int(K("refresh", 16))

func (r *roam) Victim(ndncache.Time) *ndncache.Entry {
	if r.byWorth.Len() == 0 {
		return nil
	}
	for i := 0; r.changed && i < min(refresh, len(r.entries)); i++ {
		if r.cursor = (r.cursor + 1) % len(r.entries); r.byWorth.Has(int32(r.cursor)) {
			r.rerank(int32(r.cursor))
		}
	}
	r.changed = false
	slot, _ := r.byWorth.Min()
	return r.entries[slot].entry
}

var period = time.Duration(K("period", 2) * 1e9)
var quiet = time.Duration(K("quiet", 20) * 1e9)
var stationK = K("station", 1)
var K1 = K("k1", 0.01)
var gossipK = K("gossip", 1)
var margin, batch, wantK, heldPrior = K("margin", 1.3), int(K("batch", 4)), K("want", 1), K("hp", 0)

func (r *roam) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	if r.node.Sensors.Neighbours == nil || r.node.Capacity == 0 {
		return ndncache.Never
	}
	r.neighbours = r.node.Sensors.Neighbours(now, r.neighbours[:0])
	for count := range r.company {
		r.company[count] *= 1 - K1
	}
	if stationK == 0 || !slices.Contains(r.neighbours, r.station) {
		r.company[min(int(float32(len(r.neighbours))*reachK), len(r.company)-1)] += K1
	}
	met := r.node.Sensors.Meetings(now)
	if len(r.neighbours) > 0 && (met != r.met || now.Sub(r.sent) > quiet) {
		r.met, r.sent = met, now
		w := control.NewWriter(r.message, control.Digest).Uint(r.asked).Uint(min(r.asked, mostListed))
		for i := range min(r.asked, mostListed) {
			w = w.Uint32(uint32(r.recent[(r.asked-1-i)%mostListed]))
		}
		if r.node.Station {
			w = w.Uint(1)
		} else {
			w = w.Uint(0)
		}
		count := min(r.byWorth.Len(), mostOffered)
		w = w.Uint(uint64(count))
		skip := r.byWorth.Len() - count
		for slot := range r.byWorth.All() {
			if skip--; skip < 0 {
				w = w.Name(r.entries[slot].entry.Name())
			}
		}
		r.message = w
		out.Send(ndncache.Everyone, w)
	}
	return now.Add(period/2 + time.Duration(r.rand.Int64N(int64(period))))
}

var mostOffered = int(K("offered", 64))

type offer struct {
	wire  []byte
	name  ndncache.Name
	id    id
	worth float32
}

func (r *roam) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	m := control.NewReader(message, control.Digest)
	asked := m.Uint(math.MaxUint64)
	requests := m.Bytes(4 * m.Count(mostListed))
	station := m.Uint(1) == 1
	r.offers = r.offers[:0]
	for range m.Count(mostOffered) {
		wire := m.NameBytes()
		r.offers = append(r.offers, offer{wire: wire, id: id(xxhash.Sum64(wire)) | 1<<31})
	}
	if err := m.End(); err != nil || r.node.Capacity == 0 {
		return err
	}
	last := r.heard.Put(from)
	for i := int(min(asked-*last, uint64(len(requests)/4))) - 1; i >= 0 && gossipK > 0; i-- {
		r.countOther(id(binary.BigEndian.Uint32(requests[4*i:])))
	}
	*last, r.changed = asked, true
	if station {
		r.station = from
		for name, id := range r.wanted.All() {
			if wantK > 0 {
				r.offers = append(r.offers, offer{name: name, id: *id})
			}
		}
	} else {
		r.ledger.age(held)
		for _, o := range r.offers {
			if rec := r.ledger.find(o.id); rec != &r.ledger.unknown {
				rec.counts[held] += r.ledger.weight[held]
			}
		}
	}
	fetcher, can := out.(ndncache.Fetcher)
	if !can || !r.node.Consumer {
		return nil
	}
	room, bar := r.node.Capacity-r.byWorth.Len(), float32(-1)
	if room <= 0 {
		bar = margin * r.worth(r.entries[r.Victim(now).Slot()].id)
	}
	wanted := r.offers[:0]
	for _, o := range r.offers {
		if r.has.Get(o.id) == nil {
			if o.worth = r.worth(o.id); o.worth > bar {
				wanted = append(wanted, o)
			}
		}
	}
	slices.SortStableFunc(wanted, func(a, b offer) int { return cmp.Compare(b.worth, a.worth) })
	for _, o := range wanted[:min(len(wanted), max(room, batch))] {
		if o.wire != nil {
			o.name, _ = ndncache.DecodeName(o.wire)
		}
		fetcher.Fetch(from, o.name)
	}
	return nil
}
