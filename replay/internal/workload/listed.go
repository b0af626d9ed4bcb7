package workload

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A listedPattern makes requests that are known beforehand, whatever the seed.
type listedPattern struct {
	catalogue *Catalogue
	// rankOf holds the rank of each content that begins what is asked for.
	rankOf map[int32]int32
	made   []Request
}

// listed returns the pattern that makes some requests, which are in order of time.
// Popularity goes by all: the most asked for first, and of equals the earliest.
func (plan *Plan) listed(made, all []Request) listedPattern {
	counts := map[int32]int{}
	for _, request := range all {
		counts[request.Content]++
	}
	ranking := slices.SortedFunc(maps.Keys(counts), func(a, b int32) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	rankOf := map[int32]int32{}
	for rank, content := range ranking {
		rankOf[content] = int32(rank)
	}
	for i := range made {
		made[i].Rank = rankOf[made[i].Content]
	}
	return listedPattern{catalogue: plan.Class.catalogue, rankOf: rankOf, made: made}
}

func (p listedPattern) Rate() float64 { return 0 }

func (p listedPattern) RankContents(_ uint64, ranks []int32) {
	for first, rank := range p.rankOf {
		for segment := range p.catalogue.Contents[first].Packets() {
			ranks[first+segment] = rank
		}
	}
}

func (p listedPattern) Sources(Run) []Source { return []Source{&listSource{rest: p.made}} }

type listSource struct{ rest []Request }

func (s *listSource) Next(ndncache.Time) Request {
	if len(s.rest) == 0 {
		return Request{At: ndncache.Never}
	}
	next := s.rest[0]
	s.rest = s.rest[1:]
	return next
}
