package workload

import (
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Terms are how a consumer asks.
type Terms struct {
	Lifetime time.Duration
	// Retry is the time between Interests for one request, or 0 for one only.
	Retry       time.Duration
	MustBeFresh bool
}

// A Request is one consumer's wish for one content.
type Request struct {
	At                  ndncache.Time
	Node, Content, Rank int32
}

// A Demand is a family of requests: drawn from a law, or read from a log.
type Demand struct {
	Terms
	Consumers  []int32
	Class      Class
	Popularity *Popularity
	// Rate is the requests a second of each consumer.
	Rate     float64
	Periodic bool
	// Personal is the share of requests that follow the consumer's own ranking.
	Personal float64
	// Drift is the time after which a tenth of the contents move from the bottom of the ranking to the top.
	Drift time.Duration

	Log []Request
}

// A Source yields the requests of one stream in order of time.
type Source interface {
	// Next returns a request at Never when there are no more. It may skip those
	// before notBefore, when their consumer is absent.
	Next(notBefore ndncache.Time) Request
}

// Stream returns a generator for one purpose of one run.
func Stream(seed uint64, purpose string, index int) *rand.Rand {
	return ndncache.Node{Seed: seed, ID: ndncache.NodeID(index)}.Rand("replay/" + purpose)
}

// Ranking returns the contents of a class from the most popular down. It
// changes with the seed, so that no producer is always the lucky one.
func (c Class) Ranking(seed uint64) []int32 {
	ranking := make([]int32, c.Count)
	for rank, i := range Stream(seed, "ranking", int(c.First)).Perm(len(ranking)) {
		ranking[rank] = c.First + int32(i)
	}
	return ranking
}

// Sources returns the streams of the demand, which is the index-th of its scenario.
func (d *Demand) Sources(seed uint64, index int) []Source {
	if d.Popularity == nil {
		return []Source{&logSource{d.Log}}
	}
	ranking := d.Class.Ranking(seed)
	sources := make([]Source, len(d.Consumers))
	for i, node := range d.Consumers {
		s := &drawnSource{Demand: d, node: node, ranking: ranking, rand: Stream(seed, "requests/"+strconv.Itoa(index), int(node))}
		if s.taste = s.rand.Int64N(int64(len(ranking))); d.Periodic {
			s.seconds = -s.rand.Float64() / d.Rate
		}
		sources[i] = s
	}
	return sources
}

type logSource struct{ rest []Request }

func (s *logSource) Next(ndncache.Time) Request {
	if len(s.rest) == 0 {
		return Request{At: ndncache.Never}
	}
	next := s.rest[0]
	s.rest = s.rest[1:]
	return next
}

type drawnSource struct {
	*Demand
	node    int32
	ranking []int32
	taste   int64 // how far the consumer's own ranking is turned from the common one
	rand    *rand.Rand
	seconds float64
}

func (s *drawnSource) Next(notBefore ndncache.Time) Request {
	if s.Periodic {
		s.seconds += max(1, math.Ceil((notBefore.Seconds()-s.seconds)*s.Rate)) / s.Rate
	} else {
		s.seconds = max(s.seconds, notBefore.Seconds()) + s.rand.ExpFloat64()/s.Rate
	}
	if s.seconds > 9e9 {
		return Request{At: ndncache.Never}
	}
	at, rank := ndncache.Time(s.seconds*1e9), s.Popularity.Rank(s.rand.Uint64())
	place, count := int64(rank), int64(len(s.ranking))
	if s.Personal > 0 && s.rand.Float64() < s.Personal {
		place += s.taste
	}
	if s.Drift > 0 {
		place += count - int64(at)/int64(s.Drift)%count*max(1, count/10)%count
	}
	if place >= count {
		place %= count
	}
	return Request{at, s.node, s.ranking[place], rank}
}
