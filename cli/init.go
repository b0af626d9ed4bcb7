package cli

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/internal/suggest"
)

type initCommand struct {
	Name string `arg:"" optional:"" default:"city" help:"A city to fill in, or a paper's scenario: ${scenarios}."`
}

func (cmd *initCommand) Run(c *console) error {
	if !slices.Contains(scenarios.Names, cmd.Name) {
		return usagef("no scenario is called %q; %s", cmd.Name, suggest.Remedy(cmd.Name, scenarios.Names))
	}
	return c.print(scenarios.Text(cmd.Name))
}
