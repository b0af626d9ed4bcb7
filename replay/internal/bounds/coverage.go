package bounds

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// mostPairs bounds the pairs of a request and a store in its reach.
const mostPairs = 300_000_000

var errTooLarge = errors.New("there are too many requests and stores in reach of them for the oracle; " +
	"shorten the replay with --duration")

// A coverage works out which requests each possible copy would satisfy.
type coverage struct {
	*Spread
	*problem
	requests []measuredRequest
	search   *searcher
	finder   *reportFinder
	// reports holds, by request, the live report that could be at its consumer in time.
	reports map[int32]engine.Gift
	// optionOf and spareOf number the options and the spares by their placements.
	optionOf, spareOf map[placement]int32
	// inReach holds how long a holder has been in reach of a request that one look would be too short for.
	inReach map[requestAndHolder]time.Duration
	pairs   int
}

type requestAndHolder struct{ request, holder int32 }

func (s *Spread) coverage(ctx context.Context, seed uint64, show func(share float64)) (*coverage, error) {
	const (
		looksShare        = 0.3 // of the time
		looksBetweenShows = 64
	)
	requests, looks, err := s.looks(ctx, seed, progress.Part(show, 0, looksShare))
	if err != nil {
		return nil, err
	}
	show = progress.Part(show, looksShare, 1)

	c := &coverage{
		Spread:   s,
		problem:  &problem{covered: make([]bool, len(requests)), room: roomLeft(s.world)},
		requests: requests,
		search:   newSearcher(s.world, seed),
		finder:   newReportFinder(s),
		reports:  map[int32]engine.Gift{},
		optionOf: map[placement]int32{},
		spareOf:  map[placement]int32{},
		inReach:  map[requestAndHolder]time.Duration{},
	}
	for done, look := range looks {
		if done%looksBetweenShows == 0 {
			show(float64(done) / float64(len(looks)))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.follow(look)
		if c.pairs > mostPairs {
			return nil, errTooLarge
		}
	}
	return c, nil
}

func (c *coverage) follow(l look) {
	request := &c.requests[l.request]
	isLast := l.at.Add(request.interval) >= request.deadline
	if c.isLive(request.Request) {
		if isLast {
			c.followReport(l)
		}
		return
	}

	if !c.covered[l.request] {
		c.lookAround(l)
	}
	mayGetSpare := isLast && c.sizeMatters(request.Request)
	if mayGetSpare && c.wholeAt(c.frontOf(request.Content), request.Content, request.Node) <= l.at {
		c.addSpare(l.request)
	}
}

// sizeMatters reports whether a request is for an object, or from a store of bytes. Large contents
// may then be on the air, and a copy that is in reach is no longer as good as one that is here.
func (c *coverage) sizeMatters(request workload.Request) bool {
	return c.world.Nodes[request.Node].InBytes || c.world.Catalogue.Contents[request.Content].Segments > 0
}

// followReport places a live report only at its consumer, since a copy elsewhere would soon be stale.
func (c *coverage) followReport(l look) {
	request := c.requests[l.request].Request
	if report, found := c.finder.find(request, l.at, l.at); found {
		c.reports[l.request] = report
		c.cover(l.request, request.Node)
	}
}

func (c *coverage) lookAround(l look) {
	request := &c.requests[l.request]
	content := &c.world.Catalogue.Contents[request.Content]
	perHop := c.receivingTime(request.Content, request.Node)
	reached := c.search.from(request.Node, l.at)

	servesIt := func(producer int32) bool {
		return c.search.hasReached(producer) && c.hasHadTime(l, c.search.visitTo(producer), perHop)
	}
	if l.at >= content.Released && slices.ContainsFunc(content.Producers, servesIt) {
		c.covered[l.request] = true
		return
	}
	f := c.frontOf(request.Content)
	for _, v := range reached {
		couldHaveIt := c.room[v.node] > 0 && c.wholeAt(f, request.Content, v.node) <= l.at
		if couldHaveIt && c.hasHadTime(l, v, perHop) {
			c.cover(l.request, v.node)
		}
	}
}

// hasHadTime reports whether a holder has been in reach for long enough to send all of a request's bytes.
// Hops by radio share the air, so their times add up.
func (c *coverage) hasHadTime(l look, holder visit, perHop time.Duration) bool {
	request := &c.requests[l.request]
	needed := perHop * time.Duration(holder.radioHops)
	lasts := min(request.interval, request.deadline.Sub(l.at))
	if needed <= lasts {
		return true
	}
	key := requestAndHolder{request: l.request, holder: holder.node}
	c.inReach[key] += lasts
	return c.inReach[key] >= needed
}

// optionFor returns one that covers nothing yet.
func (c *coverage) optionFor(request workload.Request, node int32) option {
	where := placement{node: node, item: c.world.Catalogue.Contents[request.Content].Item}
	return option{placement: where, cost: costAt(c.world, node, request.Content)}
}

func (c *coverage) cover(request, node int32) {
	blank := c.optionFor(c.requests[request].Request, node)
	i, found := c.optionOf[blank.placement]
	if !found {
		i = c.add(blank)
		c.optionOf[blank.placement] = i
	}
	o := c.options.At(i)
	o.covers = append(o.covers, request)
	c.pairs++
}

func (c *coverage) addSpare(request int32) {
	blank := c.optionFor(c.requests[request].Request, c.requests[request].Node)
	i, found := c.spareOf[blank.placement]
	if !found {
		i = int32(len(c.spares))
		c.spares = append(c.spares, blank)
		c.spareOf[blank.placement] = i
	}
	c.spares[i].covers = append(c.spares[i].covers, request)
}
