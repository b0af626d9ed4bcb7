package cli

import (
	"cmp"
	"fmt"
	"os"

	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

type sweepCommand struct {
	scenarioFlags
	extraFlags
	Vary []string `sep:"none" aliases:"grid,set" placeholder:"KEY=A,B,…" help:"A setting and its values: groups.taxis.store=10,20, forwarding.hop_limit=1,3, range=100,300 or ctxcap.threshold=0.5,0.75. May be repeated."`
	Out  string   `required:"" placeholder:"DIR" help:"Folder for the runs. The same command again does only those that are missing."`
	JSON bool     `help:"Print JSON."`

	Shard  string   `group:"Beyond one machine" placeholder:"I/N" xor:"where" help:"Do only every N-th run, from I, which counts from 0."`
	Slurm  bool     `group:"Beyond one machine" xor:"where" help:"Submit a Slurm job array, wait for it, and merge."`
	Tasks  int      `group:"Beyond one machine" default:"100" help:"The most tasks of the array."`
	Sbatch []string `group:"Beyond one machine" sep:"none" placeholder:"OPTION" help:"An option for sbatch, as in --sbatch=--partition=short. May be repeated."`
}

// mostMerged is the number of runs up to which a sweep merges by itself. Merging holds them all in memory.
const mostMerged = 1000

// plan returns the plan, and the builders of its policies.
func (cmd *sweepCommand) plan(c *console) (plan *sweep.Plan, builders []ndncache.Builder, err error) {
	s, err := cmd.scenario(c)
	if err != nil {
		return nil, nil, err
	}
	policies, err := cmd.policies(c, &s)
	if err != nil {
		return nil, nil, err
	}
	if err := cmd.spareInputs(s, cmd.Events, cmd.Out); err != nil {
		return nil, nil, err
	}
	var names []string
	for _, p := range policies {
		names = append(names, p.Name)
	}
	axes := make([]sweep.Axis, len(cmd.Vary))
	for i := 0; i < len(axes) && err == nil; i++ {
		axes[i], err = sweep.ParseAxis(cmd.Vary[i])
	}
	if err == nil {
		plan, err = sweep.NewPlan(s, names, axes, cmd.Bounds)
	}
	for i := 0; err == nil && i < len(plan.Policies); i++ {
		builders = append(builders, nil)
		builders[i], err = c.parse(plan.Policies[i])
	}
	if err != nil {
		return nil, nil, usagef("--vary: %v", err)
	}
	return plan, builders, nil
}

func (cmd *sweepCommand) Run(c *console) error {
	if task := os.Getenv(sweep.TaskVariable); cmd.Slurm && task != "" {
		cmd.Slurm, cmd.Shard = false, task
	}
	shard, err := sweep.ParseShard(cmp.Or(cmd.Shard, "0/1"))
	if err != nil {
		return usagef("--shard: %v", err)
	}
	if cmd.Tasks < 1 || cmd.Slurm && (cmd.Events != "" || cmd.Scenario == "-") {
		return usagef("--tasks must be 1 or more, and --slurm cannot go with --events or a scenario on standard input")
	}
	plan, builders, err := cmd.plan(c)
	if err != nil {
		return err
	}
	folder, err := sweep.Create(c.ctx, cmd.Out, plan)
	if err != nil {
		return err
	}
	if cmd.Slurm {
		err = folder.Submit(c.ctx, sweep.Slurm{Args: c.args, Tasks: cmd.Tasks, Options: cmd.Sbatch, Say: func(line string) { c.say("slurm", line) }})
	} else {
		err = cmd.runHere(c, folder, shard, builders)
	}
	switch {
	case err != nil:
		return err
	case cmd.Shard != "" || plan.Runs() > mostMerged && !cmd.Slurm && !cmd.JSON:
		c.say("next", "ndnroam merge "+cmd.Out)
		return nil
	}
	return merge(c, folder, resultFlags{cmd.Out, cmd.JSON})
}

func (cmd *sweepCommand) runHere(c *console, folder *sweep.Folder, shard sweep.Shard, builders []ndncache.Builder) error {
	return withEvents(cmd.Events, func(events func(replay.Event)) error {
		show, end := c.progress("sweeping")
		count, err := folder.Run(c.ctx, sweep.Options{Shard: shard, Workers: cmd.Workers, Builders: builders, Loaded: c.describe, Progress: show, Events: events})
		if end(); err == nil {
			c.say("sweep", fmt.Sprintf("did %s of %s runs", text.Count(count), text.Count(folder.Runs())))
		}
		return err
	})
}

type mergeCommand struct {
	Folder string `arg:"" name:"dir" help:"The --out of a sweep. The results are written there, unless --out names another."`
	resultFlags
}

func (cmd *mergeCommand) Run(c *console) error {
	folder, err := sweep.Open(cmd.Folder)
	if err != nil {
		return err
	}
	return merge(c, folder, resultFlags{cmp.Or(cmd.Out, cmd.Folder), cmd.JSON})
}

// merge presents the runs that there are, and fails if any is missing.
func merge(c *console, folder *sweep.Folder, flags resultFlags) error {
	const mostNamed = 100
	comparison, missing, err := folder.Merge(c.ctx)
	if err != nil {
		return err
	}
	for _, index := range missing[:min(len(missing), mostNamed)] {
		c.say("missing", fmt.Sprintf("run %d: %s", index, folder.Describe(index)))
	}
	if len(missing) > 0 {
		err = fmt.Errorf("%s of %s runs are missing; the sweep's command, given again, does them", text.Count(len(missing)), text.Count(folder.Runs()))
	}
	if comparison == nil {
		return err
	}
	if err != nil {
		comparison.Scenario.Notes = append(comparison.Scenario.Notes, err.Error())
	}
	return cmp.Or(present(c, flags, comparison), err)
}
