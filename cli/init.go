package cli

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/cli/internal/studies"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/internal/uses"
)

type initCommand struct {
	Name string `arg:"" optional:"" default:"city" help:"A city to fill in, a use, or a paper's scenario: ${scenarios}."`
}

// scenarioNames lists the ready scenarios, the one to start from first.
func scenarioNames() []string {
	return slices.Concat([]string{scenarios.City}, uses.Names(), studies.Names())
}

func (cmd *initCommand) Run(c *console) error {
	names := scenarioNames()
	if !slices.Contains(names, cmd.Name) {
		return usagef("no scenario is called %q; %s", cmd.Name, suggest.Remedy(cmd.Name, names))
	}
	return c.print(cmp.Or(uses.Text(cmd.Name), scenarios.Text(cmd.Name)))
}
