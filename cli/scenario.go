package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

// scenarioFlags choose what is replayed, and under which policies.
type scenarioFlags struct {
	Scenario string   `arg:"" optional:"" placeholder:"SCENARIO.toml" help:"Scenario file, or - for standard input. Without one, what the traces lack is assumed."`
	Trace    []string `sep:"none" placeholder:"FILE" help:"A fleet, fixed places, a contact list or a request log. With a scenario, each replaces the next group that moves."`
	Policy   []string `sep:"none" placeholder:"SPEC" help:"Policy to compare, such as ctxcap:threshold=0.5+pfifo. The first is the baseline."`
	Seed     *uint64  `placeholder:"N" help:"First seed (default 1)."`
	Seeds    *int     `placeholder:"N" help:"Number of seeds (default 1)."`
	Workers  int      `placeholder:"N" help:"Runs at a time (default one for each core)."`
	Duration length   `placeholder:"1h" help:"Replay only so long."`
	Warmup   length   `placeholder:"10m" help:"Time at the start that is left out of the results."`

	Range    *float64 `group:"Without a scenario" placeholder:"METRES" help:"Range of the radio."`
	Store    *int     `group:"Without a scenario" placeholder:"N" help:"Entries in each vehicle's store."`
	Roadside *int     `group:"Without a scenario" placeholder:"N" help:"Number of roadside units."`
	readFlags
}

var usualPolicies = []string{"lce+lru", "ctxcap+pfifo"}

// scenario returns the scenario with the flags laid over it.
func (f *scenarioFlags) scenario(c *console) (s replay.Scenario, err error) {
	switch {
	case f.Workers < 0 || f.Seeds != nil && (*f.Seeds < 1 || *f.Seeds > 100_000) || f.Duration < 0 || f.Warmup < 0:
		return s, usagef("--seeds takes 1 to 100000, and --workers, --duration and --warmup cannot be negative")
	case f.Range != nil && !(*f.Range > 0):
		return s, usagef("--range must be a distance above 0, in metres")
	case f.Scenario == "":
		s.Assume = &replay.Assumptions{Range: geo.Metres(*cmp.Or(f.Range, new(0.0))), Store: f.Store, Roadside: f.Roadside}
	case f.Range != nil || f.Store != nil || f.Roadside != nil:
		return s, usagef("--range, --store and --roadside apply only without a scenario; set them in %s", f.Scenario)
	case f.Scenario == "-":
		s, err = replay.ParseScenario("stdin", c.in)
	default:
		if s, err = replay.ReadScenario(f.Scenario); err != nil && !strings.EqualFold(filepath.Ext(f.Scenario), ".toml") {
			err = fmt.Errorf("%w; if this is a trace, pass it with --trace", err)
		}
	}
	if err != nil {
		return s, err
	}
	if err := f.addTraces(&s); err != nil {
		return s, err
	}
	s.From, s.To, s.Date, s.Timezone = cmp.Or(f.From, s.From), cmp.Or(f.To, s.To), cmp.Or(f.Date, s.Date), cmp.Or(f.Timezone, s.Timezone)
	for i := range s.Groups {
		s.Groups[i].Options = f.over(s.Groups[i].Options)
		s.Groups[i].Stdin = c.in
	}
	s.Duration, s.Warmup = cmp.Or(time.Duration(f.Duration), s.Duration), cmp.Or(time.Duration(f.Warmup), s.Warmup)
	s.Seed, s.Seeds = cmp.Or(f.Seed, s.Seed, new(uint64(1))), *cmp.Or(f.Seeds, new(max(1, s.Seeds)))
	return s, nil
}

func (f *scenarioFlags) addTraces(s *replay.Scenario) error {
	traces := f.Trace
	for i := range s.Groups {
		if g := &s.Groups[i]; len(traces) > 0 && (g.Generate != nil || len(g.Trace) > 0) {
			g.Trace, g.Generate, traces = traces[:1], nil, traces[1:]
		}
	}
	if len(traces) > 0 && s.Assume == nil {
		return usagef("%s has no group left for --trace %s to replace; add one with a trace", f.Scenario, traces[0])
	}
	for _, trace := range traces {
		stem, _, _ := strings.Cut(filepath.Base(trace), ".")
		name := cmp.Or(strings.TrimPrefix(stem, "-"), "nodes")
		taken := func(g replay.Group) bool { return g.Name == name }
		for n := 2; slices.ContainsFunc(s.Groups, taken) || slices.Contains([]string{"roadside", "origin", "cache"}, name); n++ {
			name = fmt.Sprint(stem, "-", n)
		}
		s.Groups = append(s.Groups, replay.Group{Name: name, Trace: []string{trace}})
	}
	return nil
}

// policies returns those of the flags, or else of the scenario, or else the usual two.
func (f *scenarioFlags) policies(c *console, s *replay.Scenario) ([]replay.Policy, error) {
	specs := f.Policy
	if len(specs) == 0 {
		specs = s.Policies
	}
	if len(specs) == 0 {
		specs = usualPolicies
	}
	var policies []replay.Policy
	for i, spec := range specs {
		build, err := c.parse(spec)
		if slices.Contains(specs[:i], spec) {
			err = fmt.Errorf("policy %q is given twice; remove one", spec)
		}
		if err != nil && len(f.Policy) > 0 {
			return nil, usageError{err}
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", s.Line("policies"), err)
		}
		policies = append(policies, replay.Policy{Name: spec, Build: build})
	}
	return policies, nil
}

func seedsOf(s *replay.Scenario) []uint64 {
	seeds := make([]uint64, s.Seeds)
	for i := range seeds {
		seeds[i] = *s.Seed + uint64(i)
	}
	return seeds
}

// load loads a scenario, and says what was assumed and dropped.
func (c *console) load(s replay.Scenario) (*replay.Replay, error) {
	show, end := c.progress("reading")
	for i := range s.Groups {
		s.Groups[i].Progress = show
	}
	r, err := replay.Load(c.ctx, s)
	if end(); err == nil {
		c.describe(r.Summary())
	}
	return r, err
}

func (c *console) describe(s replay.Summary) {
	c.say("note", s.Notes...)
	c.sayDropped(s.Dropped)
	c.say("assumed", s.Assumed...)
}
