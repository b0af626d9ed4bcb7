package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/uses"
	"github.com/ndnroam/ndnroam/replay"
)

// scenarioFlags choose what is replayed, and under which policies.
type scenarioFlags struct {
	Scenario string   `arg:"" optional:"" placeholder:"SCENARIO.toml" help:"Scenario file, or - for standard input. Without one, what the traces lack is assumed."`
	Use      string   `placeholder:"NAME" help:"What the vehicles fetch, in place of a scenario file: ${uses}."`
	Goal     string   `placeholder:"NAME" help:"The figure to judge by, if not the scenario's: ${goals}."`
	Trace    []string `sep:"none" placeholder:"FILE" help:"A fleet, fixed places, a contact list or a request log. With a scenario, each replaces the next group that moves."`
	Policy   []string `sep:"none" placeholder:"SPEC" help:"Policy to compare, such as ctxcap:threshold=0.5+pfifo. The first is the baseline."`
	Seed     *uint64  `placeholder:"N" help:"First seed (default 1)."`
	Seeds    *int     `placeholder:"N" help:"Number of seeds (default 1, or the scenario's)."`
	Workers  int      `placeholder:"N" help:"Runs at a time (default one for each core)."`
	Duration length   `placeholder:"1h" help:"Replay only so long."`
	Warmup   length   `placeholder:"10m" help:"Time at the start that is left out of the results."`

	Range      *float64 `group:"The network" placeholder:"METRES" help:"Range of the radio. A scenario must have just one."`
	Store      *int     `group:"The network" placeholder:"N" help:"Entries in each vehicle's store."`
	StoreBytes *int     `group:"The network" placeholder:"N" help:"Bytes in each vehicle's store."`
	Fallback   length   `group:"The network" placeholder:"5s" help:"Wait after which a request turns to the cellular link, which is assumed if the network is."`
	Roadside   *int     `group:"The network" placeholder:"N" help:"Number of roadside units: in a scenario, the count of the one group that has a radio."`
	Channel    string   `group:"The network" placeholder:"disc|open|urban" help:"How the signals of 802.11 and the sidelink weaken. The other models are walls, log-distance and winner-b1."`
	Buildings  string   `group:"The network" placeholder:"FILE" help:"Outlines from OpenStreetMap, GeoJSON or SUMO. Without a scenario, the channel is then urban."`
	readFlags
}

// scenarioAndPolicies returns the scenario with the flags laid over it, and the policies to compare.
func (f *scenarioFlags) scenarioAndPolicies(c *console) (replay.Scenario, []replay.Policy, error) {
	if err := f.check(); err != nil {
		return replay.Scenario{}, nil, err
	}
	s, err := f.readScenario(c)
	if err != nil {
		return s, nil, err
	}
	if err := f.addTraces(&s); err != nil {
		return s, nil, err
	}
	f.layOver(&s, c)
	if err := f.layOverByKeys(&s, c); err != nil {
		return s, nil, err
	}
	f.reviewReading(c, &s)

	policies, err := f.policies(c, &s)
	return s, policies, err
}

func (f *scenarioFlags) check() error {
	const mostSeeds = 100_000
	badSeeds := f.Seeds != nil && (*f.Seeds < 1 || *f.Seeds > mostSeeds)
	badRange := f.Range != nil && !(*f.Range > 0) // NaN too

	switch {
	case badSeeds:
		return usagef("--seeds takes 1 to %d", mostSeeds)
	case f.Workers < 0:
		return usagef("--workers cannot be negative; leave it out for one on each core")
	case f.Duration < 0:
		return usagef("--duration cannot be negative; write it as 10m or 1h")
	case f.Warmup < 0:
		return usagef("--warmup cannot be negative; write it as 10m, or 0 for none")
	case f.Fallback < 0:
		return usagef("--fallback cannot be negative; write it as 5s or 30m")
	case f.Use != "" && f.Scenario != "":
		return usagef("--use is a scenario, and so is %s; give a trace with --trace, or edit what \"ndnroam init\" prints for the use", f.Scenario)
	case f.Store != nil && f.StoreBytes != nil:
		return usagef("--store and --store-bytes are two ways to give one size; keep one")
	case badRange:
		return usagef("--range must be a distance above 0, in metres")
	}
	return nil
}

func (f *scenarioFlags) readScenario(c *console) (replay.Scenario, error) {
	if f.Use != "" {
		s, err := replay.Use(f.Use)
		if err != nil {
			return s, usagef("--use: %v", err)
		}
		return s, nil
	}
	switch f.Scenario {
	case "":
		return replay.Scenario{Assume: new(replay.Assumptions)}, nil
	case "-":
		return replay.ParseScenario("stdin", c.in)
	}

	s, err := replay.ReadScenario(f.Scenario)
	namedAsTOML := strings.EqualFold(filepath.Ext(f.Scenario), ".toml")
	if err != nil && slices.Contains(uses.Names(), f.Scenario) {
		return s, fmt.Errorf("%w; if you mean the use, give it with --use", err)
	}
	if err != nil && !namedAsTOML {
		return s, fmt.Errorf("%w; if this is a trace, pass it with --trace", err)
	}
	return s, err
}

var usualPolicies = []string{"lce+lru", "ctxcap+pfifo"}

// policies returns those of the flags, or else of the scenario, or else the usual two.
func (f *scenarioFlags) policies(c *console, s *replay.Scenario) ([]replay.Policy, error) {
	if len(f.Policy) > 0 {
		policies, err := c.parseAll(f.Policy)
		if err != nil {
			return nil, usageError{error: err}
		}
		return policies, nil
	}

	specs := s.Policies
	if len(specs) == 0 {
		specs = usualPolicies
	}
	policies, err := c.parseAll(specs)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Line("policies"), err)
	}
	return policies, nil
}

func (c *console) parseAll(specs []string) ([]replay.Policy, error) {
	var policies []replay.Policy
	for i, spec := range specs {
		if slices.Contains(specs[:i], spec) {
			return nil, fmt.Errorf("policy %q is given twice; remove one", spec)
		}
		build, err := c.parse(spec)
		if err != nil {
			return nil, err
		}
		policies = append(policies, replay.Policy{Name: spec, Build: build})
	}
	return policies, nil
}

func (f *scenarioFlags) runOptions(s replay.Scenario) replay.RunOptions {
	seeds := make([]uint64, s.Seeds)
	for i := range seeds {
		seeds[i] = *s.Seed + uint64(i)
	}
	return replay.RunOptions{Seeds: seeds, Workers: f.Workers}
}

// load loads a scenario, and says what was assumed and dropped.
func (c *console) load(s replay.Scenario) (*replay.Replay, error) {
	show, end := c.progress("reading")
	for i := range s.Groups {
		s.Groups[i].Progress = show
	}
	r, err := replay.Load(c.ctx, s)
	end()
	if err != nil {
		return nil, err
	}
	c.describe(r.Summary())
	return r, nil
}

func (c *console) describe(s replay.Summary) {
	c.sayNotes(s.Notes, s.Warnings)
	c.sayDropped(s.Dropped)
	c.say("assumed", s.Assumed...)
}
