package tune

import (
	"context"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// Advice is the outcome of tuning.
type Advice struct {
	Format int    `json:"format"`
	Goal   string `json:"goal"`
	// Winner is a SPEC. The search alone chooses it, so its confirmation is a fair test.
	Winner string `json:"winner"`
	Tried  int    `json:"tried"`
	// Search and Confirmation say which seconds of the replay and which seeds each used.
	Search       Sample  `json:"search"`
	Confirmation Sample  `json:"confirmation"`
	Confirmed    []Rival `json:"confirmed"`
	// Code is a Go program that builds the winner.
	Code string `json:"code"`
}

// A Sample is part of a replay, and some seeds.
type Sample struct {
	From  geo.Seconds `json:"from_s"`
	Until geo.Seconds `json:"until_s"`
	Seeds []uint64    `json:"seeds"`
}

func (s Sample) String() string {
	return fmt.Sprintf("%.0f to %.0f s with seeds %d to %d", s.From, s.Until, s.Seeds[0], s.Seeds[len(s.Seeds)-1])
}

// A Rival is one policy in the confirmation. The winner is the first, and the baseline the last.
type Rival struct {
	Policy string         `json:"policy"`
	Figure stats.Interval `json:"figure"`
	// Margin is by how much the winner is better, paired by seed.
	Margin stats.Interval `json:"margin"`
}

const confirmingSeeds = 5

// Tune searches on the first half of a replay, and confirms on the second with other
// seeds. With no candidates it searches all policies; otherwise only their settings.
func Tune(ctx context.Context, s Search, goal string, candidates []string) (*Advice, error) {
	whole, summary, seeds := s.Replay, s.Replay.Summary(), s.Options.Seeds
	a := &Advice{Format: replay.FormatVersion, Goal: goal, Search: Sample{summary.Warmup, (summary.Warmup + summary.Duration) / 2, seeds}}
	a.Confirmation = Sample{From: a.Search.Until, Until: summary.Duration}
	for i := range uint64(max(confirmingSeeds, len(seeds))) {
		a.Confirmation.Seeds = append(a.Confirmation.Seeds, seeds[len(seeds)-1]+1+i)
	}
	var err error
	if s.Replay, err = whole.Window(a.Search.From, a.Search.Until); err != nil {
		return nil, err
	}
	s.Goal = Goals[goal]
	finalists, err := s.finalists(ctx, candidates)
	if err != nil {
		return nil, err
	}
	a.Winner, a.Tried, a.Code = finalists[0], s.Tried(), fmt.Sprintf(program, finalists[0])
	if baseline := append(candidates, "lce+lru")[0]; baseline != a.Winner {
		finalists = append(slices.DeleteFunc(finalists, func(spec string) bool { return spec == baseline }), baseline)
	}
	later, err := whole.Window(a.Confirmation.From, a.Confirmation.Until)
	if err != nil {
		return nil, err
	}
	figures, err := s.measure(ctx, later, replay.RunOptions{Seeds: a.Confirmation.Seeds, Workers: s.Options.Workers}, "confirming", finalists)
	for _, spec := range finalists {
		a.Confirmed = append(a.Confirmed, Rival{spec, stats.Of(figures[spec]), stats.Paired(figures[a.Winner], figures[spec]).Times(s.Goal.Sign)})
	}
	return a, err
}

// finalists returns the best three, each with its best settings.
func (s *Search) finalists(ctx context.Context, candidates []string) (finalists []string, err error) {
	const refined, kept = 4, 3
	if len(candidates) == 0 {
		if candidates, err = s.Pairs(ctx); err != nil {
			return nil, err
		}
		for _, info := range s.Whole {
			candidates = append(candidates, info.Name)
		}
		if candidates, err = s.Rank(ctx, "whole policies", candidates); err != nil {
			return nil, err
		}
		candidates = candidates[:refined]
	}
	for _, spec := range candidates {
		if spec, err = s.Settings(ctx, spec); err != nil {
			return nil, err
		}
		finalists = append(finalists, spec)
	}
	finalists, err = s.Rank(ctx, "finalists", finalists)
	return finalists[:min(kept, len(finalists))], err
}

const program = `package main

import (
	"log"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/ndncache"
)

func main() {
	policy, err := ndnroam.Parse(%q)
	if err != nil {
		log.Fatal(err)
	}
	// Set Capacity to your store's, and the sensors that your node has.
	cache, err := ndncache.New[[]byte](ndncache.Node{Capacity: 100, Mobile: true, Consumer: true}, policy, nil)
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("a store under %%T", cache.Policy().Admitter)
}
`

// String lays the advice out for a terminal.
func (a *Advice) String() string {
	g, table := Goals[a.Goal], text.Table{Left: 1}
	table.Add("policy", a.Goal, "the winner's margin")
	for i, r := range a.Confirmed {
		margin := r.Margin.Signed(g.Decimals)
		switch {
		case i == 0:
			margin = ""
		case !r.Margin.Clear():
			margin += " (within noise)"
		case r.Margin.Mean < 0:
			margin += " (not confirmed)"
		}
		table.Add(r.Policy, r.Figure.Text(g.Decimals), margin)
	}
	winner := text.Printable(a.Winner)
	return fmt.Sprintf("Winner: %s, with %s%s.\nIt was the best of %d on %v. On %v:\n\n%s\nSPEC: %s\n\n%s",
		winner, a.Confirmed[0].Figure.Text(g.Decimals), g.Unit, a.Tried, a.Search, a.Confirmation, table.String(), winner, a.Code)
}
