package workload

import (
	"cmp"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Foresight says when a consumer asks for the cells on its way.
type Foresight struct {
	// Ahead is how long before it enters a cell.
	Ahead time.Duration
	// Remember is how long after it has left one it can come back without asking.
	Remember time.Duration
}

func asksForCells(plan *Plan) bool { return plan.Class.Grid != nil }

// A scout makes the requests of consumers that ask for the cells which they are about to enter.
type scout struct {
	*Plan
	// For live reports, producers has all who make them. Their sites are where they go, and ownSites where the consumers do.
	producers       []int32
	sites, ownSites map[Cell]*Site
	requests        []Request
}

// newAheadPattern makes the same requests whatever the seed, since they follow from the tracks.
func newAheadPattern(plan *Plan) (Pattern, error) {
	if hasLog(plan) || retransmits(plan) || asksOnce(plan) {
		return nil, settings.Errorf("contents", "these have a grid, so consumers ask for the cells on their way; "+
			`remove log, consumer and arrivals = "once", or name other contents`)
	}
	s := scout{Plan: plan}
	if class := plan.Class; class.IsLive {
		s.producers = slices.Concat(class.ProducerSets...)
		s.sites = class.Grid.sitesOf(s.producers, plan.TrackOf, plan.End)
		s.ownSites = class.Grid.sitesOf(plan.Consumers, plan.TrackOf, plan.End)
	}
	for _, consumer := range plan.Consumers {
		if err := cmp.Or(s.follow(consumer), plan.Err()); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(s.requests, func(a, b Request) int { return cmp.Compare(a.At, b.At) })
	return plan.listed(s.requests, s.requests), nil
}

func (s *scout) follow(consumer int32) error {
	leftAt := map[Cell]ndncache.Time{}
	for _, path := range s.TrackOf(consumer).Paths {
		stays := s.Class.Grid.staysOn(path)
		for _, next := range stays {
			left, hasBeen := leftAt[next.cell]
			leftAt[next.cell] = next.until
			remembers := hasBeen && next.from.Sub(left) < s.Foresight.Remember
			at := max(stays[0].from, next.from.Add(-s.Foresight.Ahead))
			if remembers || at >= s.End || s.seesForItself(consumer, next.cell, at) {
				continue
			}

			content, err := s.Class.contentAt(s.itemOf(next.cell), at)
			if err != nil {
				return err
			}
			s.requests = append(s.requests, Request{At: at, Node: consumer, Content: content})
		}
	}
	return nil
}

// seesForItself reports whether a consumer's own view of a cell would do for a report that it asked for at a time.
func (s *scout) seesForItself(consumer int32, cell Cell, at ndncache.Time) bool {
	return s.Class.IsLive && s.ownSites[cell].Has(consumer, at.Add(-s.Class.Freshness), at.Add(s.Terms.Lifetime))
}

func (s *scout) itemOf(cell Cell) *namedItem {
	class := s.Class
	if class.cells[cell] != nil {
		return class.cells[cell]
	}
	label := class.Name + "-" + class.Grid.label(cell)
	supply := class.supplyOf(xxhash.Sum64String(label))
	name := child(prefixOf(supply.Producers), label)
	if class.IsLive {
		supply = new(*supply)
		supply.Producers = s.producers
		supply.Site = cmp.Or(s.sites[cell], new(Site))
		name = child(child(ndncache.Name{}, label), "now") // each cell has producers, and so routes, of its own
	}
	class.cells[cell] = &namedItem{item: class.newItem(name, label, supply)}
	return class.cells[cell]
}
