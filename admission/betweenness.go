package admission

import (
	"math"

	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Betweenness admits at the most central store that the Interest passed and,
// of equals, at the one nearest the consumer. A node's centrality is what its
// Betweenness sensor says, and 0 without one.
//
// The Interest carries the highest centrality seen, and the Data brings it
// back. Without the tag on the Data, a node admits if it was the highest so far.
//
// Source: Chai et al., "Cache 'less for more' in information-centric
// networks", IFIP Networking 2012.
func Betweenness(node ndncache.Node) ndncache.Admitter {
	c := &central{hasStore: node.Capacity > 0}
	if read := node.Sensors.Betweenness; read != nil {
		c.centrality = read()
	}
	return c
}

// central is the placement that betw, egobetw and abc share. They differ only
// in where the centrality comes from.
type central struct {
	hasStore   bool
	centrality float64
}

// bid is the tag's value: a centrality, then the hop at which it was seen.
// Numbers that are not negative sort as their bits do.
func (c *central) bid(hops uint8) uint64 {
	return uint64(math.Float32bits(float32(max(0, c.centrality))))<<8 | uint64(hops)
}

func (c *central) TagInterest(_ ndncache.Time, interest *ndncache.Interest) {
	highest, found := interest.Tags.Get(tags.Centrality)
	if ours := c.bid(interest.Hops); c.hasStore && (!found || ours>>8 > highest>>8) {
		interest.Tags.Set(tags.Centrality, ours)
	}
}

func (c *central) TagData(_ ndncache.Time, data *ndncache.Data, asked *ndncache.Interest, _ *ndncache.Entry) {
	if highest, found := asked.Tags.Get(tags.Centrality); found && data.Hops == 0 {
		data.Tags.Set(tags.Centrality, highest)
	}
}

func (c *central) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	if arrival.Asked == nil {
		return false
	}
	sent, found := arrival.Asked.Tags.Get(tags.Centrality)
	winner, echoed := arrival.Data.Tags.Get(tags.Centrality)
	return found && uint8(sent) == arrival.Asked.Hops && (!echoed || winner == sent)
}
