package bounds

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// A problem is to choose options within each node's room so that they cover the most requests.
type problem struct {
	options slots.Pool[option]
	// spares are copies at the consumer itself. They are worth a little even to requests that are covered.
	spares  []option
	room    []int  // by node
	covered []bool // by request
	isTaken map[placement]bool
}

// spareWeight is what a spare is worth to a request, beside 1 for covering it. So it
// takes the room that is left over, or that of a copy which is a hundred times its size.
const spareWeight = 0.01

// A placement is a copy of an item at a node, in whichever version is the latest.
type placement struct{ node, item int32 }

// An option is a placement, the room that it takes and the requests that it would satisfy.
type option struct {
	placement
	cost   int
	covers []int32
}

func (p *problem) add(o option) (number int32) {
	number, added := p.options.Take()
	*added = o
	return number
}

// greedy takes, again and again, the option that covers the most new requests
// for its cost. With equal costs that covers at least half as many as the best
// choice (Fisher, Nemhauser and Wolsey 1978). It uses the problem up.
func (p *problem) greedy() (chosen []option) {
	p.isTaken = map[placement]bool{}
	slices.SortStableFunc(p.spares, func(a, b option) int { return cmp.Compare(b.worth(), a.worth()) })

	var byWorth slots.Heap[float64] // negated, so that the highest comes first
	for i := range p.options.Issued() {
		o := p.options.At(i)
		slices.Sort(o.covers)
		o.covers = slices.Compact(o.covers)
		p.dropCovered(o)
		byWorth.Set(i, -o.worth())
	}

	// Worths only fall, so one that still holds when it comes to the top is the highest.
	for byWorth.Len() > 0 {
		i, key := byWorth.Min()
		lastWorth := -key
		if lastWorth <= 0 {
			break
		}
		chosen = p.takeSpares(chosen, lastWorth)
		o := p.options.At(i)
		if !p.fits(o) {
			byWorth.Remove(i)
			continue
		}
		p.dropCovered(o)
		if o.worth() < lastWorth {
			byWorth.Set(i, -o.worth())
			continue
		}
		byWorth.Remove(i)
		p.take(o)
		for _, request := range o.covers {
			p.covered[request] = true
		}
		chosen = append(chosen, *o)
	}
	return p.takeSpares(chosen, 0)
}

// takeSpares appends those that fit, of the spares above some worth.
func (p *problem) takeSpares(chosen []option, above float64) []option {
	for len(p.spares) > 0 && spareWeight*p.spares[0].worth() > above {
		spare := &p.spares[0]
		p.spares = p.spares[1:]
		if p.fits(spare) {
			p.take(spare)
			chosen = append(chosen, *spare)
		}
	}
	return chosen
}

func (o *option) worth() float64 { return float64(len(o.covers)) / float64(o.cost) }

func (p *problem) dropCovered(o *option) {
	o.covers = slices.DeleteFunc(o.covers, func(request int32) bool { return p.covered[request] })
}

func (p *problem) fits(o *option) bool { return o.cost <= p.room[o.node] || p.isTaken[o.placement] }

func (p *problem) take(o *option) {
	if !p.isTaken[o.placement] {
		p.isTaken[o.placement] = true
		p.room[o.node] -= o.cost
	}
}
