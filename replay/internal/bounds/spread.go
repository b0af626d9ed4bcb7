// Package bounds works out how good caching could be in a world.
package bounds

import (
	"context"
	"slices"
	"sync"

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
	// withoutCellular is the spread that the oracle goes by, whose copies cost nothing and so must not come that way.
	withoutCellular *Spread
	lock            sync.Mutex
	fronts          map[release]*front
}

// A release is a set of producers, which contents share, and the time from which they have them.
type release struct {
	producers *int32
	at        ndncache.Time
}

// A front is how a release could spread.
type front struct {
	// arrivals holds, by node, when its first byte could be there.
	arrivals []ndncache.Time
	// intakes holds, by node, when it could be taking in more. Each is worked out at its first use.
	intakes []intake
}

// NewSpread returns the spread of a world's contents. The requests expected serve only to show progress.
func NewSpread(w *engine.World, reaches []*link.Reach, expected float64) *Spread {
	fallsBack := func(d workload.Demand) bool { return d.Fallback > 0 }
	newSpread := func(usesCellular bool) *Spread {
		return &Spread{world: w, reaches: reaches, expected: expected, usesCellular: usesCellular, fronts: map[release]*front{}}
	}
	s := newSpread(slices.ContainsFunc(w.Demands, fallsBack))
	s.withoutCellular = s
	if s.usesCellular {
		s.withoutCellular = newSpread(false)
	}
	return s
}

func (s *Spread) frontOf(content int32) *front {
	supply := s.world.Catalogue.Contents[content].Supply
	key := release{producers: &supply.Producers[0], at: supply.Released}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.fronts[key] == nil {
		j := newJourneys(s)
		for _, producer := range supply.Producers {
			j.reach(producer, supply.Released, supply.Released)
		}
		j.run(ndncache.Never, noGoal, s.allContacts)
		s.fronts[key] = &front{arrivals: j.arrivals}
	}
	return s.fronts[key]
}

// carries reports whether contents may cross a radio.
func (s *Spread) carries(radio int) bool {
	return s.usesCellular || !s.world.Radios[radio].IsCellular()
}

func (s *Spread) allContacts(radio int, node int32) []link.Contact { return s.reaches[radio].Of(node) }

// wholeAt returns when a content of a front, with all of its object, could first be at a node.
func (s *Spread) wholeAt(f *front, content, node int32) ndncache.Time {
	c := &s.world.Catalogue.Contents[content]
	if c.Segments == 0 || f.arrivals[node] == ndncache.Never {
		return f.arrivals[node]
	}
	needed := s.receivingTime(content, node)
	if needed == 0 || slices.Contains(c.Producers, node) {
		return f.arrivals[node]
	}
	return s.intakeOf(f, node).after(needed)
}

// Ceiling counts the measured requests whose content could be at the consumer before they expire.
func (s *Spread) Ceiling(ctx context.Context, seed uint64, show func(share float64)) (count int64, err error) {
	reports := newReportFinder(s)
	err = s.eachMeasured(ctx, seed, show, func(request workload.Request, terms *workload.Terms) {
		deadline := terms.Deadline(request.At, s.world.Duration)
		var inTime bool
		if s.isLive(request) {
			_, inTime = reports.find(request, request.At, deadline)
		} else {
			inTime = s.wholeAt(s.frontOf(request.Content), request.Content, request.Node) <= deadline
		}
		if inTime {
			count++
		}
	})
	return count, err
}

func (s *Spread) isLive(request workload.Request) bool {
	return s.world.Catalogue.Contents[request.Content].Site != nil
}
