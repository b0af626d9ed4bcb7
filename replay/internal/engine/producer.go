package engine

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A Gift is a content that comes to a node's store without crossing a link.
type Gift struct {
	At            ndncache.Time
	Node, Content int32
}

func dataOf(c *workload.Content) ndncache.Data {
	return ndncache.Data{Name: c.Name, Size: int(c.Size), Freshness: c.Freshness}
}

// durableProducers tells, by node, whether it has any content outside its store.
func (r *run) durableProducers() []bool {
	isProducer := make([]bool, len(r.Nodes))
	marked := map[*int32]bool{} // by set of producers, which contents share
	for i := range r.Catalogue.Contents {
		content := &r.Catalogue.Contents[i]
		if content.Keeping != workload.Durable || marked[&content.Producers[0]] {
			continue
		}
		marked[&content.Producers[0]] = true
		for _, producer := range content.Producers {
			isProducer[producer] = true
		}
	}
	return isProducer
}

// Produce answers from the node's durable contents.
func (n *node) Produce(_ ndncache.Time, in *interest, data *ndncache.Data) (int32, bool) {
	content := &n.run.Catalogue.Contents[in.Baggage.content]
	if content.Keeping != workload.Durable || !slices.Contains(content.Producers, n.index()) {
		return 0, false
	}
	*data = dataOf(content)
	return in.Baggage.content, true
}

// publish puts the contents that are not durable in their producers' stores.
func (r *run) publish() {
	for i := range r.Catalogue.Contents {
		content := &r.Catalogue.Contents[i]
		if content.Keeping == workload.Durable {
			continue
		}
		for _, producer := range content.Producers {
			r.scratch.data = dataOf(content)
			r.nodes[producer].Cache.Publish(0, &r.scratch.data, int32(i), content.Keeping == workload.Pinned)
		}
	}
}

func (r *run) scheduleGifts() {
	for _, gift := range r.Gifts {
		r.port.Schedule(gift.At, giftArrives, gift.Node, gift.Content)
	}
}

// receiveGift offers a content to the store as if a neighbour had asked for it.
func (n *node) receiveGift(now ndncache.Time, content int32) {
	data := &n.run.scratch.data
	*data = dataOf(&n.run.Catalogue.Contents[content])
	n.Cache.OnData(now, data, &ndncache.Interest{Name: data.Name, Hops: 1}, content)
}
