package cli

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/studies"
	"github.com/ndnroam/ndnroam/internal/suggest"
)

type reproduceCommand struct {
	Paper   string `arg:"" help:"One of ${papers}."`
	Data    string `placeholder:"DIR" help:"Folder of the public traces. Without it, synthetic tracks stand in where they can."`
	Quick   bool   `help:"Shorter runs and fewer seeds, for a first look. The verdicts may not be those of the full study."`
	Seeds   int    `placeholder:"N" help:"Number of seeds, in place of the study's own."`
	Workers int    `placeholder:"N" help:"Runs at a time (default one for each core)."`
	resultFlags
}

func (cmd *reproduceCommand) Run(c *console) error {
	const mostSeeds = 1000
	papers := studies.Names()
	if !slices.Contains(papers, cmd.Paper) {
		return usagef("no paper is called %q; %s", cmd.Paper, suggest.Remedy(cmd.Paper, papers))
	}
	if cmd.Seeds < 0 || cmd.Seeds > mostSeeds {
		return usagef("--seeds takes 1 to %d", mostSeeds)
	}
	if cmd.Workers < 0 {
		return usagef("--workers cannot be negative; leave it out for one on each core")
	}
	if err := cmd.takeFolder(c); err != nil {
		return err
	}

	study, err := studies.Run(c.ctx, cmd.Paper, studies.Options{
		Data:    cmd.Data,
		Quick:   cmd.Quick,
		Seeds:   cmd.Seeds,
		Workers: cmd.Workers,
		Begin:   c.progress,
	})
	if err != nil {
		return err
	}
	if cmd.JSON {
		c.say("note", study.Notes...)
	}
	return present(c, cmd.resultFlags, study)
}
