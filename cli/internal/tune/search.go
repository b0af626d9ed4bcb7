// Package tune searches policies and their settings.
package tune

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/batch"
	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/internal/spectext"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// A Search scores SPECs on one replay, each once.
type Search struct {
	Replay  *replay.Replay
	Goal    metrics.Goal
	Options replay.RunOptions
	Parse   func(spec string) (ndncache.Builder, error)
	// Whole lists the whole policies.
	Whole []ndnroam.Info

	scores map[string]float64
	// pace is nil unless the search is that of [Tune].
	pace *pace
}

// Tried is the number of SPECs scored so far.
func (s *Search) Tried() int { return len(s.scores) }

// measure returns each SPEC's figure for each seed.
func (s *Search) measure(ctx context.Context, step string, specs []string) (map[string][]float64, error) {
	policies := make([]replay.Policy, len(specs))
	for i, spec := range specs {
		build, err := s.Parse(spec)
		if err != nil {
			return nil, err
		}
		policies[i] = replay.Policy{Name: spec, Build: build}
	}

	options := s.Options
	if s.pace != nil {
		_, end := progress.Begin(ctx, step) // for its name
		defer end()
		options.Progress = s.pace.round(len(specs) * len(options.Seeds))
	}
	var requests int64
	figureOf := func(result replay.Result) float64 {
		requests += result.Requests
		return s.Goal.Of(&result)
	}
	all, err := batch.Run(ctx, s.Replay, policies, options, figureOf)
	if err != nil {
		return nil, err
	}

	if len(all) > 0 && requests == 0 {
		window := s.Replay.Summary()
		return nil, fmt.Errorf("from %.0f to %.0f s: %w", window.Warmup, window.Duration, report.ErrNoRequests)
	}

	figures := map[string][]float64{}
	for i, figure := range all {
		spec := specs[i/len(options.Seeds)]
		figures[spec] = append(figures[spec], figure)
	}
	return figures, nil
}

// Rank scores the SPECs that are new, and returns all of them, the best first. A tie keeps their order.
func (s *Search) Rank(ctx context.Context, step string, candidates []string) ([]string, error) {
	var distinct, unscored []string
	for _, spec := range candidates {
		if slices.Contains(distinct, spec) {
			continue
		}
		distinct = append(distinct, spec)
		if _, scored := s.scores[spec]; !scored {
			unscored = append(unscored, spec)
		}
	}

	figures, err := s.measure(ctx, step, unscored)
	if err != nil {
		return nil, err
	}
	if s.scores == nil {
		s.scores = map[string]float64{}
	}
	for spec, values := range figures {
		s.scores[spec] = s.Goal.Sign * stats.Of(values).Mean
	}

	slices.SortStableFunc(distinct, func(a, b string) int { return cmp.Compare(s.scores[b], s.scores[a]) })
	return distinct, nil
}

// Pairs returns the best pairs of admitter and evictor, the best first. It tries
// each admitter with LRU and each evictor with LCE, and then the best three of each together.
func (s *Search) Pairs(ctx context.Context) ([]string, error) {
	var withLRU, withLCE []string
	for _, admitter := range ndnroam.Admitters() {
		withLRU = append(withLRU, admitter.Name+"+lru")
	}
	for _, evictor := range ndnroam.Evictors() {
		withLCE = append(withLCE, "lce+"+evictor.Name)
	}

	byAdmitter, err := s.Rank(ctx, "admitters", withLRU)
	if err != nil {
		return nil, err
	}
	byEvictor, err := s.Rank(ctx, "evictors", withLCE)
	if err != nil {
		return nil, err
	}

	const crossed = 3
	pairs := slices.Concat(byAdmitter, byEvictor)
	for _, a := range byAdmitter[:crossed] {
		for _, e := range byEvictor[:crossed] {
			pairs = append(pairs, AdmitterOf(a)+"+"+EvictorOf(e))
		}
	}
	return s.Rank(ctx, "pairs", pairs)
}

// AdmitterOf names the admitter of one of the pairs.
func AdmitterOf(pair string) string { return spectext.Parts(pair)[0] }

// EvictorOf names the evictor of one of the pairs.
func EvictorOf(pair string) string { return spectext.Parts(pair)[1] }

// RankTuned gives each SPEC its best settings, and then ranks them.
func (s *Search) RankTuned(ctx context.Context, step string, specs []string) ([]string, error) {
	var tuned []string
	for _, spec := range specs {
		best, err := s.bestSettings(ctx, spec)
		if err != nil {
			return nil, err
		}
		tuned = append(tuned, best)
	}
	return s.Rank(ctx, step, tuned)
}

// bestSettings returns the SPEC with the best of the values that its parts list to try, found one key at a time.
func (s *Search) bestSettings(ctx context.Context, spec string) (string, error) {
	for _, part := range slices.Concat(ndnroam.Admitters(), ndnroam.Evictors(), s.Whole) {
		for _, setting := range part.Settings {
			variants := s.variants(spec, part.Name, setting)
			if len(variants) == 0 {
				continue
			}
			ranked, err := s.Rank(ctx, part.Name+" "+setting.Name, append([]string{spec}, variants...))
			if err != nil {
				return "", err
			}
			spec = ranked[0]
		}
	}
	return spec, nil
}

// variants returns the SPEC with each other value to try of one setting. There are none if it lacks that part.
func (s *Search) variants(spec, part string, setting ndnroam.Setting) []string {
	var variants []string
	for _, value := range setting.Try {
		if value == setting.Default {
			value = "" // which leaves the key out
		}
		variant := spectext.With(spec, part, setting.Name, value)
		if variant == spec {
			continue
		}
		// Some values are valid only beside others.
		if _, err := s.Parse(variant); err == nil {
			variants = append(variants, variant)
		}
	}
	return variants
}
