package engine

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A Gift is a content, or the whole object that it begins, which comes to a node's store without crossing a link.
type Gift struct {
	At            ndncache.Time
	Node, Content int32
	// MadeAt is set for a live report.
	MadeAt ndncache.Time
}

func dataOf(c *workload.Content) ndncache.Data {
	return ndncache.Data{Name: c.Name, Size: int(c.Size), Freshness: c.Freshness, Segments: int(c.Segments)}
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

// Produce answers from the node's durable contents, and makes live reports.
func (n *node) Produce(now ndncache.Time, in *interest, data *ndncache.Data) (dataRef, bool) {
	content := &n.run.Catalogue.Contents[in.Baggage.content]
	if !content.Answers(n.index(), now) {
		return dataRef{}, false
	}
	*data = dataOf(content)
	return dataRef{content: in.Baggage.content, madeAt: now}, true
}

// publish sees to it that the contents which are not durable come into their producers' stores.
func (r *run) publish() {
	for i := range int32(len(r.Catalogue.Contents)) {
		switch content := &r.Catalogue.Contents[i]; {
		case content.Keeping == workload.Durable:
		case content.Released == 0:
			r.release(0, i)
		default:
			r.port.Schedule(content.Released, contentIsReleased, i, 0)
		}
	}
}

func (r *run) release(now ndncache.Time, number int32) {
	content := &r.Catalogue.Contents[number]
	for _, producer := range content.Producers {
		r.scratch.data = dataOf(content)
		r.nodes[producer].Cache.Publish(now, &r.scratch.data, dataRef{content: number}, content.Keeping == workload.Pinned)
	}
}

func (r *run) scheduleGifts() {
	for i, gift := range r.Gifts {
		r.port.Schedule(gift.At, giftArrives, int32(i), 0)
	}
}

// give offers each packet of a gift to the store, as if a neighbour had asked for it.
func (r *run) give(gift *Gift) {
	data := &r.scratch.data
	for segment := range r.Catalogue.Contents[gift.Content].Packets() {
		ref := dataRef{content: gift.Content + segment, madeAt: gift.MadeAt}
		content := &r.Catalogue.Contents[ref.content]
		*data = dataOf(content)
		ageReport(gift.At, content, ref, data)
		r.nodes[gift.Node].Cache.OnData(gift.At, data, &ndncache.Interest{Name: data.Name, Hops: 1}, ref)
	}
}
