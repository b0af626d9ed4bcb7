package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/ndnroam/ndnroam/cli/internal/studies"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay"
	"github.com/ndnroam/ndnroam/traceio"
)

// A flagReviewer is a command with flags that others can leave without effect.
// Command lines of the first release may have them, so they are warned of rather than refused.
type flagReviewer interface {
	reviewFlags(c *console)
}

// noteFlags records which flags there are and which were typed, and has the command review them.
func (c *console) noteFlags(parsed *kong.Context) {
	for _, flag := range parsed.Flags() {
		c.flags = append(c.flags, flag.Name)
	}
	for _, step := range parsed.Path {
		if step.Flag != nil {
			c.typed = append(c.typed, step.Flag.Name)
		}
	}
	if reviewer, reviews := parsed.Selected().Target.Addr().Interface().(flagReviewer); reviews {
		reviewer.reviewFlags(c)
	}
}

// unused warns that flags have no effect, of those that were typed.
func (c *console) unused(why string, flags ...string) {
	for _, flag := range flags {
		if slices.Contains(c.typed, flag) {
			c.warn(fmt.Sprintf("--%s has no effect: %s", flag, why))
		}
	}
}

func (f *extraFlags) reviewFlags(c *console) {
	if f.Events != "" {
		c.unused("with --events the runs go one at a time", "workers")
	}
}

func (cmd *sweepCommand) reviewFlags(c *console) {
	cmd.extraFlags.reviewFlags(c)
	if !cmd.Slurm {
		c.unused("nothing is submitted without --slurm", "tasks", "sbatch")
	}
	if cmd.Shard != "" {
		c.unused("a shard prints no results; give it to ndnroam merge", "json")
	}
}

func (cmd *generateCommand) reviewFlags(c *console) {
	model := cmd.mobility().Model
	if model != "direction" {
		c.unused("only the model direction turns at set times", "turn")
	}
	if model != "streets" && model != "routes" {
		c.unused("only the models streets and routes have streets", "block")
	}
}

func (cmd *reproduceCommand) reviewFlags(c *console) {
	if slices.Contains(studies.Names(), cmd.Paper) && !studies.ReadsTraces(cmd.Paper) {
		c.unused("this study reads no trace", "data")
	}
	if cmd.Seeds == 0 {
		c.unused("0 stands for the study's own number", "seeds")
	}
}

func (cmd *serveCommand) reviewFlags(c *console) {
	if len(cmd.Peer) == 0 {
		c.unused("there is no --peer", "key-file", "peer-wait")
	}
	isUDP := func(address string) bool { return strings.HasPrefix(address, "udp") }
	if !slices.ContainsFunc(slices.Concat(cmd.Listen, cmd.Peer, []string{cmd.Upstream}), isUDP) {
		c.unused("no address is one of UDP", "mtu")
	}
}

// reviewReading warns of the flags for reading traces, if there is none. The replay speaks for those of the window.
func (f *scenarioFlags) reviewReading(c *console, s *replay.Scenario) {
	if slices.ContainsFunc(s.Groups, func(g replay.Group) bool { return len(g.Trace) > 0 }) {
		return
	}
	options := f.over(traceio.Options{})
	for _, key := range slices.Sorted(maps.Keys(settings.Flatten(&options))) {
		if !slices.Contains([]string{"from", "to", "date", "timezone"}, key) {
			c.unused("no group has a trace to read; give one with --trace", settings.FlagOf(key))
		}
	}
}
