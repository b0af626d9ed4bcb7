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

// A tally counts the nodes in each state for one chunk, and its new requests.
type tally struct {
	Shares
	requests float64
}

func (t *tally) add(item census.Item) {
	t.requests += float64(item.Requests)
	states := [3]*float64{&t.Df, &t.Bf, &t.Y}
	if item.State&census.Request != 0 {
		states = [3]*float64{&t.D, &t.B, &t.X}
	}
	switch {
	case item.State&census.Have != 0:
		*states[2]++
	case item.State&census.Spread != 0:
		*states[0]++
	case item.State != 0:
		*states[1]++
	}
}

// RequestRate is β by equation 23: the new requests of a slot, for each idle node and second.
func RequestRate(requests, idleNodes int, slot time.Duration) float64 {
	return float64(requests) / (float64(max(1, idleNodes)) * slot.Seconds())
}

// model turns reports into the inputs of the fluid model, in the order of the chunks.
func (p *policy) model(reports []census.Report) ([]census.Chunk, []Chunk) {
	tallies, nodes := map[census.Chunk]*tally{}, float64(len(reports))
	var neighbours, slots, lifetime float64
	for _, r := range reports {
		neighbours, slots, lifetime = neighbours+r.Neighbours/nodes, slots+float64(r.Slots)/nodes, lifetime+r.Lifetime/nodes
		for _, item := range r.Items {
			if tallies[item.Chunk] == nil {
				tallies[item.Chunk] = new(tally)
			}
			tallies[item.Chunk].add(item)
		}
	}
	ids, spread := slices.Sorted(maps.Keys(tallies)), p.spread(neighbours, nodes)
	chunks, betas := make([]Chunk, len(ids)), make([]float64, len(ids))
	for i, id := range ids {
		t := tallies[id]
		t.A = max(0, nodes-t.sum())
		betas[i] = min(RequestRate(int(t.requests), int(t.A), p.Settings.Slot), MaxRate)
		chunks[i] = Chunk{Start: t.tidy(), Beta: betas[i], Spread: spread, Psi: p.Psi, Slot: p.Settings.Slot}
	}
	che := estimators.NewChe(betas, slots)
	for i := range chunks {
		if p.Eviction == "che" {
			lifetime = che.Lifetime(betas[i])
		}
		chunks[i].Eviction = min(1/lifetime, MaxRate)
	}
	return ids, chunks
}

// spread is λ·|E|.
func (p *policy) spread(measured, nodes float64) float64 {
	switch {
	case p.node.Unicast:
		return 1
	case p.Neighbours == "measured":
		return min(measured, MaxRate)
	case p.inReach == 0:
		p.inReach = estimators.WaypointNeighbours(2, p.Side, p.Range)
	}
	return min((nodes-1)*p.inReach, MaxRate)
}

// Plan is the coordinator's side of Algorithm 1.
func (p *policy) Plan(now ndncache.Time, slot uint64, reports []census.Report, out ndncache.Sender) {
	ids, chunks := p.model(reports)
	outcomes, err := p.solve(chunks)
	if err != nil {
		return // model keeps its inputs in range; the nodes would fall back
	}
	roundUp := func(d time.Duration) time.Duration { return (d + tick - 1).Truncate(tick) }
	part := plan{slot: slot}
	if p.Unlisted == "cache" {
		part.unlisted = roundUp(p.Settings.Slot)
	}
	send := func(last census.Chunk) {
		part.last = last
		p.adopt(now, part)
		message := part.encode()
		out.Send(ndncache.AllStations, message)
		out.Send(ndncache.Everyone, message)
		part.first, part.listed = last+1, nil
	}
	for i, o := range outcomes {
		if len(part.listed) == census.MostItems {
			send(ids[i] - 1)
		}
		if until := roundUp(o.Threshold); until != part.unlisted {
			part.listed = append(part.listed, threshold{ids[i], until})
		}
	}
	send(math.MaxUint32)
}
