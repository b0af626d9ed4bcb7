package bounds

import (
	"context"
	"errors"
	"slices"

	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// mostPairs bounds the pairs of a request and a store in its reach.
const mostPairs = 300_000_000

var errTooLarge = errors.New("there are too many requests and stores in reach of them for the oracle; " +
	"shorten the replay with --duration")

// Place chooses what each store holds, so as to put a copy within reach of the
// most requests that reach no producer.
func (s *Spread) Place(ctx context.Context, seed uint64, show func(share float64)) ([]engine.Gift, error) {
	const coverageShare = 0.85 // of the time
	problem, err := s.coverage(ctx, seed, progress.Part(show, 0, coverageShare))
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
func (s *Spread) coverage(ctx context.Context, seed uint64, show func(share float64)) (*problem, error) {
	const (
		looksShare        = 0.3 // of the time
		looksBetweenShows = 64
	)
	w := s.world
	requests, looks, err := s.looks(ctx, seed, progress.Part(show, 0, looksShare))
	if err != nil {
		return nil, err
	}
	show = progress.Part(show, looksShare, 1)

	p := &problem{covered: make([]bool, len(requests)), room: roomLeft(w)}
	search := newSearcher(w, seed)
	optionOf := map[placement]int32{}
	pairs := 0
	for done, look := range looks {
		if done%looksBetweenShows == 0 {
			show(float64(done) / float64(len(looks)))
		}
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
				i = p.add(option{placement: where, cost: cost(&w.Nodes[v.node], content)})
				optionOf[where] = i
			}
			o := p.options.At(i)
			o.covers = append(o.covers, look.request)
			pairs++
		}
		if pairs > mostPairs {
			return nil, errTooLarge
		}
	}
	return p, nil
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
