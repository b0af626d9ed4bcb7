package engine

import (
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A dataRef stands for a Data packet in stores and on links. No payload is ever made.
type dataRef struct {
	content int32
	// madeAt matters only for a live report.
	madeAt ndncache.Time
}

// An arrival is what the books need to know of the packet that a forwarder is handling.
type arrival struct {
	isByCellular, isOverheard bool
	// For Data, these say whom it turned out to answer: the node's own policy, and any request.
	wasPrefetched, wasRequested bool
}

// receiveData hands the forwarder a copy, which it may change.
func (n *node) receiveData(now ndncache.Time, from forward.Face, p *packet) {
	r := n.run
	data := &r.scratch.data
	*data = p.data
	ageReport(now, &r.Catalogue.Contents[p.ref.content], p.ref, data)

	outcome, wasAwaited := n.OnData(now, from, data, p.ref)
	if n.prefetched != nil {
		cameTooLate := p.isForPolicy && !wasAwaited && !r.arrival.isOverheard
		r.arrival.wasPrefetched = r.arrival.wasPrefetched || cameTooLate
		n.bookPrefetch(now, p, outcome)
	}
	if r.Trace != nil {
		n.note("data", p.data.Name, int32(from.Peer), outcome.String())
	}
}

// ageReport leaves a live report only what remains of its freshness, as CCNx's ExpiryTime
// does. NDN's FreshnessPeriod would start anew in each store, and a report could live for ever.
func ageReport(now ndncache.Time, content *workload.Content, ref dataRef, data *ndncache.Data) {
	if content.Site != nil {
		data.Freshness = max(0, content.Freshness-now.Sub(ref.madeAt))
	}
}
