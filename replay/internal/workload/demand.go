package workload

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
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
	// Fallback, if not 0, is the wait after which a request also goes over the cellular link.
	Fallback time.Duration
}

// A Request is one consumer's wish for one content.
type Request struct {
	At                  ndncache.Time
	Node, Content, Rank int32
	// Chunk is the content's place in its video.
	Chunk int32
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
	// Favourites, if not 0, is the number of contents that each consumer keeps to.
	Favourites int
	// ChunkTime is how long a chunk plays, if the class is of videos.
	ChunkTime time.Duration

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
func (d *Demand) Sources(c *Catalogue, seed uint64, index int) []Source {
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
		if s.pickFavourites(c); d.Class.Titles != nil {
			sources[i] = &viewer{drawnSource: s}
		} else {
			sources[i] = s
		}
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
	// favourites are the ranks that the consumer keeps to, and among draws one of them.
	favourites []int32
	among      *Popularity
}

// pickFavourites draws distinct ranks evenly, passing over the consumer's own
// contents. Popularity applies among them, so over all consumers it keeps about its shape.
func (s *drawnSource) pickFavourites(c *Catalogue) {
	if s.Favourites == 0 {
		return
	}
	waits := make([]float64, len(s.ranking))
	for rank, item := range s.ranking {
		waits[rank], s.favourites = s.rand.Float64(), append(s.favourites, int32(rank))
		if first, _ := s.Class.Contents(item); slices.Contains(c.Contents[first].Producers, s.node) {
			waits[rank] = math.Inf(1)
		}
	}
	slices.SortStableFunc(s.favourites, func(a, b int32) int { return cmp.Compare(waits[a], waits[b]) })
	s.favourites = slices.Clone(s.favourites[:min(s.Favourites, len(s.favourites))])
	weights := make([]float64, len(s.favourites))
	for i, rank := range s.favourites {
		weights[i] = s.Popularity.Chances[rank]
	}
	s.among = weighted(weights)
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
	return s.choose(ndncache.Time(s.seconds * 1e9))
}

// choose draws what is asked for at a time.
func (s *drawnSource) choose(at ndncache.Time) Request {
	rank := cmp.Or(s.among, s.Popularity).Rank(s.rand.Uint64())
	if s.among != nil {
		rank = s.favourites[rank]
	}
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
	return Request{At: at, Node: s.node, Content: s.ranking[place], Rank: rank}
}
