package studies

import (
	"math/cmplx"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/coordination/exchange"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A way is how relays choose which requests to accept.
type way int

const (
	alone way = iota
	bargaining
	always
	myopic
	literal
	ways
)

var wayNames = [ways]string{
	alone:      "no cooperation",
	bargaining: "bargaining",
	always:     "always",
	myopic:     "myopic",
	literal:    "bargaining, equation 9 as printed",
}

// A cellModel is some nodes around an access point at the origin, under the paper's channel model.
// It sends no message and shares no code with the engine, whose results must match it.
type cellModel struct {
	uplink ndncache.Uplink
	link   *exchange.Link
	// direct holds each node's mean gain to the access point, and between those from node to node.
	direct  []ndncache.Gain
	between [][]ndncache.Gain
	// accepts[i][j] is the bargained chance that j takes a request of i.
	accepts [][]float64
}

// newCellModel takes places in metres, as points of the complex plane.
func newCellModel(places []complex128) *cellModel {
	uplink := exchange.PaperUplink()
	c := &cellModel{uplink: uplink, link: must(exchange.NewLink(uplink))}
	for _, place := range places {
		c.direct = append(c.direct, exchange.MeanGain(cmplx.Abs(place)))
		c.between = append(c.between, make([]ndncache.Gain, len(places)))
		c.accepts = append(c.accepts, make([]float64, len(places)))
	}

	for i := range places {
		for j := range i {
			gain := exchange.MeanGain(cmplx.Abs(places[i] - places[j]))
			c.between[i][j] = gain
			c.between[j][i] = gain

			iAsks := c.link.Expect(c.direct[i], gain, c.direct[j])
			jAsks := c.link.Expect(c.direct[j], gain, c.direct[i])
			c.accepts[i][j], c.accepts[j][i] = exchange.Bargain(iAsks, jAsks, uplink.MinRate)
		}
	}
	return c
}

// A fare is how one node does, on average over the slots. The rate, and its gain from cooperation, are in Mbps.
type fare struct{ outage, rate, gain float64 }

// A bid is a supportable request, and what it would bring its relay.
type bid struct {
	source, relay int
	gain          float64
}

// A game is a cell in play.
type game struct {
	*cellModel
	random *rand.Rand
	// slotShare is one slot's share of them all.
	slotShare float64
	// Until the end, the fares of each cooperative way hold only the changes from going alone.
	fares [ways][]fare

	// The rest is of the present slot.
	gains   []ndncache.Gain // by node, to the access point
	bids    [][]bid         // by relay
	offers  []int           // by source: the number of relays that accepted
	taken   []bid           // by source: the one of those that it uses
	chances []float64       // by bid, of one relay
}

// play runs slots in which each way of accepting meets the same channels.
func (c *cellModel) play(slots int, random *rand.Rand) [ways][]fare {
	nodes := len(c.direct)
	g := game{
		cellModel: c,
		random:    random,
		slotShare: 1 / float64(slots),
		gains:     make([]ndncache.Gain, nodes),
		bids:      make([][]bid, nodes),
		offers:    make([]int, nodes),
		taken:     make([]bid, nodes),
	}
	for w := range ways {
		g.fares[w] = make([]fare, nodes)
	}

	for range slots {
		g.sendAlone()
		g.gatherBids()
		for w := bargaining; w < ways; w++ {
			g.matchRelays(w)
			g.creditExchanges(w)
		}
	}

	for w := bargaining; w < ways; w++ {
		for node, unaided := range g.fares[alone] {
			aided := &g.fares[w][node]
			aided.outage += unaided.outage
			aided.rate = unaided.rate + aided.gain
		}
	}
	return g.fares
}

// fade draws a channel's gain in one slot, under Rayleigh fading.
func (g *game) fade(meanGain ndncache.Gain) ndncache.Gain {
	return meanGain * ndncache.Gain(g.random.ExpFloat64())
}

// sendAlone draws each node's channel to the access point, and counts what it gets from that.
func (g *game) sendAlone() {
	for node, meanGain := range g.direct {
		gain := g.fade(meanGain)
		g.gains[node] = gain
		if g.link.InOutage(gain) {
			g.fares[alone][node].outage += g.slotShare
		} else {
			g.fares[alone][node].rate += g.slotShare * float64(g.uplink.Rate(g.uplink.Bandwidth, gain))
		}
	}
}

// gatherBids lists each relay's supportable requests. Nodes in outage ask, and the others may relay.
func (g *game) gatherBids() {
	for relay, relayGain := range g.gains {
		g.bids[relay] = g.bids[relay][:0]
		if g.link.InOutage(relayGain) {
			continue
		}
		for source, sourceGain := range g.gains {
			if !g.link.InOutage(sourceGain) {
				continue
			}
			toRelay := g.fade(g.between[source][relay])
			terms, supportable := g.link.Exchange(toRelay, relayGain)
			if supportable {
				request := bid{source: source, relay: relay, gain: float64(terms.RelayGain)}
				g.bids[relay] = append(g.bids[relay], request)
			}
		}
	}
}

// matchRelays lets each relay accept at most one bid, and each source use one of the relays that accepted.
func (g *game) matchRelays(w way) {
	clear(g.offers)
	for _, bids := range g.bids {
		g.chances = g.chances[:0]
		for _, b := range bids {
			g.chances = append(g.chances, g.chanceOfAccepting(w, b))
		}
		picked := exchange.Pick(g.chances, w == literal, g.random)
		if picked < 0 {
			continue
		}

		// The n-th offer replaces the one held with a chance of 1/n, so that each is as likely.
		accepted := bids[picked]
		g.offers[accepted.source]++
		replaces := g.random.IntN(g.offers[accepted.source]) == 0
		if replaces {
			g.taken[accepted.source] = accepted
		}
	}
}

func (c *cellModel) chanceOfAccepting(w way, b bid) float64 {
	switch w {
	case always:
		return 1
	case myopic:
		if b.gain > 0 {
			return 1
		}
		return 0
	}
	return c.accepts[b.source][b.relay]
}

func (g *game) creditExchanges(w way) {
	fares := g.fares[w]
	for source, b := range g.taken {
		if g.offers[source] > 0 {
			fares[source].outage -= g.slotShare
			fares[source].gain += g.slotShare * float64(g.uplink.MinRate)
			fares[b.relay].gain += g.slotShare * b.gain
		}
	}
}
