package cli

import (
	"errors"

	"github.com/ndnroam/ndnroam/cli/internal/tune"
	"github.com/ndnroam/ndnroam/replay"
)

type tuneCommand struct {
	scenarioFlags
	Goal string `default:"satisfaction" enum:"satisfaction,latency,traffic" help:"What to make best: satisfaction, latency or traffic."`
	JSON bool   `help:"Print JSON."`
}

func (tuneCommand) Help() string {
	return "It searches on the first half of the replay, and confirms on the second with other seeds. " +
		"With --policy it tunes only the settings of those, and the first is the baseline."
}

func (cmd *tuneCommand) Run(c *console) error {
	s, err := cmd.scenario(c)
	if err != nil {
		return err
	}
	if _, err := cmd.policies(c, &s); err != nil {
		return err
	}
	r, err := c.load(s)
	if err != nil {
		return err
	}
	if len(s.Requests) == 0 && s.Assume == nil {
		return errors.New("there is nothing to tune for; add a [[requests]] table to the scenario")
	}
	search := tune.Search{Replay: r, Options: replay.RunOptions{Seeds: seedsOf(&s), Workers: cmd.Workers}, Parse: c.parse, Whole: c.wholePolicies(), Begin: c.progress}
	advice, err := tune.Tune(c.ctx, search, cmd.Goal, cmd.Policy)
	if err != nil {
		return err
	}
	if cmd.JSON {
		return printJSON(c, advice)
	}
	return c.print(advice.String())
}
