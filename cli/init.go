package cli

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/cli/internal/studies"
	"github.com/ndnroam/ndnroam/internal/suggest"
)

type initCommand struct {
	Name string `arg:"" optional:"" default:"city" help:"A city to fill in, or a paper's scenario: ${scenarios}."`
}

// scenarioNames lists the ready scenarios, the one to start from first.
func scenarioNames() []string { return append([]string{scenarios.City}, studies.Names()...) }

func (cmd *initCommand) Run(c *console) error {
	names := scenarioNames()
	if !slices.Contains(names, cmd.Name) {
		return usagef("no scenario is called %q; %s", cmd.Name, suggest.Remedy(cmd.Name, names))
	}
	return c.print(scenarios.Text(cmd.Name))
}
