// Package bounds works out how good caching could be in a world.
package bounds

import (
	"context"
	"slices"
	"sync"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A Spread knows the earliest that each content could be at each node.
type Spread struct {
	world *engine.World
	// reaches has, for each radio, the times at which anything at all could pass between two nodes.
	reaches []*link.Reach
	// expected is about how many requests a run makes.
	expected float64
	// usesCellular is set if content may cross the cellular link.
	usesCellular bool
	lock         sync.Mutex
	arrivals     map[*int32][]ndncache.Time // by the set of producers, which contents share
}

// NewSpread returns the spread of a world's contents. The requests expected serve only to show progress.
func NewSpread(w *engine.World, reaches []*link.Reach, expected float64) *Spread {
	fallsBack := func(d workload.Demand) bool { return d.Fallback > 0 }
	return &Spread{
		world:        w,
		reaches:      reaches,
		expected:     expected,
		usesCellular: slices.ContainsFunc(w.Demands, fallsBack),
		arrivals:     map[*int32][]ndncache.Time{},
	}
}

// earliest returns, for each node, when a content could first be there.
func (s *Spread) earliest(content int32) []ndncache.Time {
	producers := s.world.Catalogue.Contents[content].Producers
	s.lock.Lock()
	defer s.lock.Unlock()
	arrivals := s.arrivals[&producers[0]]
	if arrivals == nil {
		arrivals = s.foremostJourneys(producers)
		s.arrivals[&producers[0]] = arrivals
	}
	return arrivals
}

// foremostJourneys is Dijkstra's algorithm over contacts. It returns the earliest arrival at each node.
func (s *Spread) foremostJourneys(producers []int32) []ndncache.Time {
	w := s.world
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
	for frontier.Len() > 0 {
		node, at := frontier.Min()
		frontier.Remove(node)
		for _, peer := range w.Routing.Wired(node) {
			reach(peer, at)
		}
		for _, i := range w.Nodes[node].Radios {
			radio := &w.Radios[i]
			if radio.IsCellular() && !s.usesCellular {
				continue
			}
			for _, contact := range s.reaches[i].Of(node) {
				if contact.Down >= at {
					reach(contact.Peer, max(at, contact.Up))
				}
			}
		}
	}
	return arrivals
}

// Ceiling counts the measured requests whose content could be at the consumer before they expire.
func (s *Spread) Ceiling(ctx context.Context, seed uint64, show func(share float64)) (count int64, err error) {
	err = s.eachMeasured(ctx, seed, show, func(request workload.Request, terms *workload.Terms) {
		if s.earliest(request.Content)[request.Node] <= request.At.Add(terms.Lifetime) {
			count++
		}
	})
	return count, err
}
