// Package bounds works out how good caching could be in a world.
package bounds

import (
	"context"
	"slices"
	"sync"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A Spread knows the earliest that each content could be at each node.
type Spread struct {
	world *engine.World
	// cellular is set if content may use the cellular link.
	cellular bool
	lock     sync.Mutex
	arrivals map[*int32][]ndncache.Time // by the set of producers
}

// NewSpread returns the spread of a world's contents.
func NewSpread(w *engine.World) *Spread {
	return &Spread{
		world: w, arrivals: map[*int32][]ndncache.Time{},
		cellular: slices.ContainsFunc(w.Demands, func(d workload.Demand) bool { return d.Fallback > 0 }),
	}
}

// earliest returns, for each node, when a content could first be there.
func (s *Spread) earliest(content int32) []ndncache.Time {
	w, producers := s.world, s.world.Catalogue.Contents[content].Producers
	s.lock.Lock()
	defer s.lock.Unlock()
	if known := s.arrivals[&producers[0]]; known != nil {
		return known
	}
	arrivals := slices.Repeat([]ndncache.Time{ndncache.Never}, len(w.Nodes))
	var frontier slots.Heap[ndncache.Time]
	reach := func(node int32, at ndncache.Time) {
		if at < arrivals[node] {
			arrivals[node] = at
			frontier.Set(node, at)
		}
	}
	for _, producer := range producers {
		reach(producer, 0)
	}
	for node, at := frontier.Min(); node != slots.None; node, at = frontier.Min() {
		frontier.Remove(node)
		for _, peer := range w.Routing.Wired(node) {
			reach(peer, at)
		}
		for _, radio := range w.Nodes[node].Radios {
			for _, c := range w.Radios[radio].Reach.Of(node) {
				if c.Down >= at && (s.cellular || !w.Radios[radio].Cellular) {
					reach(c.Peer, max(at, c.Up))
				}
			}
		}
	}
	s.arrivals[&producers[0]] = arrivals
	return arrivals
}

// Ceiling counts the measured requests whose content could be at the consumer before they expire.
func (s *Spread) Ceiling(ctx context.Context, seed uint64) (count int64, err error) {
	for q, terms := range s.world.Asks(seed) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if q.At >= s.world.Warmup && s.earliest(q.Content)[q.Node] <= q.At.Add(terms.Lifetime) {
			count++
		}
	}
	return count, nil
}
