package admission

import "github.com/ndnroam/ndnroam/ndncache"

// Edge admits only at the node one hop before the consumer. Behind a forwarder
// that strips hop counts, the next node takes itself for that node.
//
// Source: Fayazbakhsh et al., "Less pain, most of the gain", SIGCOMM 2013.
func Edge() ndncache.Admitter { return edge{} }

type edge struct{}

func (edge) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	return arrival.Asked != nil && arrival.Asked.Hops == 1
}
