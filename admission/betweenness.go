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

// hopBits is the width of the hop count at the low end of a bid.
const hopBits = 8

// bid is the tag's value: a centrality, then the hop at which it was seen.
// Numbers that are not negative sort as their bits do.
func (c *central) bid(hops uint8) uint64 {
	centrality := math.Float32bits(float32(max(0, c.centrality)))
	return uint64(centrality)<<hopBits | uint64(hops)
}

func centralityOf(bid uint64) uint64 { return bid >> hopBits }

func hopOf(bid uint64) uint8 { return uint8(bid) }

func (c *central) TagInterest(_ ndncache.Time, interest *ndncache.Interest) {
	if !c.hasStore {
		return
	}
	ours := c.bid(interest.Hops)
	highest, found := interest.Tags.Get(tags.Centrality)
	if !found || centralityOf(ours) > centralityOf(highest) {
		interest.Tags.Set(tags.Centrality, ours)
	}
}

func (c *central) TagData(_ ndncache.Time, data *ndncache.Data, asked *ndncache.Interest, _ *ndncache.Entry) {
	highest, found := asked.Tags.Get(tags.Centrality)
	if found && data.Hops == 0 {
		data.Tags.Set(tags.Centrality, highest)
	}
}

func (c *central) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	if arrival.Asked == nil {
		return false
	}
	sent, found := arrival.Asked.Tags.Get(tags.Centrality)
	winner, echoed := arrival.Data.Tags.Get(tags.Centrality)

	highestSoFar := found && hopOf(sent) == arrival.Asked.Hops
	outbidUpstream := echoed && winner != sent
	return highestSoFar && !outbidUpstream
}
