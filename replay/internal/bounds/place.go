package bounds

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

const (
	// mostLooks is the most instants at which a request's surroundings are searched.
	mostLooks = 32
	// mostPairs bounds the pairs of a request and a store in its reach.
	mostPairs = 300_000_000
)

var errTooLarge = errors.New("there are too many requests and stores in reach of them for the oracle; " +
	"shorten the replay with --duration")

// Place chooses what each store holds, so as to put a copy within reach of the
// most requests that reach no producer.
func (s *Spread) Place(ctx context.Context, seed uint64) ([]engine.Gift, error) {
	problem, err := s.coverage(ctx, seed)
	if err != nil {
		return nil, err
	}
	var gifts []engine.Gift
	for _, chosen := range problem.greedy() {
		at := s.earliest(chosen.content)[chosen.node]
		gifts = append(gifts, engine.Gift{At: at, Node: chosen.node, Content: chosen.content})
	}
	return gifts, nil
}

// coverage works out which requests each possible copy would satisfy.
func (s *Spread) coverage(ctx context.Context, seed uint64) (*problem, error) {
	w := s.world
	requests, looks := s.looks(seed)
	p := &problem{covered: make([]bool, len(requests)), room: roomLeft(w)}
	search := newSearcher(w)
	optionOf := map[placement]int{}
	pairs := 0
	for _, look := range looks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if p.covered[look.request] {
			continue
		}
		request := requests[look.request]
		content := &w.Catalogue.Contents[request.Content]
		reached := search.from(request.Node, look.at)
		if slices.ContainsFunc(content.Producers, search.hasReached) {
			p.covered[look.request] = true
			continue
		}

		earliest := s.earliest(request.Content)
		for _, v := range reached {
			if p.room[v.node] <= 0 || earliest[v.node] > look.at {
				continue
			}
			where := placement{node: v.node, content: request.Content}
			i, found := optionOf[where]
			if !found {
				i = len(p.options)
				optionOf[where] = i
				p.options = append(p.options, option{placement: where, cost: cost(&w.Nodes[v.node], content)})
			}
			p.options[i].covers = append(p.options[i].covers, look.request)
			pairs++
		}
		if pairs > mostPairs {
			return nil, errTooLarge
		}
	}
	return p, nil
}

// A look is an instant at which a request's Interest goes out.
type look struct {
	at      ndncache.Time
	request int32
}

// looks returns the measured requests, and their looks in order of time.
func (s *Spread) looks(seed uint64) (requests []workload.Request, looks []look) {
	for request, terms := range s.world.Asks(seed) {
		if request.At < s.world.Warmup {
			continue
		}
		interval := s.lookInterval(terms)
		deadline := request.At.Add(terms.Lifetime)
		for at := request.At; at < deadline; at = at.Add(interval) {
			looks = append(looks, look{at: at, request: int32(len(requests))})
		}
		requests = append(requests, request)
	}
	slices.SortFunc(looks, func(a, b look) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.request, b.request))
	})
	return requests, looks
}

// lookInterval is the time between a request's Interests, or the least multiple of it that keeps to mostLooks.
func (s *Spread) lookInterval(terms *workload.Terms) time.Duration {
	interval := cmp.Or(terms.Retry, terms.Lifetime)
	if s.world.Hello != nil {
		interval = s.world.Hello.HelloDelay
	}
	repeats := int64((terms.Lifetime - 1) / interval)
	return interval * time.Duration(repeats/mostLooks+1)
}

func cost(n *engine.Node, c *workload.Content) int {
	if n.InBytes {
		return int(c.Size)
	}
	return 1
}

// roomLeft returns the capacity that each node's own contents leave.
func roomLeft(w *engine.World) []int {
	left := make([]int, len(w.Nodes))
	for i := range left {
		left[i] = w.Nodes[i].Capacity
	}
	for i := range w.Catalogue.Contents {
		content := &w.Catalogue.Contents[i]
		if content.Keeping == workload.Durable {
			continue
		}
		for _, producer := range content.Producers {
			left[producer] -= cost(&w.Nodes[producer], content)
		}
	}
	return left
}
