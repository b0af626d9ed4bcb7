package grims

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/coordination/internal/census"
	"github.com/ndnroam/ndnroam/coordination/internal/waterfill"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Plan gives out the orders, for the chunks in most demand first.
func (p *policy) Plan(_ ndncache.Time, slot uint64, reports []census.Report, out ndncache.Sender) {
	p.updateDemand(reports)
	supplies := surveySupply(reports)
	chunks := p.chunksByDemand()
	wanted := p.wantedCopies(chunks, reports)

	book := newOrderBook(reports, p.settings.Orders)
	for i, chunk := range chunks {
		book.fillShortfall(chunk, wanted[i], supplies[chunk])
	}

	for node, report := range reports {
		o := orders{slot: slot, node: report.Node, chunks: book.listOf(node)}
		p.deliver(o, report.Station, out)
	}
}

// updateDemand lets the old demand fade, and adds the requests reported.
func (p *policy) updateDemand(reports []census.Report) {
	const (
		negligible = 0.01
		mostChunks = 1 << 16 // bounds the demand that the leader remembers
	)
	demand := map[census.Chunk]float64{}
	for chunk, old := range p.demand {
		if old > negligible {
			demand[chunk] = p.settings.Memory * old
		}
	}

	for _, report := range reports {
		for _, item := range report.Items {
			if item.Requests == 0 {
				continue
			}
			fits := len(demand) < mostChunks || demand[item.Chunk] > 0
			if fits {
				demand[item.Chunk] += float64(item.Requests)
			}
		}
	}
	p.demand = demand
}

// A supply lists, for one chunk, the nodes that have it and those that relay it, by the indexes of their reports.
type supply struct{ holders, relays []int }

func surveySupply(reports []census.Report) map[census.Chunk]supply {
	supplies := map[census.Chunk]supply{}
	for node, report := range reports {
		for _, item := range report.Items {
			s := supplies[item.Chunk]
			switch {
			case item.State&census.Have != 0:
				s.holders = append(s.holders, node)
			case item.State != census.Idle:
				s.relays = append(s.relays, node)
			}
			supplies[item.Chunk] = s
		}
	}
	return supplies
}

// chunksByDemand has the highest first.
func (p *policy) chunksByDemand() []census.Chunk {
	return slices.SortedFunc(maps.Keys(p.demand), func(a, b census.Chunk) int {
		return cmp.Or(cmp.Compare(p.demand[b], p.demand[a]), cmp.Compare(a, b))
	})
}

// wantedCopies returns the number of copies that each chunk should have.
func (p *policy) wantedCopies(chunks []census.Chunk, reports []census.Report) []float64 {
	nodes := float64(len(reports))
	var room, meanNeighbours float64
	for _, report := range reports {
		room += float64(report.Slots)
		meanNeighbours += report.Neighbours / nodes
	}

	rates := make([]float64, len(chunks))
	for i, chunk := range chunks {
		rates[i] = p.demand[chunk]
	}

	// An Interest is taken to reach its sender's neighbours, and twice as many again beyond them.
	nodesReached := 1 + 3*meanNeighbours
	reach := min(1, nodesReached/nodes)
	return waterfill.Copies(rates, reach, 0, nodes, room)
}

// An orderBook gathers one slot's orders, chunk by chunk. It knows each node by the index of its report.
type orderBook struct {
	reports       []census.Report
	ordersPerCopy float64
	lists         [][]census.Chunk // by node
	turn          int              // the last node tried in turn

	// Each chunk has a round, counted from 1.
	round     int
	settledIn []int // by node: the last round whose chunk it held or was told to cache
	needed    int   // orders still to give in this round
}

func newOrderBook(reports []census.Report, ordersPerCopy float64) orderBook {
	return orderBook{
		reports:       reports,
		ordersPerCopy: ordersPerCopy,
		lists:         make([][]census.Chunk, len(reports)),
		settledIn:     make([]int, len(reports)),
	}
}

// fillShortfall orders a chunk from the nodes that relay it now, and then from the others in turn.
func (b *orderBook) fillShortfall(chunk census.Chunk, wanted float64, s supply) {
	shortfall := wanted - float64(len(s.holders))
	b.needed = int(math.Round(shortfall * b.ordersPerCopy))
	b.round++
	for _, node := range s.holders {
		b.settledIn[node] = b.round
	}

	for _, node := range s.relays {
		b.order(node, chunk)
	}
	nodes := len(b.reports)
	for tries := 0; tries < nodes && b.needed > 0; tries++ {
		b.turn = (b.turn + 1) % nodes
		b.order(b.turn, chunk)
	}
}

// order adds a chunk to a node's list, if that is of use and the list is not full.
func (b *orderBook) order(node int, chunk census.Chunk) {
	if b.needed <= 0 || b.settledIn[node] == b.round {
		return
	}
	longest := min(float64(b.reports[node].Slots)*b.ordersPerCopy, census.MostItems)
	if float64(len(b.lists[node])) < longest {
		b.lists[node] = append(b.lists[node], chunk)
		b.settledIn[node] = b.round
		b.needed--
	}
}

// listOf returns a node's chunks as [orders] hold them: sorted, and never nil.
func (b *orderBook) listOf(node int) []census.Chunk {
	list := append([]census.Chunk{}, b.lists[node]...)
	slices.Sort(list)
	return list
}
