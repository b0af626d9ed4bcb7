package cli

import (
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/league"
)

type leagueCommand struct {
	Data    string `required:"" placeholder:"DIR" help:"Folder of the public traces."`
	Only    string `placeholder:"TEXT" help:"Run only the cases whose city has this in its name, or those called design or reserved."`
	Seeds   int    `default:"3" help:"Number of seeds that the policies are judged on."`
	Workers int    `placeholder:"N" help:"Cases at a time (default one for each core)."`
	resultFlags
}

func (cmd *leagueCommand) Run(c *console) error {
	// One more would reach the seed that the rivals are tuned on.
	const mostSeeds = 999
	cases := cmd.chosenCases()
	badSeeds := cmd.Seeds < 1 || cmd.Seeds > mostSeeds
	if len(cases) == 0 || badSeeds || cmd.Workers < 0 {
		return usagef("--only takes Porto, Austin, SUMO, SLAW, waypoint, design or reserved, "+
			"--seeds 1 to %d, and --workers cannot be negative", mostSeeds)
	}
	if err := cmd.takeFolder(c); err != nil {
		return err
	}

	show, end := c.progress("playing")
	table, err := league.Run(c.ctx, league.Options{
		Data:     cmd.Data,
		Cases:    cases,
		Seeds:    cmd.Seeds,
		Workers:  cmd.Workers,
		Progress: show,
	})
	end()
	if err != nil {
		return err
	}
	return present(c, cmd.resultFlags, table)
}

func (cmd *leagueCommand) chosenCases() []league.Case {
	var chosen []league.Case
	for _, c := range league.Cases() {
		if strings.Contains(c.City, cmd.Only) || c.Half() == cmd.Only {
			chosen = append(chosen, c)
		}
	}
	return chosen
}
