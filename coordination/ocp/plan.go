package ocp

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/coordination/internal/census"
	"github.com/ndnroam/ndnroam/internal/control"
)

// A plan gives the thresholds of the chunks from first to last, or of those among them that differ from unlisted.
type plan struct {
	slot        uint64
	first, last census.Chunk
	unlisted    time.Duration
	listed      []threshold // by chunk
}

type threshold struct {
	chunk census.Chunk
	until time.Duration
}

func (p *plan) covers(slot uint64, chunk census.Chunk) bool {
	return p.slot == slot && p.first <= chunk && chunk <= p.last
}

func (p *plan) thresholdOf(chunk census.Chunk) time.Duration {
	i, found := slices.BinarySearchFunc(p.listed, chunk, func(t threshold, c census.Chunk) int {
		return cmp.Compare(t.chunk, c)
	})
	if !found {
		return p.unlisted
	}
	return p.listed[i].until
}

// tick is the unit of thresholds in a message.
const tick = 10 * time.Millisecond

func roundUpToTick(d time.Duration) time.Duration { return (d + tick - 1).Truncate(tick) }

func (p *plan) encode() []byte {
	w := control.NewWriter(nil, control.Thresholds)
	w = w.Uint(p.slot)
	w = w.Uint32(uint32(p.first))
	w = w.Uint32(uint32(p.last))
	w = w.Uint(uint64(p.unlisted / tick))

	w = w.Uint(uint64(len(p.listed)))
	for _, t := range p.listed {
		w = w.Uint32(uint32(t.chunk))
		w = w.Uint(uint64(t.until / tick))
	}
	return w
}

func decodePlan(message []byte) (plan, error) {
	var p plan
	r := control.NewReader(message, control.Thresholds)
	p.slot = r.Uint(math.MaxUint64)
	p.first = census.Chunk(r.Uint32())
	p.last = census.Chunk(r.Uint32())
	p.unlisted = readTicks(&r)

	p.listed = make([]threshold, r.Count(census.MostItems))
	for i := range p.listed {
		p.listed[i].chunk = census.Chunk(r.Uint32())
		p.listed[i].until = readTicks(&r)
		inOrder := i == 0 || p.listed[i-1].chunk < p.listed[i].chunk
		r.Require(inOrder)
	}
	return p, r.End()
}

func readTicks(r *control.Reader) time.Duration {
	const mostTicks = uint64(longestSlot / tick)
	return tick * time.Duration(r.Uint(mostTicks))
}
