package cli

import (
	"github.com/ndnroam/ndnroam/cli/internal/batch"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

// extraFlags add to what a run gives.
type extraFlags struct {
	Bounds bool   `help:"Also give the ceiling on any policy, and the result of an oracle."`
	ByNode bool   `help:"Also give the results of each node."`
	Events string `placeholder:"FILE" help:"Write what each node did and why, as JSON Lines. The runs then go one at a time."`
}

type runCommand struct {
	scenarioFlags
	extraFlags
	resultFlags
}

func (cmd *runCommand) Run(c *console) error {
	s, policies, err := cmd.scenarioAndPolicies(c)
	if err != nil {
		return err
	}
	s.ByNode = s.ByNode || cmd.ByNode
	if err := cmd.spareInputs(s, cmd.Events, cmd.Out); err != nil {
		return err
	}
	if err := cmd.checkRoom(s, len(policies), groupsOf(s)); err != nil {
		return err
	}
	r, err := c.load(s)
	if err != nil {
		return err
	}
	if s.ByNode {
		if err := cmd.checkRoom(s, len(policies), len(r.Nodes())); err != nil {
			return err
		}
	}
	if err := cmd.takeFolder(c); err != nil {
		return err
	}

	// The bounds come first, so that a scenario that has none is refused at once.
	options := cmd.runOptions(s)
	var bounds []report.Bounds
	if cmd.Bounds {
		bounds, err = cmd.findBounds(c, r, options)
		if err != nil {
			return err
		}
	}
	comparison, err := cmd.compare(c, r, policies, options)
	if err != nil {
		return err
	}
	if err := comparison.Check(); err != nil {
		return err
	}
	c.warn(comparison.Scenario.Warnings...)
	comparison.Bounds = bounds
	if cmd.Out != "" {
		comparison.Map = report.NewMap(r)
	}
	return present(c, cmd.resultFlags, comparison)
}

// checkRoom refuses more seeds than there is room for the results of, with so many groups or nodes in each.
func (cmd *runCommand) checkRoom(s replay.Scenario, policies, parts int) error {
	rows := policies
	if cmd.Bounds {
		rows++
	}
	remedy := "lower --seeds, or use sweep, which keeps its runs on disk"
	if cmd.printsSeries() {
		remedy = "lower --seeds, do without --json and --out, or use sweep, which keeps its runs on disk"
	}
	return cmd.checkRoomFor(rows*s.Seeds, parts, remedy)
}

func (cmd *runCommand) compare(
	c *console, r *replay.Replay, policies []replay.Policy, options replay.RunOptions,
) (*report.Comparison, error) {
	var results []replay.Result
	err := c.withEvents(cmd.Events, func(logEvent func(replay.Event)) (err error) {
		show, end := c.progress("replaying")
		defer end()
		options.Progress = show
		options.Events = logEvent
		results, err = batch.Run(c.ctx, r, policies, options, func(result replay.Result) replay.Result {
			return cmd.trimmed(result, options.Seeds[0])
		})
		return err
	})
	if err != nil {
		return nil, err
	}
	_, end := c.progress("summing up")
	defer end()
	return report.New(r.Summary(), report.Runs(results)), nil
}

func (cmd *runCommand) findBounds(c *console, r *replay.Replay, options replay.RunOptions) ([]report.Bounds, error) {
	show, end := c.progress("bounds")
	defer end()
	options.Progress = show
	return batch.Bounds(c.ctx, r, options, func(b replay.Bounds) report.Bounds {
		b.Oracle = cmd.trimmed(b.Oracle, options.Seeds[0])
		return report.Bounds{Bounds: b}
	})
}
