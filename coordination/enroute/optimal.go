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

// ErrTooManySets is returned by [Optimal] for a search that would not end soon.
var ErrTooManySets = errors.New("over 100,000 sets of stops fit the budget; use LT, or lower the budget")

// Optimal returns the stops that give the fewest expected hops from the user to
// the nearest copy left (equation 1), and that figure. It tries every set that fits the budget.
func Optimal(route []Stop, budget float64, r Return) (chosen []Stop, hops float64, err error) {
	if len(r.Places) == 0 || r.Hops == nil || r.Within == nil {
		return nil, 0, errors.New("a return needs Places, Hops and Within")
	}
	distances := func(node ndncache.NodeID) []int {
		all := make([]int, len(r.Places))
		for i, place := range r.Places {
			all[i] = r.Hops(node, place)
		}
		return all
	}
	s := search{stops: slices.SortedStableFunc(slices.Values(route), byLifetime), budget: budget, nearest: [][]int{distances(r.Source)}}
	for _, stop := range s.stops {
		s.hops, s.within = append(s.hops, distances(stop.Node)), append(s.within, r.Within(stop.Lifetime))
		s.nearest = append(s.nearest, make([]int, len(r.Places)))
	}
	for _, fromSource := range s.nearest[0] {
		hops += float64(fromSource)
	}
	if !s.extend(0, 0, 0) {
		return nil, 0, ErrTooManySets
	}
	return s.best, (hops - s.mostSaved) / float64(len(r.Places)), nil
}

// A search adds stops from the longest lifetime down. Whenever a stop still has
// the file, so have all before it, and it saves only what it improves on those.
type search struct {
	stops        []Stop
	budget       float64
	within       []float64
	hops         [][]int // by stop and place
	nearest      [][]int // by the number chosen and place
	chosen, best []Stop
	mostSaved    float64
	sets         int
}

func (s *search) extend(from int, spent, saved float64) bool {
	if saved > s.mostSaved {
		s.mostSaved, s.best = saved, slices.Clone(s.chosen)
	}
	depth := len(s.chosen)
	for i := from; i < len(s.stops); i++ {
		if !(spent+s.stops[i].Cost <= s.budget) {
			continue
		}
		gain := 0
		for place, before := range s.nearest[depth] {
			s.nearest[depth+1][place] = min(before, s.hops[i][place])
			gain += before - s.nearest[depth+1][place]
		}
		s.chosen, s.sets = append(s.chosen[:depth], s.stops[i]), s.sets+1
		if s.sets > 100_000 || !s.extend(i+1, spent+s.stops[i].Cost, saved+s.within[i]*float64(gain)) {
			return false
		}
	}
	s.chosen = s.chosen[:depth]
	return true
}
