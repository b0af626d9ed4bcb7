// Package tune searches policies and their settings.
package tune

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/spectext"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// A Goal is what a search makes best.
type Goal struct {
	// Unit follows the figure.
	Unit     string
	Decimals int
	// Sign is 1 if more is better, and −1 if less is.
	Sign float64
	Of   func(*replay.Result) float64
}

// Goals holds the goals by name. None can be met by failing requests.
var Goals = map[string]Goal{
	"satisfaction": {"% of requests satisfied", 2, 1, func(r *replay.Result) float64 { return 100 * r.Satisfaction() }},
	"latency":      {" ms of waiting for each request, the expired included", 1, -1, func(r *replay.Result) float64 { return 1000 * r.MeanWait }},
	"traffic": {" B on all links for each request satisfied", 0, -1, func(r *replay.Result) float64 {
		total := r.ControlBytes
		for _, l := range r.Links {
			total += l.InterestBytes + l.DataBytes
		}
		return float64(total) / float64(max(1, r.Satisfied))
	}},
}

// A Search scores SPECs on one replay, each once.
type Search struct {
	Replay  *replay.Replay
	Goal    Goal
	Options replay.RunOptions
	Parse   func(spec string) (ndncache.Builder, error)
	// Whole lists the whole policies.
	Whole []ndnroam.Info
	// Begin, if set, is told of each round. It returns a function that is told the share done, and one for the end.
	Begin func(step string) (func(float64), func())

	scores map[string]float64
}

// Tried is the number of SPECs scored so far.
func (s *Search) Tried() int { return len(s.scores) }

// measure returns each SPEC's figure for each seed.
func (s *Search) measure(ctx context.Context, r *replay.Replay, o replay.RunOptions, step string, candidates []string) (map[string][]float64, error) {
	policies := make([]replay.Policy, len(candidates))
	for i, spec := range candidates {
		build, err := s.Parse(spec)
		if err != nil {
			return nil, err
		}
		policies[i] = replay.Policy{Name: spec, Build: build}
	}
	if s.Begin != nil {
		show, end := s.Begin(step)
		defer end()
		o.Progress = show
	}
	results, err := r.Run(ctx, policies, o)
	figures := map[string][]float64{}
	for i := range results {
		figures[results[i].Policy] = append(figures[results[i].Policy], s.Goal.Of(&results[i]))
	}
	return figures, err
}

// Rank scores the SPECs that are new, and returns all of them, the best first. A tie keeps their order.
func (s *Search) Rank(ctx context.Context, step string, candidates []string) ([]string, error) {
	var distinct, fresh []string
	for _, spec := range candidates {
		if _, scored := s.scores[spec]; !slices.Contains(distinct, spec) {
			if distinct = append(distinct, spec); !scored {
				fresh = append(fresh, spec)
			}
		}
	}
	figures, err := s.measure(ctx, s.Replay, s.Options, step, fresh)
	if s.scores == nil {
		s.scores = map[string]float64{}
	}
	for spec, values := range figures {
		s.scores[spec] = s.Goal.Sign * stats.Of(values).Mean
	}
	slices.SortStableFunc(distinct, func(a, b string) int { return cmp.Compare(s.scores[b], s.scores[a]) })
	return distinct, err
}

// Pairs returns the best pairs of admitter and evictor, the best first. It tries
// each admitter with LRU and each evictor with LCE, and then the best three of each together.
func (s *Search) Pairs(ctx context.Context) ([]string, error) {
	const kept = 3
	var sides [2][]string
	for side, infos := range [][]ndnroam.Info{ndnroam.Admitters(), ndnroam.Evictors()} {
		for _, info := range infos {
			sides[side] = append(sides[side], fmt.Sprintf([]string{"%s+lru", "lce+%s"}[side], info.Name))
		}
		var err error
		if sides[side], err = s.Rank(ctx, []string{"admitters", "evictors"}[side], sides[side]); err != nil {
			return nil, err
		}
	}
	pairs := slices.Concat(sides[0], sides[1])
	for _, a := range sides[0][:kept] {
		for _, e := range sides[1][:kept] {
			pairs = append(pairs, spectext.Parts(a)[0]+"+"+spectext.Parts(e)[1])
		}
	}
	return s.Rank(ctx, "pairs", pairs)
}

// Settings returns the SPEC with the best of the values that its parts list to try, found one key at a time.
func (s *Search) Settings(ctx context.Context, spec string) (string, error) {
	for _, info := range slices.Concat(ndnroam.Admitters(), ndnroam.Evictors(), s.Whole) {
		for _, setting := range info.Settings {
			candidates := []string{spec}
			for _, value := range setting.Try {
				if value == setting.Default {
					value = ""
				}
				// Some values are valid only beside others.
				if next := spectext.With(spec, info.Name, setting.Name, value); next != spec && valid(s.Parse(next)) {
					candidates = append(candidates, next)
				}
			}
			if len(candidates) > 1 {
				ranked, err := s.Rank(ctx, info.Name+" "+setting.Name, candidates)
				if err != nil {
					return "", err
				}
				spec = ranked[0]
			}
		}
	}
	return spec, nil
}

func valid(_ ndncache.Builder, err error) bool { return err == nil }
