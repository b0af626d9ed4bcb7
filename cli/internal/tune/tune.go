package tune

import (
	"context"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// Tune searches on the first half of a replay, and confirms on the second with other
// seeds. With no candidates it searches all policies; otherwise only their settings.
func Tune(ctx context.Context, whole Search, candidates []string) (*Advice, error) {
	firstHalf, secondHalf := halves(whole.Replay.Summary(), whole.Options.Seeds)
	show, end := progress.Begin(ctx, "tuning")
	defer end()
	whole.pace = &pace{expected: whole.expectedRuns(candidates, firstHalf, secondHalf), show: show}

	search, err := whole.narrowedTo(firstHalf)
	if err != nil {
		return nil, err
	}
	finalists, err := search.finalists(ctx, candidates)
	if err != nil {
		return nil, err
	}
	winner := finalists[0]

	confirmation, err := whole.narrowedTo(secondHalf)
	if err != nil {
		return nil, err
	}
	confirmed, err := confirmation.confirm(ctx, withBaselineLast(finalists, baselineOf(candidates)))
	if err != nil {
		return nil, err
	}

	return &Advice{
		Format:       replay.FormatVersion,
		Version:      version.String(),
		Goal:         whole.Goal.Name,
		Winner:       winner,
		Tried:        search.Tried(),
		Search:       firstHalf,
		Confirmation: secondHalf,
		Confirmed:    confirmed,
		Code:         fmt.Sprintf(program, winner),

		RequestsDependOnPolicy: whole.Replay.Summary().RequestsDependOnPolicy,
		Warnings:               whole.Replay.Summary().Warnings,
	}, nil
}

// halves divides what follows the warm-up. The second half has the seeds that come after those of the first.
func halves(summary replay.Summary, seeds []uint64) (first, second Sample) {
	const fewestConfirmingSeeds = 5
	lastSeed := seeds[len(seeds)-1]
	var laterSeeds []uint64
	for i := range uint64(max(fewestConfirmingSeeds, len(seeds))) {
		laterSeeds = append(laterSeeds, lastSeed+1+i)
	}

	middle := (summary.Warmup + summary.Duration) / 2
	first = Sample{From: summary.Warmup, Until: middle, Seeds: seeds}
	second = Sample{From: middle, Until: summary.Duration, Seeds: laterSeeds}
	if summary.Goal == "rollout" { // which is one event, and cannot be cut in two
		first.Until = summary.Duration
		second.From = summary.Warmup
	}
	return first, second
}

// narrowedTo returns a new search, of a sample of this one's replay.
func (s *Search) narrowedTo(sample Sample) (*Search, error) {
	window, err := s.Replay.Window(sample.From, sample.Until)
	if err != nil {
		return nil, err
	}
	narrowed := *s
	narrowed.Replay = window
	narrowed.Options.Seeds = sample.Seeds
	narrowed.scores = nil
	return &narrowed, nil
}

// finalists returns the best three, each with its best settings.
func (s *Search) finalists(ctx context.Context, candidates []string) ([]string, error) {
	const kept = 3
	if len(candidates) == 0 {
		var err error
		candidates, err = s.shortlist(ctx)
		if err != nil {
			return nil, err
		}
	}
	ranked, err := s.RankTuned(ctx, "finalists", candidates)
	if err != nil {
		return nil, err
	}
	return ranked[:min(kept, len(ranked))], nil
}

// shortlist returns the four best of all pairs and whole policies, under their default settings.
func (s *Search) shortlist(ctx context.Context) ([]string, error) {
	const kept = 4
	all, err := s.Pairs(ctx)
	if err != nil {
		return nil, err
	}
	for _, policy := range s.Whole {
		all = append(all, policy.Name)
	}
	ranked, err := s.Rank(ctx, "whole policies", all)
	if err != nil {
		return nil, err
	}
	return ranked[:kept], nil
}

func baselineOf(candidates []string) string {
	if len(candidates) == 0 {
		return "lce+lru"
	}
	return candidates[0]
}

// withBaselineLast adds the baseline to the finalists, or moves it to their end. If it has won, it stays first.
func withBaselineLast(finalists []string, baseline string) []string {
	if finalists[0] == baseline {
		return finalists
	}
	others := slices.DeleteFunc(finalists, func(spec string) bool { return spec == baseline })
	return append(others, baseline)
}

// confirm measures some SPECs against the first of them.
func (s *Search) confirm(ctx context.Context, specs []string) ([]Rival, error) {
	figures, err := s.measure(ctx, "confirming", specs)
	if err != nil {
		return nil, err
	}
	ofWinner := figures[specs[0]]

	var rivals []Rival
	for _, spec := range specs {
		rivals = append(rivals, Rival{
			Policy: spec,
			Figure: stats.Of(figures[spec]),
			Margin: stats.Paired(ofWinner, figures[spec]).Times(s.Goal.Sign),
		})
	}
	return rivals, nil
}
