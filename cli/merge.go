package cli

import (
	"cmp"
	"fmt"

	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/internal/text"
)

type mergeCommand struct {
	Folder string `arg:"" name:"dir" help:"The --out of a sweep. The results are written there, unless --out names another."`
	resultFlags
}

func (cmd *mergeCommand) Run(c *console) error {
	folder, err := sweep.Open(cmd.Folder)
	if err != nil {
		return err
	}
	return merge(c, folder, resultFlags{Out: cmp.Or(cmd.Out, cmd.Folder), JSON: cmd.JSON})
}

// merge presents the runs that there are, and fails if any is missing.
func merge(c *console, folder *sweep.Folder, flags resultFlags) error {
	comparison, missing, err := c.gather(folder)
	if err != nil {
		return err
	}
	errMissing := sayMissing(c, folder, missing)
	if comparison == nil {
		return errMissing
	}

	if errMissing != nil {
		comparison.Scenario.Notes = append(comparison.Scenario.Notes, errMissing.Error())
	}
	if err := present(c, flags, comparison); err != nil {
		return err
	}
	return errMissing
}

// sayMissing names the first of the runs that are missing, and returns an error that counts them, if there are any.
func sayMissing(c *console, folder *sweep.Folder, missing []int) error {
	const mostNamed = 100
	if len(missing) == 0 {
		return nil
	}
	for _, index := range missing[:min(len(missing), mostNamed)] {
		c.say("missing", fmt.Sprintf("run %d: %s", index, folder.Describe(index)))
	}
	return fmt.Errorf("%s of %s runs are missing; the sweep's command, given again, does them",
		text.Count(len(missing)), text.Count(folder.Runs()))
}
