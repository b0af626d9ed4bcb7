package estimators

import (
	"math"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// mostTallies is two for each request that is followed through the window.
const mostTallies = 2 * 4096

// A tally is one request on its way through the window of one of the two rates.
type tally struct {
	name ndncache.Name
	kind tallyKind
	// arrivals is the record's, when the request was made.
	arrivals uint32
	// updates is the number that have counted it.
	updates int
}

type tallyKind uint8

const (
	request tallyKind = iota
	delivery
	// possibleDelivery becomes a delivery if the Data has come when its first update is due.
	possibleDelivery
)

// Observe follows the requests of the node's own application.
func (r *Rates) Observe(e ndncache.Event) {
	r.Settle(e.Now)
	if e.Kind == ndncache.Arrived {
		if rec := r.records.Get(e.Name); rec != nil {
			rec.arrivals++
		}
		return
	}

	ownRequest := e.Kind.Asks() && e.Interest.Hops == 0
	if !ownRequest {
		return
	}
	if e.Interest.Retry {
		rec := r.records.Put(e.Name)
		rec.retriedUntil = e.Now.Add(e.Interest.Lifetime)
		return
	}
	r.beginRequest(e)
}

func (r *Rates) beginRequest(e ndncache.Event) {
	for r.open.Len()+2 > mostTallies {
		r.makeRoom(e.Now)
	}

	outcome := tally{name: e.Name, kind: delivery}
	if e.Kind == ndncache.Miss {
		outcome.kind = possibleDelivery
		outcome.arrivals = r.records.Put(e.Name).arrivals
	}
	r.deadlines.Set(r.openTally(outcome), e.Now.Add(e.Interest.Lifetime))

	asked := r.openTally(tally{name: e.Name, kind: request})
	r.update(e.Now, asked, e.Now)
}

func (r *Rates) openTally(t tally) (slot int32) {
	slot, opened := r.open.Take()
	*opened = t
	return slot
}

func (r *Rates) closeTally(slot int32) {
	r.deadlines.Remove(slot)
	r.open.Free(slot)
}

// makeRoom closes the tally that is due next, which adds at once all that it still would.
func (r *Rates) makeRoom(now ndncache.Time) {
	slot, _ := r.deadlines.Min()
	t := r.open.At(slot)
	if r.counts(t) {
		r.count(now, t, 1-float64(t.updates)/float64(r.updates))
	}
	r.closeTally(slot)
}

// counts reports whether a tally is a request or a delivery, and settles that of a possible delivery whose Data has come.
func (r *Rates) counts(t *tally) bool {
	if t.kind != possibleDelivery {
		return true
	}
	rec := r.records.Get(t.name)
	hasCome := rec != nil && rec.arrivals != t.arrivals
	if hasCome {
		t.kind = delivery
	}
	return hasCome
}

// Settle does the updates that are due. Observe and Estimate call it.
func (r *Rates) Settle(now ndncache.Time) {
	for {
		slot, due := r.deadlines.Min()
		if slot == slots.None || due >= now {
			return
		}
		if r.counts(r.open.At(slot)) {
			r.update(now, slot, due)
		} else {
			r.waitOrGiveUp(slot, due)
		}
	}
}

// waitOrGiveUp ends the tally of a delivery that has not come, unless a retry keeps the request open.
func (r *Rates) waitOrGiveUp(slot int32, due ndncache.Time) {
	rec := r.records.Get(r.open.At(slot).name)
	if rec != nil && rec.retriedUntil > due {
		r.deadlines.Set(slot, rec.retriedUntil)
	} else {
		r.closeTally(slot)
	}
}

// update does one tally's updates, from the time due until now.
func (r *Rates) update(now ndncache.Time, slot int32, due ndncache.Time) {
	t := r.open.At(slot)
	share := 0.0
	for due <= now && t.updates < r.updates {
		faded := math.Exp(-r.fading * now.Sub(due).Seconds())
		share += faded / float64(r.updates)
		due = due.Add(r.period)
		t.updates++
	}
	r.count(now, t, share)

	if t.updates == r.updates {
		r.closeTally(slot)
	} else {
		r.deadlines.Set(slot, due)
	}
}

// count adds some share of a tally to its rate.
func (r *Rates) count(now ndncache.Time, t *tally, share float64) {
	rec := r.records.Put(t.name)
	r.fade(rec, now)
	if t.kind == request {
		rec.Requests += share * r.fading
	} else {
		rec.Deliveries += share * r.fading
	}
	if r.Changed != nil {
		r.Changed(now, t.name)
	}
}
