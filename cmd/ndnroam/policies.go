package main

import (
	"strings"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/text"
)

type policiesCommand struct {
	JSON bool `help:"Print JSON."`
}

func (cmd *policiesCommand) Run(c *console) error {
	all := struct {
		Admitters []ndnroam.Info `json:"admitters"`
		Evictors  []ndnroam.Info `json:"evictors"`
		Policies  []ndnroam.Info `json:"policies"`
	}{ndnroam.Admitters(), ndnroam.Evictors(), ndnroam.Policies()}
	if cmd.JSON {
		return printJSON(c, all)
	}
	return c.print("A SPEC is ADMITTER[:key=value,…]+EVICTOR[:key=value,…], or a whole policy.\n" +
		listPolicies("Admitters", all.Admitters) + listPolicies("Evictors", all.Evictors) + listPolicies("Whole policies", all.Policies))
}

func listPolicies(heading string, infos []ndnroam.Info) string {
	if len(infos) == 0 {
		return ""
	}
	table := text.Table{Left: 2}
	for _, info := range infos {
		table.Add("  "+info.Name, info.Summary+" ["+info.Source+"]")
		for _, s := range info.Settings {
			help := s.Help
			if len(s.Choices) > 0 {
				help += ": " + strings.Join(s.Choices, ", ")
			}
			table.Add("      "+strings.TrimSuffix(s.Name+"="+s.Default, "="), "  "+help)
		}
	}
	return "\n" + heading + "\n" + table.String()
}
