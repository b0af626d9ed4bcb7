package grims

import (
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/coordination/internal/census"
	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

// orders tell one node which chunks to cache in one slot.
type orders struct {
	slot uint64
	node ndncache.NodeID
	// chunks are sorted. They are nil only before any orders have come: orders to cache nothing have an empty list.
	chunks []census.Chunk
}

func (o *orders) encode() []byte {
	w := control.NewWriter(nil, control.Orders)
	w = w.Uint(o.slot)
	w = w.Uint(uint64(o.node))

	w = w.Uint(uint64(len(o.chunks)))
	for _, chunk := range o.chunks {
		w = w.Uint32(uint32(chunk))
	}
	return w
}

func decodeOrders(message []byte) (orders, error) {
	var o orders
	r := control.NewReader(message, control.Orders)
	o.slot = r.Uint(math.MaxUint64)
	o.node = r.Node()

	o.chunks = make([]census.Chunk, r.Count(census.MostItems))
	for i := range o.chunks {
		o.chunks[i] = census.Chunk(r.Uint32())
	}

	r.Require(slices.IsSorted(o.chunks))
	r.Require(o.node < ndncache.AllStations)
	return o, r.End()
}
