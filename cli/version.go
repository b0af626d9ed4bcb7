package cli

import (
	"fmt"

	"github.com/alecthomas/kong"

	"github.com/ndnroam/ndnroam/cli/internal/version"
)

// A versionFlag is kong's own, but works the version out only when it is asked for.
type versionFlag bool

// BeforeReset is kong's hook for a flag that needs no command.
func (versionFlag) BeforeReset(app *kong.Kong) error {
	if _, err := fmt.Fprintln(app.Stdout, "ndnroam", version.String()); err != nil {
		return err
	}
	app.Exit(exitSuccess)
	return nil
}
