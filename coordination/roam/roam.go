// Package roam is this module's own policy. It needs no settings.
package roam

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// New returns the policy.
func New(node ndncache.Node) (ndncache.Policy, error) {
	r := &roam{
		node: node, ledger: newLedger(node.Slots()), rand: node.Rand("roam"),
		own: forecast{0.1, 0.2, 0.3, 0.4}, others: forecast{0, 0, 0.5, 0.5},
		heard: ndncache.NewTable[ndncache.NodeID, uint64](256),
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
	stationAt  ndncache.Time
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
	r.rerank(e.Slot())
}

func (r *roam) rerank(slot int32) { r.byWorth.Set(slot, r.worth(r.entries[slot].id)) }

func (r *roam) Touch(ndncache.Time, *ndncache.Entry) {}

func (r *roam) Remove(e *ndncache.Entry) { r.byWorth.Remove(e.Slot()) }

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

var period = time.Duration(K("period", 10) * 1e9)
var stationK = K("station", 1)

func (r *roam) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	if r.node.Sensors.Neighbours == nil {
		return ndncache.Never
	}
	r.neighbours = r.node.Sensors.Neighbours(now, r.neighbours[:0])
	for count := range r.company {
		r.company[count] *= 1 - K1
	}
	if stationK == 0 || r.stationAt == 0 || now.Sub(r.stationAt) > period {
		r.company[min(int(float32(len(r.neighbours))*reachK), len(r.company)-1)] += K1
	}
	if len(r.neighbours) > 0 {
		w := control.NewWriter(r.message, control.Digest).Uint(r.asked).Uint(min(r.asked, mostListed))
		for i := range min(r.asked, mostListed) {
			w = w.Uint32(uint32(r.recent[(r.asked-1-i)%mostListed]))
		}
		count := min(r.byWorth.Len(), mostListed)
		if !r.node.Mobile {
			count = 0
			w = w.Uint(0)
		} else {
			w = w.Uint(uint64(count + 1))
		}
		for slot := range r.byWorth.All() {
			if count--; count >= 0 {
				w = w.Uint32(uint32(r.entries[slot].id))
			}
		}
		r.message = w
		out.Send(ndncache.Everyone, w)
	}
	return now.Add(period/2 + time.Duration(r.rand.Int64N(int64(period))))
}

var K1 = K("k1", 0.05)
var gossipK = K("gossip", 1)

func (r *roam) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	m := control.NewReader(message, control.Digest)
	asked := m.Uint(math.MaxUint64)
	requests := m.Bytes(4 * m.Count(mostListed))
	count := int(m.Uint(mostListed + 1))
	holdings := m.Bytes(4 * max(0, count-1))
	if err := m.End(); err != nil {
		return err
	}
	last := r.heard.Put(from)
	for i := int(min(asked-*last, uint64(len(requests)/4))) - 1; i >= 0 && gossipK > 0; i-- {
		r.countOther(id(binary.BigEndian.Uint32(requests[4*i:])))
	}
	*last, r.changed = asked, true
	if count == 0 {
		r.stationAt = now
		return nil
	}
	r.ledger.age(held)
	for ; len(holdings) > 0; holdings = holdings[4:] {
		if rec := r.ledger.find(id(binary.BigEndian.Uint32(holdings))); rec != &r.ledger.unknown {
			rec.counts[held] += r.ledger.weight[held]
		}
	}
	return nil
}
