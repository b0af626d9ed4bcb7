package cli

import (
	"context"
	"fmt"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// guarded does work that cannot be estimated, and ends it with an error if it comes to fill the memory.
func (c *console) guarded(remedy string, work func(context.Context) error) error {
	err := memory.Guard(c.ctx, work)
	if memory.IsBare(err) {
		return fmt.Errorf("%w; %s", err, remedy)
	}
	return err
}

// printsSeries reports whether each run's timeline and ranks are shown, or only the tables of means.
func (f resultFlags) printsSeries() bool { return f.JSON || f.Out != "" }

// checkRoomFor refuses so many results, of so many groups each, if they could not be held and presented.
func (f resultFlags) checkRoomFor(results, groups int, remedy string) error {
	// These are measured. JSON is made whole and copied, so its figure is of address space.
	each := memory.Bytes(1200 + 700*groups)
	if f.printsSeries() {
		each = memory.Bytes(130_000 + 7000*groups)
	}
	if err := memory.Check(each.Times(float64(results))); err != nil {
		return fmt.Errorf("the results of %s runs %w; %s", text.Count(results), err, remedy)
	}
	return nil
}

// groupsOf is about how many a scenario has once it is loaded.
func groupsOf(s replay.Scenario) int {
	if s.Assume != nil {
		return max(2, len(s.Groups)) + 2 // the vehicles, the roadside units and the origin
	}
	return len(s.Groups)
}

// checkRoomToMerge refuses a sweep that would merge its runs at the end, if it then could not.
func (cmd *sweepCommand) checkRoomToMerge(plan *sweep.Plan, s replay.Scenario) error {
	if !cmd.mergesItself(plan) {
		return nil
	}
	const remedy = "use fewer seeds or values, or do without --json and --slurm, which merge the runs"
	return resultFlags{Out: cmd.Out}.checkRoomFor(plan.Runs(), groupsOf(s), remedy)
}

// gather is [sweep.Folder.Merge], if the runs fit in memory and can then be presented.
func (c *console) gather(folder *sweep.Folder) (comparison *report.Comparison, missing []int, err error) {
	const remedy = "merge them where there is more memory"
	err = c.guarded(remedy, func(ctx context.Context) (err error) {
		comparison, missing, err = folder.Merge(ctx)
		return err
	})
	if err != nil || comparison == nil {
		return nil, missing, err
	}
	results := len(comparison.Results) + len(comparison.Bounds)
	parts := len(comparison.Scenario.Groups)
	if len(comparison.Results) > 0 {
		parts += len(comparison.Results[0].Nodes)
	}
	return comparison, missing, resultFlags{JSON: true}.checkRoomFor(results, parts, remedy)
}

// trimmed leaves out of a result what will not be shown. The map has the requests of only the first seed.
func (f resultFlags) trimmed(r replay.Result, firstSeed uint64) replay.Result {
	if r.Seed != firstSeed {
		r.Sample = nil
	}
	if !f.printsSeries() {
		r.Timeline = nil
		r.Ranks = nil
	}
	return r
}
