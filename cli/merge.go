package cli

import (
	"cmp"
	"fmt"

	"github.com/ndnroam/ndnroam/cli/internal/folderlock"
	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/cli/internal/version"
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
	flags := resultFlags{Out: cmp.Or(cmd.Out, cmd.Folder), JSON: cmd.JSON}
	if folder.IsAt(flags.Out) {
		return mergeInPlace(c, folder, flags)
	}
	if err := flags.takeFolder(c); err != nil {
		return err
	}
	return merge(c, folder, flags, nil)
}

// mergeInPlace writes the results into the sweep's own folder. If that cannot be done, they are still printed.
func mergeInPlace(c *console, folder *sweep.Folder, flags resultFlags) error {
	lock, err := folder.AwaitMerging(c.ctx)
	if err != nil {
		return cmp.Or(merge(c, folder, resultFlags{JSON: flags.JSON}, nil), err)
	}
	c.hold(lock)
	return merge(c, folder, flags, lock)
}

// merge presents the runs that there are, and fails if any is missing. The lock is that of the sweep's folder, if it is held.
func merge(c *console, folder *sweep.Folder, flags resultFlags, lock *folderlock.Lock) error {
	comparison, missing, err := c.gather(folder)
	if err != nil {
		return err
	}
	errMissing := sayMissing(c, folder, missing)
	if errMissing != nil && lock != nil {
		if owner, isAtWork := sweep.OwnerBeside(c.ctx, lock); isAtWork {
			flags.Out = ""
			errMissing = fmt.Errorf("%s of %s runs are missing, and %v is still at work, so nothing is written to its folder; "+
				"for a report of the runs so far, give another --out",
				text.Count(len(missing)), text.Count(folder.Runs()), owner)
		}
	}
	if comparison == nil {
		return errMissing
	}

	if err := comparison.Check(); err != nil {
		return cmp.Or(errMissing, err)
	}
	c.warn(comparison.Scenario.Warnings...)
	if comparison.Version != version.String() && comparison.Version != version.Mixed {
		c.say("note", fmt.Sprintf("the runs are not of this build, %s; their version is %s", version.String(), comparison.Version))
	}
	if errMissing != nil {
		comparison.Warn(errMissing.Error())
	}
	return cmp.Or(present(c, flags, comparison), errMissing)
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
