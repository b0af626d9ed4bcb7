package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Policy is a whole policy of your own. A SPEC names it as NAME[:key=value,…].
type Policy struct {
	// Info gives its name, which takes the place of any of ours, and the keys
	// that it takes. The tune command tries the Try values of each.
	ndnroam.Info
	// New returns its builder. It gets every key, with the default where the SPEC has none.
	New func(settings map[string]string) (ndncache.Builder, error)
}

// parse is [ndnroam.Parse] with the user's own policies.
func (c *console) parse(spec string) (ndncache.Builder, error) {
	name, pairs, _ := strings.Cut(spec, ":")
	i := slices.IndexFunc(c.own, func(p Policy) bool { return p.Name == name })
	if i < 0 {
		return ndnroam.Parse(spec)
	}
	values := map[string]string{}
	for _, s := range c.own[i].Settings {
		values[s.Name] = s.Default
	}
	for pair := range strings.FieldsFuncSeq(pairs, func(r rune) bool { return r == ',' }) {
		key, value, _ := strings.Cut(pair, "=")
		if _, known := values[key]; !known {
			return nil, fmt.Errorf("policy %q: no such key as %q; %s", spec, key, suggest.Remedy(key, slices.Sorted(maps.Keys(values))))
		}
		values[key] = value
	}
	build, err := c.own[i].New(values)
	if err != nil {
		return nil, fmt.Errorf("policy %q: %w", spec, err)
	}
	return build, nil
}

// wholePolicies lists ours and the user's own.
func (c *console) wholePolicies() []ndnroam.Info {
	infos := ndnroam.Policies()
	for _, p := range c.own {
		infos = append(infos, p.Info)
	}
	return infos
}

type policiesCommand struct {
	JSON bool `help:"Print JSON."`
}

func (cmd *policiesCommand) Run(c *console) error {
	all := struct {
		Admitters []ndnroam.Info `json:"admitters"`
		Evictors  []ndnroam.Info `json:"evictors"`
		Policies  []ndnroam.Info `json:"policies"`
	}{ndnroam.Admitters(), ndnroam.Evictors(), c.wholePolicies()}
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
