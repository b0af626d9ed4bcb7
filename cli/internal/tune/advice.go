package tune

import (
	"fmt"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
)

// Advice is the outcome of tuning.
type Advice struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Goal    string `json:"goal"`
	// Winner is a SPEC. The search alone chooses it, so its confirmation is a fair test.
	Winner string `json:"winner"`
	Tried  int    `json:"tried"`
	// Search and Confirmation say which seconds of the replay and which seeds each used.
	Search       Sample  `json:"search"`
	Confirmation Sample  `json:"confirmation"`
	Confirmed    []Rival `json:"confirmed"`
	// RequestsDependOnPolicy is that of the replay's summary.
	RequestsDependOnPolicy bool `json:"requests_depend_on_policy,omitempty"`
	// Warnings are those of the replay's summary.
	Warnings []string `json:"warnings,omitempty"`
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
	firstSeed, lastSeed := s.Seeds[0], s.Seeds[len(s.Seeds)-1]
	return fmt.Sprintf("%.0f to %.0f s with seeds %d to %d", s.From, s.Until, firstSeed, lastSeed)
}

// A Rival is one policy in the confirmation. The winner is the first, and the baseline the last.
type Rival struct {
	Policy string         `json:"policy"`
	Figure stats.Interval `json:"figure"`
	// Margin is by how much the winner is better, paired by seed.
	Margin stats.Interval `json:"margin"`
}

// program is the format of Code. It takes the winner.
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
	goal := metrics.GoalNamed(a.Goal)
	decimals := goal.Decimals

	table := text.Table{Left: 1}
	table.Add("policy", a.Goal, "the winner's margin")
	for i, rival := range a.Confirmed {
		margin := ""
		if i > 0 {
			margin = rival.marginText(decimals)
		}
		table.Add(rival.Policy, rival.Figure.Text(decimals), margin)
	}

	caveat := ""
	if a.RequestsDependOnPolicy {
		caveat = "\n" + report.RetransmissionCaveat + "\n"
	}

	winner := text.Printable(a.Winner)
	return fmt.Sprintf("Winner: %s, with %s%s.\n", winner, a.Confirmed[0].Figure.Text(decimals), goal.Unit) +
		fmt.Sprintf("It was the best of %d on %v. On %v:\n\n", a.Tried, a.Search, a.Confirmation) +
		table.String() + caveat +
		fmt.Sprintf("\nSPEC: %s\n\n", winner) +
		a.Code
}

func (r Rival) marginText(decimals int) string {
	margin := r.Margin.Signed(decimals)
	switch {
	case !r.Margin.Clear():
		return margin + " (within noise)"
	case r.Margin.Mean < 0:
		return margin + " (not confirmed)"
	}
	return margin
}
