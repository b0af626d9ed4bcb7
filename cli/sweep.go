package cli

import (
	"cmp"
	"fmt"
	"os"

	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/cli/internal/version"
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
	role := cmd.takeRole()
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
	s.ByNode = s.ByNode || cmd.ByNode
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
	if err := c.take(cmd.Out, sweep.Owner{Role: role, Shard: shard}); err != nil {
		return err
	}
	folder, err := sweep.Create(c.ctx, cmd.Out, plan)
	if err != nil {
		return err
	}
	if err := cmd.takeStock(c, folder, shard); err != nil {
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
	return mergeInPlace(c, folder, resultFlags{Out: cmd.Out, JSON: cmd.JSON})
}

// takeRole also turns --slurm into --shard, if this is the command as Slurm runs it again.
func (cmd *sweepCommand) takeRole() sweep.Role {
	if !cmd.Slurm {
		return sweep.Runner
	}
	shard := os.Getenv(sweep.TaskVariable)
	if shard == "" {
		return sweep.Submitter
	}
	cmd.Slurm = false
	cmd.Shard = shard
	return sweep.Task
}

// takeStock warns, before any run is done, of what the folder holds already.
func (cmd *sweepCommand) takeStock(c *console, folder *sweep.Folder, shard sweep.Shard) error {
	stock, err := folder.Stock(c.ctx, shard)
	if err != nil {
		return err
	}
	if folder.HasOtherResults() {
		c.warn(cmd.Out + " holds the results of another command, which the sweep's will replace; to keep them, give another --out")
	}
	if stock.Missing > 0 && len(stock.Foreign) > 0 {
		c.warn(fmt.Sprintf("%s has runs of another build (%v), whose results may differ from those of this one, %s; "+
			"they are kept, and marked in the results. To have all of one build, give another --out",
			cmd.Out, stock.Foreign, version.String()))
	}

	switch {
	case cmd.Events == "":
	case stock.Missing == 0:
		c.unused("no run is left to do, so the file stays as it is", "events")
		cmd.Events = ""
	case stock.Done > 0:
		return cmd.spareEarlierEvents(c, stock)
	}
	return nil
}

// spareEarlierEvents is for a sweep that resumes, and so has the events of only some of its runs.
func (cmd *sweepCommand) spareEarlierEvents(c *console, stock sweep.Stock) error {
	if info, err := os.Stat(cmd.Events); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		return usagef("--events: %s would be replaced by the events of only the %s runs that are missing; name another file",
			cmd.Events, text.Count(stock.Missing))
	}
	c.warn(fmt.Sprintf("--events: %s runs are done already, and their events will not be in the file", text.Count(stock.Done)))
	return nil
}

func (cmd *sweepCommand) submit(c *console, folder *sweep.Folder) error {
	return folder.Submit(c.ctx, sweep.Slurm{
		Args:    c.args,
		Tasks:   cmd.Tasks,
		Options: cmd.Sbatch,
		Say:     func(line string) { c.say("slurm", line) },
		Loaded:  c.describeCells(),
	})
}

func (cmd *sweepCommand) runHere(
	c *console, folder *sweep.Folder, shard sweep.Shard, builders []ndncache.Builder,
) error {
	return c.withEvents(cmd.Events, func(logEvent func(replay.Event)) error {
		show, end := c.progress("sweeping")
		count, err := folder.Run(c.ctx, sweep.Options{
			Shard:    shard,
			Workers:  cmd.Workers,
			Builders: builders,
			Loaded:   c.describeCells(),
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
