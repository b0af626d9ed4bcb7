package engine

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

func (n *node) measure() Stores {
	s := Stores{Opened: n.Opened, Satisfied: n.Satisfied}
	if stats := n.Cache.Stats(); n.spec.Capacity > 0 {
		s.Lookups, s.Hits, s.StaleMisses = stats.Lookups, stats.Hits, stats.StaleMisses
		s.Inserts, s.Evictions, s.Erasures, s.Entries = stats.Inserts, stats.Evictions, stats.Erasures, int64(stats.Entries)
	}
	return s
}

// endWarmup clears the books of the links, and returns those of the nodes so far.
func (r *run) endWarmup() []Stores {
	clear(r.books.Traffic)
	warm := make([]Stores, len(r.nodes))
	for i := range r.nodes {
		warm[i] = r.nodes[i].measure()
	}
	return warm
}

// ranks gives each content's place in the ranking of its class as the run
// starts, and makes room for the bands.
func (r *run) ranks() []int32 {
	ranks := make([]int32, len(r.Catalogue.Contents))
	for _, d := range r.Demands {
		for rank, item := range d.Class.Ranking(r.seed) {
			for content, end := d.Class.Contents(item); content < end; content++ {
				ranks[content] = int32(rank)
			}
		}
		for _, request := range d.Log {
			ranks[request.Content] = request.Rank
		}
	}
	if len(ranks) > 0 {
		r.books.Bands = make([]Band, BandOf(slices.Max(ranks))+1)
	}
	return ranks
}

func (r *run) closePeriod(p *Period, warm []Stores, ranks []int32) {
	r.books.Stores = make([]Stores, r.Groups)
	for i := range r.nodes {
		n := &r.nodes[i]
		s := n.measure()
		if warm != nil {
			s.Add(&warm[i], -1)
		}
		if s.Lookups > 0 {
			s.HitRatios, s.Asked = float64(s.Hits)/float64(s.Lookups), 1
		}
		r.books.Stores[n.spec.Group].Add(&s, 1)
		p.Stores.Add(&s, 1)
		for _, content := range n.Cache.All() {
			r.books.Bands[BandOf(ranks[content])].Copies += 1.0 / periods
		}
	}
	for _, t := range r.books.Traffic {
		p.Control += t.Tags + t.Messages
	}
}

// enter puts a request that has ended in the books. Data is nil if it expired.
func (r *run) enter(now ndncache.Time, q *request, data *ndncache.Data) {
	if q.At < r.Warmup {
		return
	}
	period := min(int(float64(q.At-r.Warmup)/float64(r.Duration-r.Warmup)*periods), periods-1)
	r.mark(Mark{q.At, q.Node, data != nil})
	band := &r.books.Bands[BandOf(q.Rank)]
	if band.Made++; data != nil {
		band.Satisfied++
		r.books.Latencies.add(now - q.At)
	}
	waited := (now - q.At).Seconds()
	for _, sum := range [...]*Requests{&r.books.Requests[r.Nodes[q.Node].Group], &r.books.Timeline[period].Requests} {
		if sum.Made, sum.Waited = sum.Made+1, sum.Waited+waited; data == nil {
			sum.Expired++
			sum.Failures[q.failure(r.Nodes[q.Node].Present(now))]++
			continue
		}
		sum.Satisfied++
		sum.Hops += int64(data.Hops)
		if sum.Bytes += int64(data.Size); r.byCellular {
			sum.CellularBytes += int64(data.Size)
		}
		sum.Latency += waited
		if !data.Original {
			sum.FromStore++
		}
	}
}
