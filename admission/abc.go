package admission

import (
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// ABC places copies as [Betweenness] does, and needs no map: a node's
// centrality is the number of distinct pairs of consumer and producer that it
// has forwarded for, up to 4,096.
//
// This is our reading of an outline. A producer is known by the name without
// its last component, and a consumer by a tag; without the tag, the neighbour
// that sent the Interest stands for the consumer.
//
// Source: Pfender, Valera and Seah, "Easy as ABC", ICN 2019.
func ABC(node ndncache.Node) ndncache.Admitter {
	const mostPairs = 4096
	return &abc{
		central: central{hasStore: node.Capacity > 0},
		id:      node.ID,
		flows:   ndncache.NewTable[flow, struct{}](mostPairs),
	}
}

// A flow is one pair of consumer and producer.
type flow struct{ consumer, producer uint64 }

type abc struct {
	central
	id    ndncache.NodeID
	flows *ndncache.Table[flow, struct{}]
}

func (a *abc) TagInterest(now ndncache.Time, interest *ndncache.Interest) {
	if interest.Hops == 0 {
		interest.Tags.Set(tags.Consumer, uint64(a.id))
	} else {
		consumer, tagged := interest.Tags.Get(tags.Consumer)
		if !tagged {
			consumer = uint64(interest.From)
			interest.Tags.Set(tags.Consumer, consumer)
		}
		producer := interest.Name.Parent().Fingerprint()
		a.flows.Put(flow{consumer: consumer, producer: producer})
		a.centrality = float64(a.flows.Len())
	}
	a.central.TagInterest(now, interest)
}
