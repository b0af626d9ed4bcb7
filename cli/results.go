package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/folderlock"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/sweep"
)

// resultFlags say how results are given.
type resultFlags struct {
	Out  string `placeholder:"DIR" help:"Folder to write report.html and the results into."`
	JSON bool   `help:"Print JSON."`
}

// takeFolder comes first, so that one that is bad, or another's, is known before the work is done.
func (f resultFlags) takeFolder(c *console) error {
	if f.Out == "" {
		return nil
	}
	return c.take(f.Out, sweep.Owner{Role: sweep.Writer, Shard: sweep.Whole})
}

// take holds a folder until the command ends.
func (c *console) take(folder string, owner sweep.Owner) error {
	lock, err := owner.Take(c.ctx, folder)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	c.hold(lock)
	return nil
}

func (c *console) hold(lock *folderlock.Lock) {
	c.locks = append(c.locks, lock)
	if lock.Doubt != nil {
		c.warn(lock.Doubt.Error())
	}
}

func (c *console) releaseFolders() {
	for _, lock := range slices.Backward(c.locks) {
		lock.Release()
	}
}

// results can be printed for a person, and saved in a folder.
type results interface {
	fmt.Stringer
	Save(folder string) error
}

// present prints results, and saves them if there is an --out. If one of the two fails, the other is still done.
func present[T results](c *console, f resultFlags, r T) error {
	errPrint := printResults(c, r, f.JSON)
	if f.Out == "" {
		return errPrint
	}
	if err := r.Save(f.Out); err != nil {
		return err
	}
	c.say("report", filepath.Join(f.Out, report.PageFile))
	return errPrint
}

func printResults[T fmt.Stringer](c *console, r T, asJSON bool) error {
	if asJSON {
		return printJSON(c, r)
	}
	return c.print(r.String())
}
