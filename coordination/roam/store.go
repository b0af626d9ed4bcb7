package roam

import (
	"math"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A store is what the policy knows of the node's entries.
type store struct {
	entries []stored // by slot
	has     *ndncache.Table[id, struct{}]
	byWorth slots.Heap[float32]
	cursor  int  // the slot whose worth was last refreshed in turn
	drifted bool // the ledger has changed since then
	// count and bytes are of all entries, the pinned included.
	count, bytes int
}

type stored struct {
	entry *ndncache.Entry
	id    id
}

func newStore() store {
	return store{has: ndncache.NewTable[id, struct{}](math.MaxInt32)}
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

func (r *roam) Admit(_ ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	if victim == nil {
		return true
	}
	name := idOf(arrival.Data.Name.Fingerprint())
	return r.worth(name) > r.worthHeld(victim.Slot())
}

func (r *roam) Add(_ ndncache.Time, e *ndncache.Entry) {
	name := idOf(e.Name().Fingerprint())
	r.entries = slots.Put(r.entries, e.Slot(), stored{entry: e, id: name})
	r.has.Put(name)
	r.byWorth.Set(e.Slot(), r.worthHeld(e.Slot()))
}

func (r *roam) Touch(ndncache.Time, *ndncache.Entry) {}

func (r *roam) Remove(e *ndncache.Entry) {
	r.has.Delete(r.entries[e.Slot()].id)
	r.byWorth.Remove(e.Slot())
}

func (r *roam) Victim(ndncache.Time) *ndncache.Entry {
	if r.byWorth.Len() == 0 {
		return nil
	}
	if r.drifted {
		r.drifted = false
		r.refreshSome()
	}
	lowest, _ := r.byWorth.Min()
	return r.entries[lowest].entry
}

// refreshSome brings a few entries' worths up to date, in turn, and then the lowest.
// All worths drift, and none quickly.
func (r *roam) refreshSome() {
	const inTurn = 3
	for range inTurn {
		r.cursor++
		if r.cursor >= len(r.entries) {
			r.cursor = 0
		}
		r.refresh(int32(r.cursor))
	}
	lowest, _ := r.byWorth.Min()
	r.refresh(lowest)
}

func (r *roam) refresh(slot int32) {
	if r.byWorth.Has(slot) {
		r.byWorth.Set(slot, r.worthHeld(slot))
	}
}

// room is about how many more entries fit.
func (r *roam) room() int {
	if r.node.InBytes && r.count > 0 {
		meanSize := max(1, r.bytes/r.count)
		return (r.node.Capacity - r.bytes) / meanSize
	}
	return r.node.Slots() - r.count
}
