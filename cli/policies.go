package cli

import (
	"strings"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/text"
)

type policiesCommand struct {
	JSON bool `help:"Print JSON."`
}

// A catalogue is what "policies --json" prints.
type catalogue struct {
	Admitters []ndnroam.Info `json:"admitters"`
	Evictors  []ndnroam.Info `json:"evictors"`
	Policies  []ndnroam.Info `json:"policies"`
}

func (cmd *policiesCommand) Run(c *console) error {
	all := catalogue{
		Admitters: ndnroam.Admitters(),
		Evictors:  ndnroam.Evictors(),
		Policies:  c.wholePolicies(),
	}
	if cmd.JSON {
		return printJSON(c, all)
	}
	return c.print(all.String())
}

func (all catalogue) String() string {
	return "A SPEC is ADMITTER[:key=value,…]+EVICTOR[:key=value,…], or a whole policy.\n" +
		listPolicies("Admitters", all.Admitters) +
		listPolicies("Evictors", all.Evictors) +
		listPolicies("Whole policies", all.Policies)
}

func listPolicies(heading string, infos []ndnroam.Info) string {
	if len(infos) == 0 {
		return ""
	}
	table := text.Table{Left: 2}
	for _, info := range infos {
		table.Add("  "+info.Name, info.Summary+" ["+info.Source+"]")
		for _, setting := range info.Settings {
			keyAndDefault := strings.TrimSuffix(setting.Name+"="+setting.Default, "=")
			help := setting.Help
			if len(setting.Choices) > 0 {
				help += ": " + strings.Join(setting.Choices, ", ")
			}
			table.Add("      "+keyAndDefault, "  "+help)
		}
	}
	return "\n" + heading + "\n" + table.String()
}
