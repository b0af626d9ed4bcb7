package studies

import (
	"fmt"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/coordination/cedo"
	"github.com/ndnroam/ndnroam/replay"
)

// These are as in the ready scenario.
const (
	cedoContents        = 50
	cedoSlotsPerNode    = 11
	cedoRequestLifetime = 30 * time.Second
)

// A band is the ranks of popularity from one up to another, counting from 0.
type band struct{ from, to int }

func bandOf(rank int) band { return band{from: rank, to: rank + 1} }

// A rankFigure is one number of the content of one rank.
type rankFigure func(replay.RankResult) float64

func rankRequests(r replay.RankResult) float64 { return float64(r.Requests) }
func rankMisses(r replay.RankResult) float64   { return float64(r.Requests - r.Satisfied) }
func rankCopies(r replay.RankResult) float64   { return r.Copies }

// average is the mean of a figure over the contents of the band.
func (b band) average(of rankFigure) figure {
	return func(r *replay.Result) float64 {
		average := 0.0
		for _, rank := range r.Ranks[b.from:b.to] {
			average += of(rank) / float64(b.to-b.from)
		}
		return average
	}
}

func (c *cedoLab) missesAreEven(t *trial) {
	const evenUpTo = 1.25
	c.claim(below("CEDO's misses are even: ratio between the popular and the unpopular half",
		"about 1", t.of(cedoSpec, unevenness), plain, evenUpTo))
	c.claim(above("LRU's misses are not even: the same ratio",
		"not 1", t.of(lceLRU, unevenness), plain, evenUpTo))
}

// unevenness is the larger over the smaller of the two halves' misses.
func unevenness(r *replay.Result) float64 {
	popularHalf := band{from: 0, to: cedoContents / 2}
	unpopularHalf := band{from: cedoContents / 2, to: cedoContents}
	popular := popularHalf.average(rankMisses)(r)
	unpopular := unpopularHalf.average(rankMisses)(r)
	return max(popular, unpopular) / max(1, min(popular, unpopular))
}

// copiesAgainstTheOptimum sets the copies that the policies made against the best by the paper's own model.
func (c *cedoLab) copiesAgainstTheOptimum(t *trial) {
	network := cedoNetworkOf(t.first())
	rates := meanByRank(t, cedoSpec, rankRequests)
	optimum, optimalShare, err := network.Allocate(rates)
	check(err)

	underLRU := satisfiedByModel(network, rates, meanByRank(t, lceLRU, rankCopies))
	underCEDO := satisfiedByModel(network, rates, meanByRank(t, cedoSpec, rankCopies))
	c.note("In the first random-direction trial at 100 m a pair meets %.2g times a second. "+
		"By the paper's own model, the optimal numbers of copies would then satisfy %.0f%%, "+
		"those that LRU made %.0f%% and those that CEDO made %.0f%%.",
		network.MeetingRate, 100*optimalShare, underLRU, underCEDO)

	c.tabulateRanks(t, optimum)
}

// meanByRank returns a figure of each content, as its mean over the seeds.
func meanByRank(t *trial, spec string, of rankFigure) []float64 {
	means := make([]float64, cedoContents)
	for rank := range means {
		means[rank] = t.of(spec, bandOf(rank).average(of)).mean()
	}
	return means
}

// satisfiedByModel is the percentage of requests that so many copies of each content would satisfy.
func satisfiedByModel(network cedo.Network, rates, copies []float64) float64 {
	allRates := floats.Sum(rates)
	total := 0.0
	for rank, rate := range rates {
		total += 100 * rate / allRates * network.Chance(copies[rank])
	}
	return total
}

func (c *cedoLab) tabulateRanks(t *trial, optimum []float64) {
	table := c.table("By rank, for each content: random direction, 100 m", 1,
		"ranks", "misses, lce+lru", "misses, cedo", "copies, lce+lru", "copies, cedo", "copies, optimum")
	bands := []band{
		{from: 0, to: 1},
		{from: 1, to: 3},
		{from: 3, to: 10},
		{from: 10, to: 20},
		{from: 20, to: 35},
		{from: 35, to: cedoContents},
	}
	for _, b := range bands {
		misses := b.average(rankMisses)
		copies := b.average(rankCopies)
		table.Add(
			fmt.Sprintf("%d to %d", b.from+1, b.to),
			t.of(lceLRU, misses).cell(1),
			t.of(cedoSpec, misses).cell(1),
			t.of(lceLRU, copies).cell(1),
			t.of(cedoSpec, copies).cell(1),
			fmt.Sprintf("%.1f", mean(optimum[b.from:b.to])),
		)
	}
}
