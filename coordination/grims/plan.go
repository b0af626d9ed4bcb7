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

// mostChunks bounds the demand that the leader remembers.
const mostChunks = 1 << 16

// A supply lists, for one chunk, the reports of the nodes that have it and of those that relay it.
type supply struct{ holders, relays []int }

// survey brings the demand up to date, and returns the supply.
func (p *policy) survey(reports []census.Report) map[census.Chunk]supply {
	const negligible = 0.01
	demand, supplies := map[census.Chunk]float64{}, map[census.Chunk]supply{}
	for chunk, old := range p.demand {
		if old > negligible {
			demand[chunk] = p.settings.Memory * old
		}
	}
	for i, r := range reports {
		for _, item := range r.Items {
			if item.Requests > 0 && (len(demand) < mostChunks || demand[item.Chunk] > 0) {
				demand[item.Chunk] += float64(item.Requests)
			}
			s := supplies[item.Chunk]
			if item.State&census.Have != 0 {
				s.holders = append(s.holders, i)
			} else if item.State != 0 {
				s.relays = append(s.relays, i)
			}
			supplies[item.Chunk] = s
		}
	}
	p.demand = demand
	return supplies
}

// wanted returns the number of copies that each chunk should have.
func (p *policy) wanted(chunks []census.Chunk, reports []census.Report) []float64 {
	nodes, rates := float64(len(reports)), make([]float64, len(chunks))
	var room, neighbours float64
	for _, r := range reports {
		room, neighbours = room+float64(r.Slots), neighbours+r.Neighbours/nodes
	}
	for i, chunk := range chunks {
		rates[i] = p.demand[chunk]
	}
	// An Interest is taken to reach its sender's neighbours, and twice as many again beyond them.
	return waterfill.Copies(rates, min(1, (1+3*neighbours)/nodes), 0, nodes, room)
}

// Plan gives out the orders, for the chunks in most demand first.
func (p *policy) Plan(_ ndncache.Time, slot uint64, reports []census.Report, out ndncache.Sender) {
	supplies := p.survey(reports)
	chunks := slices.SortedFunc(maps.Keys(p.demand), func(a, b census.Chunk) int { return cmp.Or(cmp.Compare(p.demand[b], p.demand[a]), cmp.Compare(a, b)) })
	lists, settled, turn := make([][]census.Chunk, len(reports)), make([]int, len(reports)), 0
	for i, copies := range p.wanted(chunks, reports) {
		s := supplies[chunks[i]]
		needed := int(math.Round((copies - float64(len(s.holders))) * p.settings.Orders))
		for _, node := range s.holders {
			settled[node] = i + 1
		}
		order := func(node int) {
			most := min(float64(reports[node].Slots)*p.settings.Orders, census.MostItems)
			if needed > 0 && settled[node] != i+1 && float64(len(lists[node])) < most {
				lists[node], settled[node], needed = append(lists[node], chunks[i]), i+1, needed-1
			}
		}
		for _, node := range s.relays {
			order(node)
		}
		for tries := 0; tries < len(reports) && needed > 0; tries++ {
			turn = (turn + 1) % len(reports)
			order(turn)
		}
	}
	for i, r := range reports {
		slices.Sort(lists[i])
		p.deliver(orders{slot, r.Node, append([]census.Chunk{}, lists[i]...)}, r.Station, out)
	}
}
