package cli

import (
	"slices"

	"github.com/ndnroam/ndnroam/traceio"
)

type convertCommand struct {
	traceFiles
	outputFlags
}

func (cmd *convertCommand) Run(c *console) error {
	if slices.Contains(traceio.OutputFormats(), cmd.To) {
		return usagef("--to is the end of the time window; name the format with --as %s", cmd.To)
	}
	if err := spare("--out", cmd.Out, cmd.Files); err != nil {
		return err
	}
	format, err := cmd.format()
	if err != nil {
		return err
	}

	trace, err := cmd.read(c)
	if err != nil {
		return err
	}
	return cmd.write(c, trace, format)
}
