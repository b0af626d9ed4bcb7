package enroute

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A record is what the post office knows of one file.
type record struct {
	source ndncache.NodeID
	copies []Stop
	// unanswered counts the Interests hinted since the file last came.
	unanswered int
}

func (r *record) keptAt(node ndncache.NodeID) bool {
	return slices.ContainsFunc(r.copies, func(s Stop) bool { return s.Node == node })
}

// announce tells the post office of a copy made here.
func (p *policy) announce(now ndncache.Time, name ndncache.Name, entry *ndncache.Entry) {
	source := p.node.ID
	if t := p.passing.Get(name); t != nil {
		source = t.source
	}
	*p.sources.At(entry) = source

	here := p.ownStop(now)
	p.recordCopy(name, source, here)
	p.outbox.Add(ndncache.AllStations, control.Parked, func(w control.Writer) control.Writer {
		w = w.Name(name)
		w = w.Uint(uint64(source))
		return w.Float(here.Cost)
	})
	p.node.Wake(now)
}

func (p *policy) receiveParked(keeper ndncache.NodeID, r *control.Reader) error {
	name := r.Name()
	source := r.Node()
	cost := r.Float()
	if err := r.End(); err != nil {
		return err
	}
	p.recordCopy(name, source, Stop{Node: keeper, Cost: cost})
	return nil
}

// withdraw tells the post office that there is no copy here.
func (p *policy) withdraw(now ndncache.Time, name ndncache.Name) {
	p.forgetCopy(name, p.node.ID)
	p.outbox.Add(ndncache.AllStations, control.Gone, func(w control.Writer) control.Writer {
		return w.Name(name)
	})
	p.node.Wake(now)
}

func (p *policy) receiveGone(keeper ndncache.NodeID, r *control.Reader) error {
	name := r.Name()
	if err := r.End(); err != nil {
		return err
	}
	p.forgetCopy(name, keeper)
	return nil
}

func (p *policy) recordCopy(name ndncache.Name, source ndncache.NodeID, keeper Stop) {
	r := p.office.Put(name)
	if !r.keptAt(keeper.Node) && len(r.copies) < mostStops {
		r.source = source
		r.copies = append(r.copies, keeper)
	}
}

func (p *policy) forgetCopy(name ndncache.Name, keeper ndncache.NodeID) {
	r := p.office.Get(name)
	if r == nil {
		return
	}
	r.copies = slices.DeleteFunc(r.copies, func(s Stop) bool { return s.Node == keeper })
	if len(r.copies) == 0 {
		p.office.Delete(name)
	}
}

func (p *policy) noteDelivery(name ndncache.Name) {
	if r := p.office.Get(name); r != nil {
		r.unanswered = 0
	}
}
