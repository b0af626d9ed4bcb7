package admission

import (
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// LCD leaves a copy down: it admits only at the first store after the node
// that answered, so content moves a step towards its consumers with each hit.
//
// That store tags the Data as copied. Without the tag every store takes itself
// for the first.
//
// Source: Laoutaris, Che and Stavrakakis, "The LCD interconnection of LRU
// caches and its analysis", Performance Evaluation 63(7), 2006.
func LCD(node ndncache.Node) ndncache.Admitter { return lcd{hasStore: node.Capacity > 0} }

type lcd struct{ hasStore bool }

func (lcd) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	_, copied := arrival.Data.Tags.Get(tags.Copied)
	return !copied
}

func (lcd) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (l lcd) TagData(_ ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, _ *ndncache.Entry) {
	if l.hasStore && data.Hops > 0 {
		data.Tags.Set(tags.Copied, 1)
	}
}
