package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

// resultFlags say how results are given.
type resultFlags struct {
	Out  string `placeholder:"DIR" help:"Folder to write report.html and the results into."`
	JSON bool   `help:"Print JSON."`
}

// prepare makes the folder, so that a bad one is known before the work is done.
func (f resultFlags) prepare() error {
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

func present[T results](c *console, f resultFlags, r T) (err error) {
	if f.JSON {
		err = printJSON(c, r)
	} else {
		err = c.print(r.String())
	}
	if err != nil || f.Out == "" {
		return err
	}
	if err = r.Save(f.Out); err == nil {
		c.say("report", filepath.Join(f.Out, "report.html"))
	}
	return err
}

// extraFlags add to what a run gives.
type extraFlags struct {
	Bounds bool   `help:"Also give the ceiling on any policy, and the result of an oracle."`
	Events string `placeholder:"FILE" help:"Write what each node did and why, as JSON Lines. The runs then go one at a time."`
}

type runCommand struct {
	scenarioFlags
	extraFlags
	resultFlags
}

func (cmd *runCommand) Run(c *console) error {
	s, err := cmd.scenario(c)
	if err != nil {
		return err
	}
	policies, err := cmd.policies(c, &s)
	if err != nil {
		return err
	}
	if err := cmd.spareInputs(s, cmd.Events, cmd.Out); err != nil {
		return err
	}
	r, err := c.load(s)
	if err != nil {
		return err
	}
	if err := cmd.prepare(); err != nil {
		return err
	}
	var results []replay.Result
	o := replay.RunOptions{Seeds: seedsOf(&s), Workers: cmd.Workers}
	err = withEvents(cmd.Events, func(events func(replay.Event)) (err error) {
		show, end := c.progress("replaying")
		defer end()
		results, err = r.Run(c.ctx, policies, replay.RunOptions{Seeds: o.Seeds, Workers: o.Workers, Progress: show, Events: events})
		return err
	})
	if err != nil {
		return err
	}
	comparison := report.New(r.Summary(), report.Runs(results))
	if cmd.Bounds {
		show, end := c.progress("bounds")
		o.Progress = show
		bounds, err := r.Bounds(c.ctx, o)
		if end(); err != nil {
			return err
		}
		for _, b := range bounds {
			comparison.Bounds = append(comparison.Bounds, report.Bounds{Bounds: b})
		}
	}
	if cmd.Out != "" {
		comparison.Map = report.NewMap(r)
	}
	return present(c, cmd.resultFlags, comparison)
}

// withEvents calls work with a function that logs events to a file, or with nil if there is none.
func withEvents(path string, work func(events func(replay.Event)) error) error {
	if path == "" {
		return work(nil)
	}
	return atomicfile.Stream(path, func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 1<<16)
		encoder := json.NewEncoder(buffered)
		encoder.SetEscapeHTML(false)
		err := work(func(e replay.Event) {
			// A failure to write stays with the buffer, and Flush returns it.
			_ = encoder.Encode(struct {
				Format int `json:"format"`
				replay.Event
			}{replay.FormatVersion, e})
		})
		return cmp.Or(err, buffered.Flush())
	})
}
