package cli

import (
	"errors"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/tune"
)

type tuneCommand struct {
	scenarioFlags
	JSON bool `help:"Print JSON."`
}

func (tuneCommand) Help() string {
	return "It searches on the first half of the replay, and confirms on the second with other seeds. " +
		"With --policy it tunes only the settings of those, and the first is the baseline."
}

func (cmd *tuneCommand) Run(c *console) error {
	// The policies are only checked here, since the search builds its own.
	s, _, err := cmd.scenarioAndPolicies(c)
	if err != nil {
		return err
	}
	r, err := c.load(s)
	if err != nil {
		return err
	}
	if len(s.Requests) == 0 && s.Assume == nil {
		return errors.New("there is nothing to tune for; add a [[requests]] table to the scenario")
	}

	if where := s.Line("policies"); where != "" && len(cmd.Policy) == 0 {
		c.warn(where + ": policies has no effect: tune searches them all; to tune only these, give each with --policy")
	}

	search := tune.Search{
		Replay:  r,
		Goal:    metrics.GoalNamed(s.Goal),
		Options: cmd.runOptions(s),
		Parse:   c.parse,
		Whole:   c.wholePolicies(),
	}
	advice, err := tune.Tune(c.ctx, search, cmd.Policy)
	if err != nil {
		return err
	}
	return printResults(c, advice, cmd.JSON)
}
