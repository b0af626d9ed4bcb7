// Package sweep runs a grid of settings into a folder, a file for each run.
package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/override"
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
func ParseAxis(arg string) (Axis, error) {
	key, list, _ := strings.Cut(arg, "=")
	axis := Axis{Key: strings.TrimSpace(key)}
	for field := range strings.SplitSeq(list, ",") {
		value := strings.TrimSpace(field)
		if value == "" || slices.Contains(axis.Values, value) {
			return Axis{}, fmt.Errorf("%q is not a key and its different values; "+
				"write, say, groups.taxis.store=10,20,40", arg)
		}
		axis.Values = append(axis.Values, value)
	}
	return axis, nil
}

// keysWithFlags cannot be axes, since the plan has them already.
var keysWithFlags = []string{"seed", "seeds", "policies"}

// NewPlan lays a grid over a scenario. An axis such as "ctxcap.threshold" varies the policies that have that part.
func NewPlan(s replay.Scenario, policies []string, axes []Axis, bounds bool) (*Plan, error) {
	p := &Plan{
		Format:    replay.FormatVersion,
		Inputs:    []Input{},
		Grid:      []Axis{},
		Policies:  policies,
		FirstSeed: *s.Seed,
		Seeds:     s.Seeds,
		Bounds:    bounds,
		base:      s,
	}

	runs := float64(p.Seeds * (len(policies) + 1)) // with room for the bounds
	given := map[string]bool{}
	for _, axis := range axes {
		runs *= float64(len(axis.Values))
		if runs > mostRuns {
			return nil, fmt.Errorf("the grid has over %s runs, the limit; use fewer values", text.Count(mostRuns))
		}
		if given[axis.Key] || slices.Contains(keysWithFlags, axis.Key) {
			return nil, fmt.Errorf("%s: give each key once, and seeds and policies by --seeds and --policy", axis.Key)
		}
		given[axis.Key] = true
		if err := p.addAxis(axis); err != nil {
			return nil, fmt.Errorf("%s: %w", axis.Key, err)
		}
	}
	return p, nil
}

func (p *Plan) addAxis(axis Axis) error {
	part, key, _ := strings.Cut(axis.Key, ".")
	if spectext.AnyHas(p.Policies, part) {
		p.varyPolicies(part, key, axis.Values)
		return nil
	}

	for _, value := range axis.Values {
		scratch := p.base
		if err := override.Set(&scratch, axis.Key, value); err != nil {
			return err
		}
	}
	p.Grid = append(p.Grid, axis)
	return nil
}

// Retransmits reports whether any cell of the grid has ndnSIM's consumer.
func (p *Plan) Retransmits() bool {
	const consumer = "ndnsim"
	inBase := slices.ContainsFunc(p.base.Requests, func(r replay.Requests) bool { return r.Consumer == consumer })
	return inBase || slices.ContainsFunc(p.Grid, func(axis Axis) bool {
		return strings.HasSuffix(axis.Key, ".consumer") && slices.Contains(axis.Values, consumer)
	})
}

// varyPolicies replaces each policy that has some part by one for each value of that part's key.
func (p *Plan) varyPolicies(part, key string, values []string) {
	var varied []string
	for _, spec := range p.Policies {
		for _, value := range values {
			variant := spectext.With(spec, part, key, value)
			if !slices.Contains(varied, variant) {
				varied = append(varied, variant)
			}
		}
	}
	p.Policies = varied
}

// hash names the plan in each run's file.
func (p *Plan) hash() string {
	encoded, _ := json.Marshal(p) // it holds only text and whole numbers
	return fmt.Sprintf("%x", sha256.Sum256(encoded))
}

// difference says, for an error, how an old plan differs from the next.
func difference(old, next *Plan) string {
	oldKeys := slices.Sorted(maps.Keys(old.Scenario))
	nextKeys := slices.Sorted(maps.Keys(next.Scenario))
	for _, key := range slices.Concat(oldKeys, nextKeys) {
		there, here := old.Scenario[key], next.Scenario[key]
		if there != here {
			return fmt.Sprintf("other settings (%s is %q there, and %q here)", key, there, here)
		}
	}

	switch {
	case !slices.Equal(old.Inputs, next.Inputs):
		return "other inputs (a file's content differs)"
	case !slices.Equal(old.Policies, next.Policies):
		return fmt.Sprintf("other policies (%s)", strings.Join(old.Policies, ", "))
	case old.FirstSeed != next.FirstSeed || old.Seeds != next.Seeds:
		return fmt.Sprintf("other seeds (%d from %d)", old.Seeds, old.FirstSeed)
	}
	return "another grid, or another choice of --bounds"
}
