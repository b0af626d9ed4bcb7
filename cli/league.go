package cli

import (
	"slices"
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
	cases := slices.DeleteFunc(league.Cases(), func(c league.Case) bool {
		return !strings.Contains(c.City, cmd.Only) && cmd.Only != map[bool]string{false: "design", true: "reserved"}[c.Reserved]
	})
	if len(cases) == 0 || cmd.Seeds < 1 || cmd.Seeds > 999 || cmd.Workers < 0 {
		return usagef("--only takes Porto, Austin, SUMO, SLAW, waypoint, design or reserved, --seeds 1 to 999, and --workers cannot be negative")
	}
	if err := cmd.prepare(); err != nil {
		return err
	}
	show, end := c.progress("playing")
	table, err := league.Run(c.ctx, league.Options{Data: cmd.Data, Cases: cases, Seeds: cmd.Seeds, Workers: cmd.Workers, Progress: show})
	if end(); err != nil {
		return err
	}
	return present(c, cmd.resultFlags, table)
}
