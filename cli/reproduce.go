package cli

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/studies"
	"github.com/ndnroam/ndnroam/internal/suggest"
)

type reproduceCommand struct {
	Paper   string `arg:"" help:"One of ${papers}."`
	Data    string `placeholder:"DIR" help:"Folder of the public traces. Without it, synthetic tracks stand in."`
	Quick   bool   `help:"Shorter runs and fewer seeds, to end within a minute."`
	Seeds   int    `placeholder:"N" help:"Number of seeds, in place of the study's own."`
	Workers int    `placeholder:"N" help:"Runs at a time (default one for each core)."`
	resultFlags
}

func (cmd *reproduceCommand) Run(c *console) error {
	if !slices.Contains(studies.Names(), cmd.Paper) {
		return usagef("no paper is called %q; %s", cmd.Paper, suggest.Remedy(cmd.Paper, studies.Names()))
	}
	if cmd.Seeds < 0 || cmd.Seeds > 1000 || cmd.Workers < 0 {
		return usagef("--seeds takes 1 to 1000, and --workers cannot be negative")
	}
	if err := cmd.prepare(); err != nil {
		return err
	}
	study, err := studies.Run(c.ctx, cmd.Paper, studies.Options{Data: cmd.Data, Quick: cmd.Quick, Seeds: cmd.Seeds, Workers: cmd.Workers, Begin: c.progress})
	if err != nil {
		return err
	}
	if cmd.JSON {
		c.say("note", study.Notes...)
	}
	return present(c, cmd.resultFlags, study)
}
