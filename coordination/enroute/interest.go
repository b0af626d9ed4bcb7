package enroute

import (
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// paymentUnit is the part of the budget's unit in which a payment is sent.
const paymentUnit = 1e-3

// TagInterest adds the user's payment and, at the first station, the way to the nearest copy.
func (p *policy) TagInterest(now ndncache.Time, interest *ndncache.Interest) {
	if !p.personal(interest.Name) {
		return
	}
	if interest.Hops == 0 {
		interest.Tags.Set(tags.Payment, uint64(*p.Budget/paymentUnit))
	}

	toward, hinted := interest.Tags.Get(ndncache.Toward)
	firstStation := p.node.Station && interest.Hops <= 1
	switch {
	case hinted && toward == uint64(p.node.ID):
		interest.Tags.Delete(ndncache.Toward) // the copy has gone, so on to the source
		p.withdraw(now, interest.Name)
	case !hinted && firstStation:
		p.hint(interest)
	}
}

func (p *policy) TagData(ndncache.Time, *ndncache.Data, *ndncache.Interest, *ndncache.Entry) {}

// hint points an Interest at the nearest keeper, if there is one that is nearer than the source.
func (p *policy) hint(interest *ndncache.Interest) {
	const patience = 2 // Interests to a keeper that may have gone down
	r := p.office.Get(interest.Name)
	if r == nil {
		return
	}

	hopsTo := func(node ndncache.NodeID) int { return p.hops(p.node.ID, node) }
	nearest := slices.MinFunc(r.copies, func(a, b Stop) int { return hopsTo(a.Node) - hopsTo(b.Node) })
	toSource := hopsTo(r.source)
	sourceIsAsNear := toSource < farAway && toSource <= hopsTo(nearest.Node)
	if sourceIsAsNear {
		return
	}

	interest.Tags.Set(ndncache.Toward, uint64(nearest.Node))
	r.unanswered++
	if r.unanswered == patience {
		r.unanswered = 0
		p.forgetCopy(interest.Name, nearest.Node)
	}
}

// farAway stands for the hops to a node with no known path.
const farAway = math.MaxUint8

func (p *policy) hops(from, to ndncache.NodeID) int {
	if p.node.Sensors.Hops == nil {
		return farAway
	}
	hops, reachable := p.node.Sensors.Hops(from, to)
	if !reachable {
		return farAway
	}
	return hops
}
