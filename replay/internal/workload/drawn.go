package workload

import (
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Law says how each consumer's requests are drawn.
type Law struct {
	// PerSecond is the rate of arrivals, which are Poisson unless Periodic.
	PerSecond float64
	Periodic  bool
	// Zipf and Shift shape the popularity of ranks.
	Zipf, Shift float64
	// Personal is the share of requests that follow the consumer's own ranking.
	Personal float64
	// Drift is the time after which a tenth of the items move from the bottom of the ranking to the top.
	Drift time.Duration
	// Favourites, if not 0, is the number of items that each consumer keeps to.
	Favourites int
	// OthersOnly keeps each consumer from asking for what it produces.
	OthersOnly bool
}

// A drawnPattern has each consumer ask for the items of a class by a Law.
type drawnPattern struct {
	Law
	consumers  []int32
	class      *Class
	popularity *popularity
}

func drawnBy(law Law, plan *Plan) *drawnPattern {
	return &drawnPattern{
		Law:        law,
		consumers:  plan.Consumers,
		class:      plan.Class,
		popularity: zipfMandelbrot(plan.Class.Count, law.Zipf, law.Shift),
	}
}

func (p *drawnPattern) Rate() float64 { return p.PerSecond }

func (p *drawnPattern) RankContents(seed uint64, ranks []int32) {
	for rank, item := range p.class.ranking(seed) {
		first, end := p.class.contentsOf(item)
		for content := first; content < end; content++ {
			ranks[content] = int32(rank)
		}
	}
}

func (p *drawnPattern) Sources(run Run) []Source {
	ranking := p.class.ranking(run.Seed)
	sources := make([]Source, len(p.consumers))
	for i, node := range p.consumers {
		sources[i] = p.newConsumer(run, node, ranking)
	}
	return sources
}

// A consumer is one node's stream of drawn requests.
type consumer struct {
	*drawnPattern
	node    int32
	ranking []int32
	// taste is how far the consumer's own ranking is turned from the common one.
	taste int64
	rand  *rand.Rand
	// seconds is the time of its latest request.
	seconds float64
	// favourites are the ranks that the consumer keeps to, and amongFavourites draws one of them.
	favourites      []int32
	amongFavourites *popularity
}

func (p *drawnPattern) newConsumer(run Run, node int32, ranking []int32) *consumer {
	c := &consumer{
		drawnPattern: p,
		node:         node,
		ranking:      ranking,
		rand:         Stream(run.Seed, "requests/"+strconv.Itoa(run.Demand), int(node)),
	}
	c.taste = c.rand.Int64N(int64(len(ranking)))
	if p.Periodic {
		c.seconds = -c.rand.Float64() / p.PerSecond // its own phase
	}
	if p.Favourites > 0 {
		c.pickFavourites()
	}
	return c
}

// pickFavourites draws distinct ranks evenly, passing over the consumer's own
// contents. Popularity applies among them, so over all consumers it keeps about its shape.
func (c *consumer) pickFavourites() {
	draw := newLottery(min(c.Favourites, len(c.ranking)))
	for rank, item := range c.ranking {
		t := ticket{rank: int32(rank), lot: c.rand.Float64()}
		if !draw.mayWin(t) {
			continue
		}
		if c.produces(item) {
			t.lot = math.Inf(1)
		}
		draw.enter(t)
	}
	c.favourites = draw.winners()

	weights := make([]float64, len(c.favourites))
	for i, rank := range c.favourites {
		weights[i] = c.popularity.chances[rank]
	}
	c.amongFavourites = weighted(weights)
}

func (c *consumer) produces(item int32) bool { return c.class.isProducer(c.node, item) }

func (c *consumer) Next(notBefore ndncache.Time) Request {
	if c.Periodic {
		periods := max(1, math.Ceil((notBefore.Seconds()-c.seconds)*c.PerSecond))
		c.seconds += periods / c.PerSecond
	} else {
		c.seconds = max(c.seconds, notBefore.Seconds()) + c.rand.ExpFloat64()/c.PerSecond
	}
	const endOfTheClock = 9e9
	if c.seconds > endOfTheClock {
		return Request{At: ndncache.Never}
	}
	at := ndncache.Time(c.seconds * 1e9)
	item, rank := c.choose(at)
	return Request{At: at, Node: c.node, Content: c.class.latestOf(item, at), Rank: rank}
}

// choose draws what is asked for at a time.
func (c *consumer) choose(at ndncache.Time) (item, rank int32) {
	rank = c.drawRank()
	item = c.itemAt(at, rank)
	for draws := 1; c.OthersOnly && c.produces(item); draws++ {
		// If nearly all the popularity is on its own items, the next in rank stands in.
		const mostDraws = 100
		if draws < mostDraws {
			rank = c.drawRank()
		} else {
			rank = (rank + 1) % int32(len(c.ranking))
		}
		item = c.itemAt(at, rank)
	}
	return item, rank
}

func (c *consumer) drawRank() int32 {
	random := c.rand.Uint64()
	if c.amongFavourites == nil {
		return c.popularity.draw(random)
	}
	return c.favourites[c.amongFavourites.draw(random)]
}

// itemAt returns the item that has a rank at a time. Taste and drift each turn the ranking round.
func (c *consumer) itemAt(at ndncache.Time, rank int32) int32 {
	count := int64(len(c.ranking))
	place := int64(rank)
	if c.Personal > 0 && c.rand.Float64() < c.Personal {
		place += c.taste
	}
	if c.Drift > 0 {
		drifts := int64(at) / int64(c.Drift) % count
		moved := drifts * max(1, count/10) % count
		place += count - moved
	}
	if place >= count {
		place %= count
	}
	return c.ranking[place]
}

// checkOthersOnly refuses a consumer that would have nothing to ask for.
func (plan *Plan) checkOthersOnly() error {
	if !plan.Law.OthersOnly {
		return nil
	}
	if plan.Log != nil {
		return settings.Errorf("others_only", "a log says what is asked for; remove one of the two")
	}
	if asksForCells(plan) || asksOnce(plan) {
		return settings.Errorf("others_only", "it is for requests that are drawn, and these are not; remove it")
	}
	for _, consumer := range plan.Consumers {
		if plan.Class.producesAll(consumer) {
			return settings.Errorf("others_only", "a consumer produces all of these contents; add other producers")
		}
	}
	return nil
}
