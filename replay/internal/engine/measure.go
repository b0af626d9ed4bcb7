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
		Traffic:  make([]Traffic, len(r.Links)),
		Timeline: make([]Period, periods),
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

		for _, content := range n.Cache.All() {
			r.books.Bands[bandOf(r.ranks[content])].Copies += 1.0 / periods
		}
	}
	for i := range r.books.Traffic {
		p.Control += r.books.Traffic[i].Control()
	}
}

func (r *run) periodAt(at ndncache.Time) *Period {
	share := float64(at-r.Warmup) / float64(r.Duration-r.Warmup)
	return &r.books.Timeline[min(int(share*periods), periods-1)]
}

// bookRequest puts a request that has ended in the books. Data is nil if it expired.
func (r *run) bookRequest(now ndncache.Time, req *request, data *ndncache.Data) {
	if req.At < r.Warmup {
		return
	}
	r.sample(Mark{At: req.At, Node: req.Node, Satisfied: data != nil})

	consumer := &r.Nodes[req.Node]
	ofGroup := &r.books.Requests[consumer.Group]
	ofPeriod := &r.periodAt(req.At).Requests
	band := &r.books.Bands[bandOf(req.Rank)]
	waited := (now - req.At).Seconds()

	band.Made++
	if data == nil {
		failure := req.fate.failure(consumer.Present(now))
		ofGroup.addExpired(waited, failure)
		ofPeriod.addExpired(waited, failure)
		return
	}
	band.Satisfied++
	r.books.Latencies.add(now - req.At)
	ofGroup.addSatisfied(waited, data, r.byCellular)
	ofPeriod.addSatisfied(waited, data, r.byCellular)
}
