package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/ndnroam/ndnroam/cli/internal/folderlock"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/text"
)

// A console is what a command reads and writes.
type console struct {
	ctx         context.Context
	in          io.Reader
	out, errOut io.Writer
	// own holds the user's own policies.
	own  []Policy
	args []string
	// flags holds the names of the command's flags, and typed those that are among the args.
	flags, typed []string

	// warned holds the warnings that have been given.
	warned map[string]bool
	locks  []*folderlock.Lock
	// postponed is a failure that need not cost the results. The command ends with it.
	postponed error
}

func (c *console) print(s string) error {
	_, err := io.WriteString(c.out, s)
	return err
}

func printJSON[T any](c *console, value T) error {
	encoded, err := report.JSON(value)
	if err != nil {
		return err
	}
	return c.print(string(encoded))
}

// say writes lines for the person, beside the results.
func (c *console) say(prefix string, lines ...string) {
	for _, line := range lines {
		fmt.Fprintf(c.errOut, "%s: %s\n", prefix, text.Printable(line))
	}
}

// sayNotes writes notes, with those that are warnings last.
func (c *console) sayNotes(notes, warnings []string) {
	c.say("note", report.PlainNotes(notes, warnings)...)
	c.warn(warnings...)
}

// warn gives each warning once.
func (c *console) warn(warnings ...string) {
	if c.warned == nil {
		c.warned = map[string]bool{}
	}
	for _, warning := range warnings {
		if !c.warned[warning] {
			c.warned[warning] = true
			c.say("warning", warning)
		}
	}
}

func (c *console) sayDropped(dropped map[string]int) {
	if len(dropped) > 0 {
		c.say("dropped", text.Tally(dropped))
	}
}
