package bounds

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// A problem is to choose options within each node's room so that they cover the most requests.
type problem struct {
	options slots.Pool[option]
	room    []int  // by node
	covered []bool // by request
}

// A placement is a copy of a content at a node.
type placement struct{ node, content int32 }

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
		o := p.options.At(i)
		if o.cost > p.room[o.node] {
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
		chosen = append(chosen, *o)
	}
	return chosen
}

func (o *option) worth() float64 { return float64(len(o.covers)) / float64(o.cost) }

func (p *problem) dropCovered(o *option) {
	o.covers = slices.DeleteFunc(o.covers, func(request int32) bool { return p.covered[request] })
}

func (p *problem) take(o *option) {
	p.room[o.node] -= o.cost
	for _, request := range o.covers {
		p.covered[request] = true
	}
}
