package ocp

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/coordination/internal/census"
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Plan is the coordinator's side of Algorithm 1.
func (p *policy) Plan(now ndncache.Time, slot uint64, reports []census.Report, out ndncache.Sender) {
	ids, chunks := p.model(reports)
	outcomes, err := p.solve(chunks)
	if err != nil {
		return // model keeps its inputs in range; the nodes would fall back
	}

	if p.OnPlan != nil {
		p.OnPlan(chunks, outcomes)
	}

	// The plan goes out in parts that each fit a packet, and together cover every chunk.
	part := plan{slot: slot}
	if p.Unlisted == "cache" {
		part.unlisted = roundUpToTick(p.Settings.Slot)
	}
	for i, id := range ids {
		if len(part.listed) == census.MostItems {
			part.last = id - 1
			p.broadcast(now, part, out)
			part.first = id
			part.listed = nil
		}
		if until := roundUpToTick(outcomes[i].Threshold); until != part.unlisted {
			part.listed = append(part.listed, threshold{chunk: id, until: until})
		}
	}
	part.last = math.MaxUint32
	p.broadcast(now, part, out)
}

// broadcast gives a part of the plan to this node, the other stations and the nodes in reach.
func (p *policy) broadcast(now ndncache.Time, part plan, out ndncache.Sender) {
	p.adopt(now, part)
	message := part.encode()
	out.Send(ndncache.AllStations, message)
	out.Send(ndncache.Everyone, message)
}

// model turns reports into the inputs of the fluid model, in the order of the chunks.
func (p *policy) model(reports []census.Report) ([]census.Chunk, []Chunk) {
	nodes := float64(len(reports))
	mean := meanOf(reports)
	spread := p.spread(mean.neighbours, nodes)
	tallies := tallyChunks(reports)
	ids := slices.Sorted(maps.Keys(tallies))

	chunks := make([]Chunk, len(ids))
	betas := make([]float64, len(ids))
	for i, id := range ids {
		t := tallies[id]
		t.A = max(0, nodes-t.sum()) // those that said nothing of it
		betas[i] = min(RequestRate(int(t.requests), int(t.A), p.Settings.Slot), MaxRate)
		chunks[i] = Chunk{Start: t.normalised(), Beta: betas[i], Spread: spread, Psi: p.Psi, Slot: p.Settings.Slot}
	}

	che := estimators.NewChe(betas, mean.slots)
	for i := range chunks {
		lifetime := mean.lifetime
		if p.Eviction == "che" {
			lifetime = che.Lifetime(betas[i])
		}
		chunks[i].Eviction = min(1/lifetime, MaxRate)
	}
	return ids, chunks
}

// A meanNode has the means of the figures that the nodes report.
type meanNode struct{ neighbours, slots, lifetime float64 }

func meanOf(reports []census.Report) meanNode {
	var mean meanNode
	nodes := float64(len(reports))
	for _, report := range reports {
		mean.neighbours += report.Neighbours / nodes
		mean.slots += float64(report.Slots) / nodes
		mean.lifetime += report.Lifetime / nodes
	}
	return mean
}

// A tally counts the nodes in each state for one chunk, and its new requests.
type tally struct {
	Shares
	requests float64
}

func tallyChunks(reports []census.Report) map[census.Chunk]*tally {
	tallies := map[census.Chunk]*tally{}
	for _, report := range reports {
		for _, item := range report.Items {
			if tallies[item.Chunk] == nil {
				tallies[item.Chunk] = new(tally)
			}
			tallies[item.Chunk].count(item)
		}
	}
	return tallies
}

func (t *tally) count(item census.Item) {
	t.requests += float64(item.Requests)

	sending, waiting, having := &t.Df, &t.Bf, &t.Y
	isConsumer := item.State&census.Request != 0
	if isConsumer {
		sending, waiting, having = &t.D, &t.B, &t.X
	}
	switch {
	case item.State&census.Have != 0:
		*having++
	case item.State&census.Spread != 0:
		*sending++
	case item.State != census.Idle:
		*waiting++
	}
}

// RequestRate is β by equation 23: the new requests of a slot, for each idle node and second.
func RequestRate(requests, idleNodes int, slot time.Duration) float64 {
	return float64(requests) / (float64(max(1, idleNodes)) * slot.Seconds())
}

// spread is λ·|E|.
func (p *policy) spread(measured, nodes float64) float64 {
	if p.node.Unicast {
		return 1
	}
	if p.Neighbours == "measured" {
		return min(measured, MaxRate)
	}

	if p.inReach == 0 { // worked out at first use
		p.inReach = estimators.WaypointNeighbours(2, p.Side, p.Range)
	}
	return min((nodes-1)*p.inReach, MaxRate)
}
