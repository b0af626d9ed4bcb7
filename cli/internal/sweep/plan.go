// Package sweep runs a grid of settings into a folder, a file for each run.
package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/spectext"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

const mostRuns = 10_000_000

// A Plan is all that a sweep's results depend on. It is kept in the folder as sweep.json.
type Plan struct {
	Format int `json:"format"`
	// Scenario holds the settings that are not zero. Files are there by their names alone, so that a sweep can move.
	Scenario map[string]string `json:"scenario"`
	// Inputs holds the SHA-256 of each file that is read, in the order of their use.
	Inputs    []Input  `json:"inputs"`
	Grid      []Axis   `json:"grid"`
	Policies  []string `json:"policies"`
	FirstSeed uint64   `json:"first_seed"`
	Seeds     int      `json:"seeds"`
	Bounds    bool     `json:"bounds"`

	base replay.Scenario
}

// An Input is one file.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// An Axis is one setting, and the values that it takes.
type Axis struct {
	Key    string   `json:"key"`
	Values []string `json:"values"`
}

// ParseAxis reads "KEY=VALUE,VALUE".
func ParseAxis(text string) (Axis, error) {
	key, list, _ := strings.Cut(text, "=")
	a := Axis{Key: strings.TrimSpace(key)}
	for value := range strings.SplitSeq(list, ",") {
		if value = strings.TrimSpace(value); value == "" || slices.Contains(a.Values, value) {
			return a, fmt.Errorf("%q is not a key and its different values; write, say, groups.taxis.store=10,20,40", text)
		}
		a.Values = append(a.Values, value)
	}
	return a, nil
}

// NewPlan lays a grid over a scenario. An axis such as "ctxcap.threshold" varies the policies that have that part.
func NewPlan(s replay.Scenario, policies []string, axes []Axis, bounds bool) (*Plan, error) {
	p := &Plan{Format: replay.FormatVersion, Inputs: []Input{}, Grid: []Axis{}, Policies: policies, FirstSeed: *s.Seed, Seeds: s.Seeds, Bounds: bounds, base: s}
	size := float64(p.Seeds * (len(policies) + 1))
	for i, a := range axes {
		if size *= float64(len(a.Values)); size > mostRuns {
			return nil, fmt.Errorf("the grid has over %s runs, the limit; use fewer values", text.Count(mostRuns))
		}
		if slices.ContainsFunc(axes[:i], func(b Axis) bool { return a.Key == b.Key }) || slices.Contains([]string{"seed", "seeds", "policies"}, a.Key) {
			return nil, fmt.Errorf("%s: give each key once, and seeds and policies by --seeds and --policy", a.Key)
		}
		if err := p.add(a); err != nil {
			return nil, fmt.Errorf("%s: %w", a.Key, err)
		}
	}
	return p, nil
}

func (p *Plan) add(a Axis) error {
	part, key, _ := strings.Cut(a.Key, ".")
	if !slices.ContainsFunc(p.Policies, func(spec string) bool { return slices.Contains(spectext.Parts(spec), part) }) {
		p.Grid = append(p.Grid, a)
		for _, value := range a.Values {
			if err := vary(new(p.base), a.Key, value); err != nil {
				return err
			}
		}
		return nil
	}
	var varied []string
	for _, spec := range p.Policies {
		for _, value := range a.Values {
			if next := spectext.With(spec, part, key, value); !slices.Contains(varied, next) {
				varied = append(varied, next)
			}
		}
	}
	p.Policies = varied
	return nil
}

func vary(s *replay.Scenario, key, value string) error {
	if slices.Contains([]string{"range", "store", "roadside"}, key) && s.Assume != nil {
		key = "assume." + key
	}
	return settings.Set(s, key, value)
}

func (p *Plan) cells() int {
	count := 1
	for _, a := range p.Grid {
		count *= len(a.Values)
	}
	return count
}

// settingsOf returns the values of a cell. The last axis changes fastest.
func (p *Plan) settingsOf(cell int) (values report.Settings) {
	for _, a := range slices.Backward(p.Grid) {
		if values == nil {
			values = report.Settings{}
		}
		values[a.Key], cell = a.Values[cell%len(a.Values)], cell/len(a.Values)
	}
	return values
}

func (p *Plan) scenarioOf(cell int) replay.Scenario {
	s, values := p.base, p.settingsOf(cell)
	for _, a := range p.Grid {
		_ = vary(&s, a.Key, values[a.Key]) // NewPlan has tried each
	}
	return s
}

// A job is one run: of a policy or, after the last policy, of the bounds.
type job struct {
	cell, policy int
	seed         uint64
}

func (p *Plan) perCell() int {
	if p.Bounds {
		return (len(p.Policies) + 1) * p.Seeds
	}
	return len(p.Policies) * p.Seeds
}

// Runs is the number of runs.
func (p *Plan) Runs() int { return p.cells() * p.perCell() }

func (p *Plan) job(index int) job {
	return job{index / p.perCell(), index % p.perCell() / p.Seeds, p.FirstSeed + uint64(index%p.Seeds)}
}

// Describe says which run an index stands for.
func (p *Plan) Describe(index int) string {
	j := p.job(index)
	return strings.TrimSpace(fmt.Sprintf("%v %s, seed %d", p.settingsOf(j.cell), append(slices.Clip(p.Policies), "bounds")[j.policy], j.seed))
}

// hash names the plan in each run's file.
func (p *Plan) hash() string {
	encoded, _ := json.Marshal(p) // it holds only text and whole numbers
	return fmt.Sprintf("%x", sha256.Sum256(encoded))
}
