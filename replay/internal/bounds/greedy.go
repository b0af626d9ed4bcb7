package bounds

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// A Problem is to choose options within each node's room so that they cover the most requests.
type Problem struct {
	Options []Option
	Room    []int  // by node
	Covered []bool // by request
}

// An Option is a copy of a content at a node.
type Option struct {
	Node, Content int32
	Cost          int
	Covers        []int32
}

// Greedy takes, again and again, the option that covers the most new requests
// for its cost. With equal costs that covers at least half as many as the best
// choice (Fisher, Nemhauser and Wolsey 1978). It uses the problem up.
func (p *Problem) Greedy() (chosen []Option) {
	var best slots.Heap[float64]
	worth := func(o *Option) float64 {
		o.Covers = slices.DeleteFunc(o.Covers, func(request int32) bool { return p.Covered[request] })
		return float64(len(o.Covers)) / float64(o.Cost)
	}
	for i := range p.Options {
		o := &p.Options[i]
		slices.Sort(o.Covers)
		o.Covers = slices.Compact(o.Covers)
		best.Set(int32(i), -worth(o))
	}
	// Worths only fall, so one that still holds when it comes to the top is the highest.
	for i, key := best.Min(); i != slots.None && key < 0; i, key = best.Min() {
		o := &p.Options[i]
		if o.Cost > p.Room[o.Node] {
			best.Remove(i)
			continue
		}
		if now := worth(o); now < -key {
			best.Set(i, -now)
			continue
		}
		best.Remove(i)
		p.Room[o.Node] -= o.Cost
		for _, request := range o.Covers {
			p.Covered[request] = true
		}
		chosen = append(chosen, *o)
	}
	return chosen
}
