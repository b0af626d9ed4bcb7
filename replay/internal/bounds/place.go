package bounds

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

const (
	// mostLooks is the most instants at which a request's surroundings are searched.
	mostLooks = 32
	mostPairs = 300_000_000
)

var errTooLarge = errors.New("there are too many requests and stores in reach of them for the oracle; shorten the replay with --duration")

// A look is an instant at which a request's Interest goes out.
type look struct {
	at      ndncache.Time
	request int32
}

func (s *Spread) looks(seed uint64) (requests []workload.Request, looks []look) {
	for q, terms := range s.world.Asks(seed) {
		if q.At < s.world.Warmup {
			continue
		}
		every := cmp.Or(terms.Retry, terms.Lifetime)
		if s.world.Hello != nil {
			every = s.world.Hello.HelloDelay
		}
		every *= (terms.Lifetime-1)/every/mostLooks + 1
		for at := q.At; at < q.At.Add(terms.Lifetime); at = at.Add(every) {
			looks = append(looks, look{at, int32(len(requests))})
		}
		requests = append(requests, q)
	}
	slices.SortFunc(looks, func(a, b look) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.request, b.request)) })
	return requests, looks
}

// A searcher finds the nodes that an Interest could reach, as time goes on.
type searcher struct {
	*engine.World
	radios  []*link.Neighbours
	visits  []int // by node: the search that last reached it
	search  int
	reached []visit
}

type visit struct{ node, hops int32 }

func (s *searcher) from(consumer int32, at ndncache.Time) []visit {
	limit := int32(s.Forwarding.HopLimit)
	if s.Hello != nil {
		limit = 1
	}
	s.search, s.reached = s.search+1, s.reached[:0]
	reach := func(node, hops int32) {
		if s.visits[node] != s.search {
			s.visits[node], s.reached = s.search, append(s.reached, visit{node, hops})
		}
	}
	reach(consumer, 0)
	for visited := 0; visited < len(s.reached); {
		v := s.reached[visited]
		if visited++; v.node != consumer && !s.Nodes[v.node].Relay {
			continue
		}
		for _, peer := range s.Routing.Wired(v.node) {
			reach(peer, v.hops+1)
		}
		for _, radio := range s.Nodes[v.node].Radios {
			if v.hops < limit && !s.Radios[radio].Cellular {
				for _, c := range s.radios[radio].Of(at, v.node) {
					reach(c.Peer, v.hops+1)
				}
			}
		}
	}
	return s.reached
}

// Place chooses what each store holds, so as to put a copy within reach of the
// most requests that reach no producer.
func (s *Spread) Place(ctx context.Context, seed uint64) ([]engine.Gift, error) {
	w := s.world
	requests, looks := s.looks(seed)
	search := searcher{World: w, visits: make([]int, len(w.Nodes))}
	for _, radio := range w.Radios {
		search.radios = append(search.radios, link.NewNeighbours(radio.Reach))
	}
	p := Problem{Covered: make([]bool, len(requests)), Room: room(w)}
	optionOf, pairs := map[[2]int32]int{}, 0
	for _, l := range looks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if p.Covered[l.request] {
			continue
		}
		q := requests[l.request]
		content, reached, earliest := &w.Catalogue.Contents[q.Content], search.from(q.Node, l.at), s.earliest(q.Content)
		p.Covered[l.request] = slices.ContainsFunc(content.Producers, func(n int32) bool { return search.visits[n] == search.search })
		for _, v := range reached {
			if p.Covered[l.request] || p.Room[v.node] <= 0 || earliest[v.node] > l.at {
				continue
			}
			i, found := optionOf[[2]int32{v.node, q.Content}]
			if !found {
				i, optionOf[[2]int32{v.node, q.Content}] = len(p.Options), len(p.Options)
				p.Options = append(p.Options, Option{Node: v.node, Content: q.Content, Cost: cost(&w.Nodes[v.node], content)})
			}
			if p.Options[i].Covers, pairs = append(p.Options[i].Covers, l.request), pairs+1; pairs > mostPairs {
				return nil, errTooLarge
			}
		}
	}
	var gifts []engine.Gift
	for _, o := range p.Greedy() {
		gifts = append(gifts, engine.Gift{At: s.earliest(o.Content)[o.Node], Node: o.Node, Content: o.Content})
	}
	return gifts, nil
}

func cost(n *engine.Node, c *workload.Content) int {
	if n.InBytes {
		return int(c.Size)
	}
	return 1
}

// room returns the capacity that each node's own contents leave.
func room(w *engine.World) []int {
	left := make([]int, len(w.Nodes))
	for i := range left {
		left[i] = w.Nodes[i].Capacity
	}
	for i := range w.Catalogue.Contents {
		if c := &w.Catalogue.Contents[i]; c.Keeping != workload.Durable {
			for _, producer := range c.Producers {
				left[producer] -= cost(&w.Nodes[producer], c)
			}
		}
	}
	return left
}

// Keep returns the policy that stores its gifts, and nothing else, for good.
func Keep(w *engine.World, gifts []engine.Gift) ndncache.Builder {
	keepers := make([]keeper, len(w.Nodes))
	for _, g := range gifts {
		if keepers[g.Node] == nil {
			keepers[g.Node] = keeper{}
		}
		keepers[g.Node][w.Catalogue.Contents[g.Content].Name] = true
	}
	return func(node ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: keepers[node.ID], Evictor: keepers[node.ID], Oracle: true}, nil
	}
}

type keeper map[ndncache.Name]bool

func (k keeper) Admit(_ ndncache.Time, a *ndncache.Arrival, _ *ndncache.Entry) bool {
	return k[a.Data.Name]
}
func (keeper) Add(ndncache.Time, *ndncache.Entry)   {}
func (keeper) Touch(ndncache.Time, *ndncache.Entry) {}
func (keeper) Remove(*ndncache.Entry)               {}
func (keeper) Victim(ndncache.Time) *ndncache.Entry { return nil }
