package workload

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Rollout sums up the spread of what every consumer needs.
type Rollout struct {
	// Needs counts the pairs of a consumer and a release.
	Needs int64
	// Delays holds, for each need that was met, the seconds since its release.
	Delays []float64
	// Needed sums the seconds from each need's release to the end of the replay, and Had those of them for which it was met.
	Needed, Had float64
	// Longest is the most seconds that any need has.
	Longest float64
}

// A oncePattern has each consumer ask for every version of every item, as soon as that is out and the consumer present.
type oncePattern struct{ listedPattern }

func asksOnce(plan *Plan) bool { return plan.Terms.IsStanding }

func newOncePattern(plan *Plan) (Pattern, error) {
	if hasLog(plan) || retransmits(plan) || asksForVideos(plan) {
		return nil, settings.Errorf("arrivals", `"once" cannot go with a log, with videos or with ndnSIM's consumer; remove one`)
	}
	contents := plan.Class.catalogue.Contents
	_, end := plan.Class.contentsOf(int32(plan.Class.Count) - 1)

	var requests []Request
	for first := plan.Class.first; first < end; first += contents[first].Packets() {
		for _, consumer := range plan.Consumers {
			at := plan.Presence(consumer, contents[first].Released)
			if at < min(plan.End, contents[first].Superseded) {
				requests = append(requests, Request{At: at, Node: consumer, Content: first})
			}
		}
	}
	slices.SortStableFunc(requests, func(a, b Request) int { return cmp.Compare(a.At, b.At) })
	return oncePattern{listedPattern: plan.listed(requests, requests)}, nil
}

func (p oncePattern) Sources(run Run) []Source {
	if run.Books.Rollout == nil {
		run.Books.Rollout = new(Rollout)
	}
	return []Source{&rolloutSource{
		listSource: listSource{rest: p.made},
		catalogue:  p.catalogue,
		books:      run.Books.Rollout,
		end:        run.End,
	}}
}

type rolloutSource struct {
	listSource
	catalogue *Catalogue
	books     *Rollout
	end       ndncache.Time
}

// Making numbers a request by its content, which is all that Ended needs.
func (s *rolloutSource) Making(request *Request) (number int32) { return request.Content }

func (s *rolloutSource) Ended(now ndncache.Time, content int32, satisfied bool) {
	released := s.catalogue.Contents[content].Released
	needed := (s.end - released).Seconds()
	s.books.Needs++
	s.books.Needed += needed
	s.books.Longest = max(s.books.Longest, needed)
	if satisfied {
		s.books.Delays = append(s.books.Delays, (now - released).Seconds())
		s.books.Had += (s.end - now).Seconds()
	}
}
