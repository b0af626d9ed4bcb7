package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/override"
	"github.com/ndnroam/ndnroam/cli/internal/sweep"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/spectext"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// plan returns the plan, and the builders of its policies.
func (cmd *sweepCommand) plan(
	c *console, s replay.Scenario, policies []replay.Policy,
) (*sweep.Plan, []ndncache.Builder, error) {
	var specs []string
	for _, policy := range policies {
		specs = append(specs, policy.Name)
	}
	var axes []sweep.Axis
	for _, arg := range cmd.Vary {
		axis, err := sweep.ParseAxis(arg)
		if err != nil {
			return nil, nil, err
		}
		if err := c.reviewAgainstPolicies(axis.Key, specs); err != nil {
			return nil, nil, err
		}
		axes = append(axes, axis)
		cmd.sayWhatIsSet(c, "--vary "+axis.Key, &s, axis.Key)
		c.reviewAgainstFlags(&s, axis.Key)
		c.leaveWindowToAxis(&s, axis.Key)
	}

	plan, err := sweep.NewPlan(s, specs, axes, cmd.Bounds)
	if err != nil {
		return nil, nil, err
	}

	// An axis may have varied the policies.
	var builders []ndncache.Builder
	for _, spec := range plan.Policies {
		build, err := c.parse(spec)
		if err != nil {
			return nil, nil, err
		}
		builders = append(builders, build)
	}
	return plan, builders, nil
}

// reviewAgainstPolicies refuses the setting of a policy that is not compared, and warns of a value that an axis replaces.
func (c *console) reviewAgainstPolicies(axisKey string, specs []string) error {
	part, key, _ := strings.Cut(axisKey, ".")
	if key != "" && isInCatalogue(part) && !spectext.AnyHas(specs, part) {
		return fmt.Errorf("%s: none of the policies has %s; add one that does with --policy", axisKey, part)
	}
	for _, spec := range specs {
		if spectext.Sets(spec, part, key) {
			c.warn(fmt.Sprintf("the %s of %s has no effect: --vary sets it in every run", key, spec))
		}
	}
	return nil
}

func isInCatalogue(name string) bool {
	all := slices.Concat(ndnroam.Admitters(), ndnroam.Evictors(), ndnroam.Policies())
	return slices.ContainsFunc(all, func(info ndnroam.Info) bool { return info.Name == name })
}

// reviewAgainstFlags warns of a flag whose value an axis replaces.
func (c *console) reviewAgainstFlags(s *replay.Scenario, axisKey string) {
	ofAxis, _ := override.Paths(s, axisKey) // the plan reports a bad key
	isReplaced := func(flag string) bool {
		ofFlag, err := override.Paths(s, flag)
		isLeft := func(path string) bool { return !slices.Contains(ofAxis, path) }
		return err == nil && slices.Contains(c.typed, settings.FlagOf(flag)) && !slices.ContainsFunc(ofFlag, isLeft)
	}

	for _, flag := range []string{"store", "store_bytes", "fallback", "roadside", "warmup", "channel", "buildings"} {
		if isReplaced(flag) {
			c.unused("--vary sets it in every run", settings.FlagOf(flag))
		}
	}
	for _, flag := range []string{"range", "duration", "from", "to", "date", "timezone"} {
		if isReplaced(flag) {
			c.warn(fmt.Sprintf("--vary replaces --%s in every run; "+
				"the flag only says what any assumptions and the places of counted nodes are chosen for", flag))
		}
	}
}

// leaveWindowToAxis takes a flag of the window off the groups, where it would outrank an axis that varies the scenario's.
func (c *console) leaveWindowToAxis(s *replay.Scenario, axisKey string) {
	if !slices.Contains(c.typed, axisKey) {
		return
	}
	for i := range s.Groups {
		switch group := &s.Groups[i]; axisKey {
		case "from":
			group.From = ""
		case "to":
			group.To = ""
		case "date":
			group.Date = ""
		case "timezone":
			group.Timezone = ""
		}
	}
}
