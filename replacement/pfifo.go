package replacement

import (
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// PriorityFIFO evicts unsolicited entries first, then stale ones in the order
// that they went stale, then the oldest. Data that comes again joins the back.
//
// Source: NFD's priority_fifo policy (Afanasyev et al., "NFD Developer's
// Guide", NDN-0021).
func PriorityFIFO() ndncache.Evictor { return new(priorityFIFO) }

type priorityFIFO struct {
	unsolicited, solicited slots.Queue
	staleAt                slots.Heap[ndncache.Time] // the solicited entries
	all                    entries
}

func (p *priorityFIFO) Add(_ ndncache.Time, e *ndncache.Entry) {
	p.all.put(e)
	if e.Unsolicited() {
		p.unsolicited.Push(e.Slot())
		return
	}
	p.solicited.Push(e.Slot())
	p.staleAt.Set(e.Slot(), e.FreshUntil())
}

func (p *priorityFIFO) Touch(now ndncache.Time, e *ndncache.Entry) {
	if e.Arrived() != now {
		return // a hit
	}
	if p.solicited.Has(e.Slot()) && p.staleAt.Key(e.Slot()) == e.FreshUntil() {
		return // a hit, or a repeat, at the instant of arrival
	}
	p.Remove(e)
	p.Add(now, e)
}

func (p *priorityFIFO) Remove(e *ndncache.Entry) {
	if p.unsolicited.Has(e.Slot()) {
		p.unsolicited.Remove(e.Slot())
		return
	}
	p.solicited.Remove(e.Slot())
	p.staleAt.Remove(e.Slot())
}

func (p *priorityFIFO) Victim(now ndncache.Time) *ndncache.Entry {
	if p.unsolicited.Len() > 0 {
		return p.all.at(p.unsolicited.Oldest())
	}
	if slot, staleAt := p.staleAt.Min(); staleAt <= now {
		return p.all.at(slot)
	}
	return p.all.at(p.solicited.Oldest())
}
