package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/ndnroam/ndnroam/cli/internal/report"
)

// resultFlags say how results are given.
type resultFlags struct {
	Out  string `placeholder:"DIR" help:"Folder to write report.html and the results into."`
	JSON bool   `help:"Print JSON."`
}

// makeFolder comes first, so that a bad one is known before the work is done.
func (f resultFlags) makeFolder() error {
	if f.Out == "" {
		return nil
	}
	if err := os.MkdirAll(f.Out, 0o777); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	return nil
}

// results can be printed for a person, and saved in a folder.
type results interface {
	fmt.Stringer
	Save(folder string) error
}

// present prints results, and saves them if there is an --out.
func present[T results](c *console, f resultFlags, r T) error {
	if err := printResults(c, r, f.JSON); err != nil {
		return err
	}
	if f.Out == "" {
		return nil
	}
	if err := r.Save(f.Out); err != nil {
		return err
	}
	c.say("report", filepath.Join(f.Out, report.PageFile))
	return nil
}

func printResults[T fmt.Stringer](c *console, r T, asJSON bool) error {
	if asJSON {
		return printJSON(c, r)
	}
	return c.print(r.String())
}
