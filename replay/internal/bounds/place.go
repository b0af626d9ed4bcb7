package bounds

import (
	"context"

	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// Place chooses what each store holds, so as to put a copy within reach of the most requests that reach no
// producer. Where sizes matter, room that this leaves goes to what the node itself asks for, which then needs no link.
func (s *Spread) Place(ctx context.Context, seed uint64, show func(share float64)) ([]engine.Gift, error) {
	const coverageShare = 0.85 // of the time
	c, err := s.withoutCellular.coverage(ctx, seed, progress.Part(show, 0, coverageShare))
	if err != nil {
		return nil, err
	}

	var gifts []engine.Gift
	isGiven := map[engine.Gift]bool{}
	for _, chosen := range c.greedy() {
		// An item may have several versions, and a live report is made anew for each request.
		for _, request := range chosen.covers {
			gift := c.giftFor(request, chosen.node)
			if !isGiven[gift] {
				isGiven[gift] = true
				gifts = append(gifts, gift)
			}
		}
	}
	return gifts, nil
}

func (c *coverage) giftFor(request, node int32) engine.Gift {
	if report, isLive := c.reports[request]; isLive {
		return report
	}
	content := c.requests[request].Content
	return engine.Gift{At: c.wholeAt(c.frontOf(content), content, node), Node: node, Content: content}
}

// costAt is the room that a content takes at a node, with all of its object.
func costAt(w *engine.World, node, content int32) int {
	if w.Nodes[node].InBytes {
		return int(w.Catalogue.Bytes(content))
	}
	return int(w.Catalogue.Contents[content].Packets())
}

// roomLeft returns the capacity that each node's own contents leave.
func roomLeft(w *engine.World) []int {
	left := make([]int, len(w.Nodes))
	for i := range left {
		left[i] = w.Nodes[i].Capacity
	}
	for i := range int32(len(w.Catalogue.Contents)) {
		content := &w.Catalogue.Contents[i]
		if content.Keeping == workload.Durable || content.Segment > 0 {
			continue
		}
		for _, producer := range content.Producers {
			left[producer] -= costAt(w, producer, i)
		}
	}
	return left
}
