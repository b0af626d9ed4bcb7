package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/override"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay"
)

// layOverByKeys sets what the flags stand for that are also keys of a sweep's grid.
func (f *scenarioFlags) layOverByKeys(s *replay.Scenario, c *console) error {
	flags := []struct{ key, value string }{
		{key: "range", value: textOf(f.Range)},
		{key: "store", value: textOf(f.Store)},
		{key: "store_bytes", value: textOf(f.StoreBytes)},
		{key: "fallback", value: f.Fallback.text()},
		{key: "goal", value: f.Goal},
		{key: "roadside", value: textOf(f.Roadside)},
		{key: "channel", value: f.Channel},
	}
	for _, flag := range flags {
		if flag.value == "" {
			continue
		}
		name := "--" + settings.FlagOf(flag.key)
		f.sayWhatIsSet(c, name, s, flag.key)
		if err := override.Set(s, flag.key, flag.value); err != nil {
			return usagef("%s: %v", name, err)
		}
	}
	return nil
}

// sayWhatIsSet names the settings of a scenario file that a key stands for, unless that is their own path.
func (f *scenarioFlags) sayWhatIsSet(c *console, flag string, s *replay.Scenario, key string) {
	paths, err := override.Paths(s, key)
	if f.Scenario != "" && err == nil && paths[0] != key {
		c.say("note", fmt.Sprintf("%s sets %s", flag, strings.Join(paths, " and ")))
	}
}

// textOf returns "" for a flag that was not given.
func textOf[T int | float64](flag *T) string {
	if flag == nil {
		return ""
	}
	return fmt.Sprint(*flag)
}

// addTraces gives each --trace to the next group that moves. Without a scenario file, each gets a group of its own.
func (f *scenarioFlags) addTraces(s *replay.Scenario) error {
	left := f.Trace
	for i := range s.Groups {
		group := &s.Groups[i]
		moves := group.Generate != nil || len(group.Trace) > 0
		if moves && len(left) > 0 {
			group.Generate = nil
			group.Trace = []string{left[0]}
			left = left[1:]
		}
	}
	if len(left) > 0 && s.Assume == nil {
		return usagef("%s has no group left for --trace %s to replace; add one with a trace or, "+
			"if it is a request log, name it as the log of a [[requests]] table", f.Scenario, left[0])
	}

	for _, trace := range left {
		s.Groups = append(s.Groups, replay.Group{Name: groupName(trace, s.Groups), Trace: []string{trace}})
	}
	return nil
}

// assumedGroups are the names of those that a replay may add by itself.
var assumedGroups = []string{"roadside", "origin", "cache"}

// groupName names a group after its trace, with a number if that name is taken.
func groupName(trace string, others []replay.Group) string {
	taken := slices.Clone(assumedGroups)
	for _, other := range others {
		taken = append(taken, other.Name)
	}

	stem, _, _ := strings.Cut(filepath.Base(trace), ".")
	name := cmp.Or(strings.TrimPrefix(stem, "-"), "nodes") // standard input has no name
	for n := 2; slices.Contains(taken, name); n++ {
		name = fmt.Sprintf("%s-%d", stem, n)
	}
	return name
}

// layOver replaces the scenario's settings by the flags that were given.
func (f *scenarioFlags) layOver(s *replay.Scenario, c *console) {
	s.From = cmp.Or(f.From, s.From)
	s.To = cmp.Or(f.To, s.To)
	s.Date = cmp.Or(f.Date, s.Date)
	s.Timezone = cmp.Or(f.Timezone, s.Timezone)
	s.Buildings = cmp.Or(f.Buildings, s.Buildings)
	s.Duration = cmp.Or(time.Duration(f.Duration), s.Duration)
	if f.Duration == 0 {
		c.unused("0 is no length of time to replay", "duration")
	}
	if f.Fallback == 0 {
		c.unused("a wait must be above 0; to turn to the cellular link at once, give 1ms", "fallback")
	}
	if slices.Contains(c.typed, "warmup") {
		s.Warmup = time.Duration(f.Warmup)
	}

	for i := range s.Groups {
		group := &s.Groups[i]
		group.Options = f.over(group.Options)
		group.Stdin = c.in
	}

	usualSeed := uint64(1)
	s.Seed = cmp.Or(f.Seed, s.Seed, &usualSeed)
	if f.Seeds != nil {
		s.Seeds = *f.Seeds
	}
	s.Seeds = max(1, s.Seeds)
}
