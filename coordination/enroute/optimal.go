package enroute

import (
	"errors"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Return says where and when the user will ask again.
type Return struct {
	Source ndncache.NodeID
	// Places are where the user may reappear, each as likely as the next.
	Places []ndncache.NodeID
	Hops   func(from, to ndncache.NodeID) int
	// Within is the chance that the request comes within a time.
	Within func(time.Duration) float64
}

// hopsFrom returns the hops from a node to each place.
func (r *Return) hopsFrom(node ndncache.NodeID) []int {
	hops := make([]int, len(r.Places))
	for i, place := range r.Places {
		hops[i] = r.Hops(node, place)
	}
	return hops
}

const mostSets = 100_000

// ErrTooManySets is returned by [Optimal] for a search that would not end soon.
var ErrTooManySets = errors.New("over 100,000 sets of stops fit the budget; use LT, or lower the budget")

// Optimal returns the stops that give the fewest expected hops from the user to
// the nearest copy left (equation 1), and that figure. It tries every set that fits the budget.
func Optimal(route []Stop, budget float64, r Return) (chosen []Stop, hops float64, err error) {
	if len(r.Places) == 0 || r.Hops == nil || r.Within == nil {
		return nil, 0, errors.New("a return needs Places, Hops and Within")
	}

	fromSource := r.hopsFrom(r.Source)
	s := search{stops: byLifetime(route), budget: budget, nearest: [][]int{fromSource}}
	for _, stop := range s.stops {
		s.hops = append(s.hops, r.hopsFrom(stop.Node))
		s.inTime = append(s.inTime, r.Within(stop.Lifetime))
		s.nearest = append(s.nearest, make([]int, len(r.Places)))
	}
	if err := s.extend(0, 0, 0); err != nil {
		return nil, 0, err
	}

	withoutCopies := 0.0
	for _, toPlace := range fromSource {
		withoutCopies += float64(toPlace)
	}
	return s.best, (withoutCopies - s.mostSaved) / float64(len(r.Places)), nil
}

// A search adds stops from the longest lifetime down. Whenever a stop still has
// the file, so have all before it, and it saves only what it improves on those.
type search struct {
	stops  []Stop
	budget float64
	inTime []float64 // by stop: the chance that the request comes while it has the file
	hops   [][]int   // by stop and place

	chosen  []Stop
	nearest [][]int // by the number chosen and place
	sets    int     // tried so far

	best      []Stop
	mostSaved float64 // expected hops, summed over the places
}

// extend tries the stops chosen so far, and every way of adding stops from some index on.
func (s *search) extend(from int, spent, saved float64) error {
	if saved > s.mostSaved {
		s.mostSaved = saved
		s.best = slices.Clone(s.chosen)
	}

	depth := len(s.chosen)
	for i := from; i < len(s.stops); i++ {
		cost := spent + s.stops[i].Cost
		fits := cost <= s.budget
		if !fits {
			continue
		}
		s.sets++
		if s.sets > mostSets {
			return ErrTooManySets
		}

		hopsSaved := s.add(i, depth)
		if err := s.extend(i+1, cost, saved+s.inTime[i]*float64(hopsSaved)); err != nil {
			return err
		}
	}
	s.chosen = s.chosen[:depth]
	return nil
}

// add makes a stop the next after so many chosen, and returns the hops that it saves over all places.
func (s *search) add(stop, depth int) (saved int) {
	s.chosen = append(s.chosen[:depth], s.stops[stop])
	for place, before := range s.nearest[depth] {
		after := min(before, s.hops[stop][place])
		s.nearest[depth+1][place] = after
		saved += before - after
	}
	return saved
}
