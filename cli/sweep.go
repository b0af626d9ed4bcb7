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

func (cmd *sweepCommand) Run(c *console) error {
	cmd.becomeSlurmTask()
	shard, err := sweep.ParseShard(cmp.Or(cmd.Shard, "0/1"))
	if err != nil {
		return usagef("--shard: %v", err)
	}
	needsThisProcess := cmd.Events != "" || cmd.Scenario == "-"
	cannotSubmit := cmd.Slurm && needsThisProcess
	if cmd.Tasks < 1 || cannotSubmit {
		return usagef("--tasks must be 1 or more, and --slurm cannot go with --events or a scenario on standard input")
	}

	s, policies, err := cmd.scenarioAndPolicies(c)
	if err != nil {
		return err
	}
	if err := cmd.spareInputs(s, cmd.Events, cmd.Out); err != nil {
		return err
	}
	plan, builders, err := cmd.plan(c, s, policies)
	if err != nil {
		return usagef("--vary: %v", err)
	}
	if cmd.Bounds && plan.Retransmits() {
		return usagef("--bounds needs requests that are known beforehand, and those of ndnSIM's consumer are not; leave it out")
	}
	if err := cmd.checkRoomToMerge(plan, s); err != nil {
		return err
	}
	folder, err := sweep.Create(c.ctx, cmd.Out, plan)
	if err != nil {
		return err
	}

	if cmd.Slurm {
		err = cmd.submit(c, folder)
	} else {
		err = cmd.runHere(c, folder, shard, builders)
	}
	if err != nil {
		return err
	}

	if !cmd.mergesItself(plan) {
		c.say("next", "ndnroam merge "+cmd.Out)
		return nil
	}
	return merge(c, folder, resultFlags{Out: cmd.Out, JSON: cmd.JSON})
}

// becomeSlurmTask turns --slurm into --shard, if this is the command as Slurm runs it again.
func (cmd *sweepCommand) becomeSlurmTask() {
	shard := os.Getenv(sweep.TaskVariable)
	if cmd.Slurm && shard != "" {
		cmd.Slurm = false
		cmd.Shard = shard
	}
}

// plan returns the plan, and the builders of its policies.
func (cmd *sweepCommand) plan(
	c *console, s replay.Scenario, policies []replay.Policy,
) (*sweep.Plan, []ndncache.Builder, error) {
	var specs []string
	for _, policy := range policies {
		specs = append(specs, policy.Name)
	}
	var axes []sweep.Axis
	for _, arg := range cmd.Vary {
		axis, err := sweep.ParseAxis(arg)
		if err != nil {
			return nil, nil, err
		}
		axes = append(axes, axis)
	}

	plan, err := sweep.NewPlan(s, specs, axes, cmd.Bounds)
	if err != nil {
		return nil, nil, err
	}

	// An axis may have varied the policies.
	var builders []ndncache.Builder
	for _, spec := range plan.Policies {
		build, err := c.parse(spec)
		if err != nil {
			return nil, nil, err
		}
		builders = append(builders, build)
	}
	return plan, builders, nil
}

func (cmd *sweepCommand) submit(c *console, folder *sweep.Folder) error {
	return folder.Submit(c.ctx, sweep.Slurm{
		Args:    c.args,
		Tasks:   cmd.Tasks,
		Options: cmd.Sbatch,
		Say:     func(line string) { c.say("slurm", line) },
	})
}

func (cmd *sweepCommand) runHere(
	c *console, folder *sweep.Folder, shard sweep.Shard, builders []ndncache.Builder,
) error {
	return withEvents(cmd.Events, func(logEvent func(replay.Event)) error {
		show, end := c.progress("sweeping")
		count, err := folder.Run(c.ctx, sweep.Options{
			Shard:    shard,
			Workers:  cmd.Workers,
			Builders: builders,
			Loaded:   c.describe,
			Progress: show,
			Events:   logEvent,
		})
		end()
		if err != nil {
			return err
		}
		c.say("sweep", fmt.Sprintf("did %s of %s runs", text.Count(count), text.Count(folder.Runs())))
		return nil
	})
}

func (cmd *sweepCommand) mergesItself(plan *sweep.Plan) bool {
	// Merging holds all runs in memory, so it is done unasked only up to this number.
	const mostMerged = 1000
	if cmd.Shard != "" {
		return false
	}
	asked := cmd.Slurm || cmd.JSON
	return asked || plan.Runs() <= mostMerged
}
