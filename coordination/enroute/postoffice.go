package enroute

import (
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A record is what the post office knows of one file.
type record struct {
	source ndncache.NodeID
	copies []Stop
	// unanswered counts the Interests hinted since the file last came.
	unanswered int
}

func (r *record) index(node ndncache.NodeID) int {
	return slices.IndexFunc(r.copies, func(s Stop) bool { return s.Node == node })
}

// announce tells the post office of a copy made here.
func (p *policy) announce(e ndncache.Event) {
	source, stop := p.node.ID, p.stop(e.Now)
	if t := p.passing.Get(e.Name); t != nil {
		source = t.source
	}
	*p.sources.At(e.Entry) = source
	p.record(e.Name, source, stop)
	p.outbox.Add(ndncache.AllStations, control.Parked, func(w control.Writer) control.Writer { return w.Name(e.Name).Uint(uint64(source)).Float(stop.Cost) })
	p.node.Wake(e.Now)
}

// withdraw tells the post office that there is no copy here.
func (p *policy) withdraw(now ndncache.Time, name ndncache.Name) {
	p.forget(name, p.node.ID)
	p.outbox.Add(ndncache.AllStations, control.Gone, func(w control.Writer) control.Writer { return w.Name(name) })
	p.node.Wake(now)
}

func (p *policy) record(name ndncache.Name, source ndncache.NodeID, keeper Stop) {
	if r := p.office.Put(name); r.index(keeper.Node) < 0 && len(r.copies) < mostStops {
		r.source, r.copies = source, append(r.copies, keeper)
	}
}

func (p *policy) forget(name ndncache.Name, keeper ndncache.NodeID) {
	if r := p.office.Get(name); r != nil {
		if r.copies = slices.DeleteFunc(r.copies, func(s Stop) bool { return s.Node == keeper }); len(r.copies) == 0 {
			p.office.Delete(name)
		}
	}
}

func (p *policy) receiveNotice(from ndncache.NodeID, kind control.Kind, r *control.Reader) error {
	name := r.Name()
	if kind == control.Parked {
		if source, cost := r.Node(), r.Float(); r.End() == nil {
			p.record(name, source, Stop{Node: from, Cost: cost})
		}
	} else if r.Require(kind == control.Gone) && r.End() == nil {
		p.forget(name, from)
	}
	return r.End()
}

func (p *policy) noteDelivery(name ndncache.Name) {
	if r := p.office.Get(name); r != nil {
		r.unanswered = 0
	}
}

// hops takes a node with no known path to be far away.
func (p *policy) hops(from, to ndncache.NodeID) int {
	if p.node.Sensors.Hops != nil {
		if hops, reachable := p.node.Sensors.Hops(from, to); reachable {
			return hops
		}
	}
	return math.MaxUint8
}

// TagInterest adds the user's payment and, at the first station, the way to the nearest copy.
func (p *policy) TagInterest(now ndncache.Time, interest *ndncache.Interest) {
	if !p.personal(interest.Name) {
		return
	}
	if interest.Hops == 0 {
		interest.Tags.Set(tags.Payment, uint64(*p.Budget/paymentUnit))
	}
	if toward, hinted := interest.Tags.Get(ndncache.Toward); hinted && toward == uint64(p.node.ID) {
		interest.Tags.Delete(ndncache.Toward) // the copy has gone, so on to the source
		p.withdraw(now, interest.Name)
	} else if r := p.office.Get(interest.Name); !hinted && r != nil && p.node.Station && interest.Hops <= 1 {
		p.hint(interest, r)
	}
}

func (p *policy) hint(interest *ndncache.Interest, r *record) {
	const patience = 2 // Interests to a keeper that may have gone down
	nearest := slices.MinFunc(r.copies, func(a, b Stop) int { return p.hops(p.node.ID, a.Node) - p.hops(p.node.ID, b.Node) }).Node
	if fromSource := p.hops(p.node.ID, r.source); fromSource < math.MaxUint8 && fromSource <= p.hops(p.node.ID, nearest) {
		return
	}
	interest.Tags.Set(ndncache.Toward, uint64(nearest))
	if r.unanswered++; r.unanswered == patience {
		r.unanswered = 0
		p.forget(interest.Name, nearest)
	}
}

func (p *policy) TagData(ndncache.Time, *ndncache.Data, *ndncache.Interest, *ndncache.Entry) {}
