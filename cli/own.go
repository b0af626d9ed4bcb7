package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/suggest"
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
	build, err := c.own[i].builder(pairs)
	if err != nil {
		return nil, fmt.Errorf("policy %q: %w", spec, err)
	}
	return build, nil
}

// builder lays "key=value,…" over the policy's defaults.
func (p Policy) builder(pairs string) (ndncache.Builder, error) {
	values := map[string]string{}
	for _, setting := range p.Settings {
		values[setting.Name] = setting.Default
	}
	for pair := range strings.SplitSeq(pairs, ",") {
		if pair == "" {
			continue
		}
		key, value, _ := strings.Cut(pair, "=")
		if _, known := values[key]; !known {
			keys := slices.Sorted(maps.Keys(values))
			return nil, fmt.Errorf("no such key as %q; %s", key, suggest.Remedy(key, keys))
		}
		values[key] = value
	}
	return p.New(values)
}

// wholePolicies lists ours and the user's own.
func (c *console) wholePolicies() []ndnroam.Info {
	infos := ndnroam.Policies()
	for _, p := range c.own {
		infos = append(infos, p.Info)
	}
	return infos
}
