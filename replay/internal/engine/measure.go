package engine

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// periods is the length of the timeline.
const periods = 50

// openBooks makes room for all that the run will measure.
func (r *run) openBooks() {
	r.books = Books{
		Requests: make([]Requests, r.Groups),
		Classes:  make([]ClassBooks, len(r.Catalogue.Classes)),
		Traffic:  make([]Traffic, len(r.Links)),
		Timeline: make([]Period, periods),
	}
	if r.ByNode {
		r.books.Nodes = make([]NodeBooks, len(r.Nodes))
	}
	measured := float64(r.Duration - r.Warmup)
	for i := range r.books.Timeline {
		r.books.Timeline[i].End = r.Warmup + ndncache.Time(measured*float64(i+1)/periods)
	}

	r.ranks = make([]int32, len(r.Catalogue.Contents))
	for _, demand := range r.Demands {
		demand.RankContents(r.seed, r.ranks)
	}
	if len(r.ranks) > 0 {
		r.books.Bands = make([]Band, bandOf(slices.Max(r.ranks))+1)
	}
}

// measure returns the node's figures since the start.
func (n *node) measure() Stores {
	s := Stores{Opened: n.Opened, Satisfied: n.Satisfied}
	if n.spec.Capacity == 0 {
		return s
	}
	stats := n.Cache.Stats()
	s.Lookups = stats.Lookups
	s.Hits = stats.Hits
	s.StaleMisses = stats.StaleMisses
	s.Inserts = stats.Inserts
	s.Evictions = stats.Evictions
	s.Erasures = stats.Erasures
	s.Entries = int64(stats.Entries)
	return s
}

// endWarmup clears the books of the links, and notes how far those of the nodes have come.
func (r *run) endWarmup() {
	clear(r.books.Traffic)
	r.atWarmup = make([]Stores, len(r.nodes))
	for i := range r.nodes {
		r.atWarmup[i] = r.nodes[i].measure()
	}
}

// closePeriod takes stock of the stores and the links.
func (r *run) closePeriod(p *Period) {
	r.books.Stores = make([]Stores, r.Groups)
	for i := range r.books.Classes {
		r.books.Classes[i].Entries = 0
	}
	for i := range r.nodes {
		n := &r.nodes[i]
		s := n.measure()
		if r.atWarmup != nil {
			s.addCounters(&r.atWarmup[i], -1)
		}
		if s.Lookups > 0 {
			s.HitRatios = float64(s.Hits) / float64(s.Lookups)
			s.NodesAsked = 1
		}
		r.books.Stores[n.spec.Group].Add(&s)
		p.Stores.Add(&s)
		if r.books.Nodes != nil {
			r.books.Nodes[i].Stores = s
		}
		r.countCopies(n)
	}
	for i := range r.books.Traffic {
		p.Control += r.books.Traffic[i].Control()
	}
}

// countCopies adds a store's entries to their bands, and to their classes. An object counts as one copy when it is whole.
func (r *run) countCopies(n *node) {
	for _, ref := range n.Cache.All() {
		content := &r.Catalogue.Contents[ref.content]
		r.books.Bands[bandOf(r.ranks[ref.content])].Copies += 1.0 / periods / float64(content.Packets())
		r.books.Classes[content.Class].Entries++
	}
}

// periodAt gives a standing request from the warm-up to the first period.
func (r *run) periodAt(at ndncache.Time) *Period {
	share := float64(at-r.Warmup) / float64(r.Duration-r.Warmup)
	return &r.books.Timeline[max(0, min(int(share*periods), periods-1))]
}

// bookRequest puts a request that has ended in the books.
func (r *run) bookRequest(now ndncache.Time, req *request, how ending) {
	if !req.stream.terms.IsMeasured(req.At, r.Warmup) {
		return
	}
	r.sample(Mark{At: req.At, Node: req.Node, Satisfied: how == satisfied})

	consumer := &r.Nodes[req.Node]
	sums := append(make([]*Requests, 0, 4),
		&r.books.Requests[consumer.Group],
		&r.periodAt(req.At).Requests,
		&r.books.Classes[r.Catalogue.Contents[req.Content].Class].Requests,
	)
	if r.books.Nodes != nil {
		sums = append(sums, &r.books.Nodes[req.Node].Requests)
	}
	band := &r.books.Bands[bandOf(req.Rank)]
	waited := (now - req.At).Seconds()

	band.Made++
	if how == expired {
		failure := r.failureOf(now, req)
		for _, sum := range sums {
			sum.addExpired(waited, failure, r.Catalogue.Bytes(req.Content), &req.got)
		}
		return
	}
	band.Satisfied++
	r.books.Latencies.add(now - req.At)
	for _, sum := range sums {
		sum.addSatisfied(waited, &req.got)
	}
}
