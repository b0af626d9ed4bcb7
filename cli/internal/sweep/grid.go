package sweep

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/override"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

// cells is the number of ways to choose a value on each axis.
func (p *Plan) cells() int {
	count := 1
	for _, axis := range p.Grid {
		count *= len(axis.Values)
	}
	return count
}

// settingsOf returns the values of a cell, or nil if there is no grid. The last axis changes fastest.
func (p *Plan) settingsOf(cell int) report.Settings {
	if len(p.Grid) == 0 {
		return nil
	}
	values := report.Settings{}
	for _, axis := range slices.Backward(p.Grid) {
		values[axis.Key] = axis.Values[cell%len(axis.Values)]
		cell /= len(axis.Values)
	}
	return values
}

// varied returns a scenario with the values of a cell.
func (p *Plan) varied(s replay.Scenario, cell int) replay.Scenario {
	values := p.settingsOf(cell)
	// A whole channel goes before any key of it, which it would otherwise replace.
	for _, wantsWhole := range []bool{true, false} {
		for _, axis := range p.Grid {
			if isWhole := strings.HasSuffix("."+axis.Key, ".channel"); isWhole == wantsWhole {
				_ = override.Set(&s, axis.Key, values[axis.Key]) // NewPlan has tried each
			}
		}
	}
	return s
}

// Runs is the number of runs. They are numbered by cell, then by policy and then by seed.
func (p *Plan) Runs() int { return p.cells() * p.runsPerCell() }

func (p *Plan) runsPerCell() int {
	if p.Bounds {
		return (len(p.Policies) + 1) * p.Seeds
	}
	return len(p.Policies) * p.Seeds
}

// A job is one run: of a policy or, after the last policy, of the bounds.
type job struct {
	cell   int
	policy int
	seed   uint64
}

func (p *Plan) job(index int) job {
	inCell := index % p.runsPerCell()
	return job{
		cell:   index / p.runsPerCell(),
		policy: inCell / p.Seeds,
		seed:   p.FirstSeed + uint64(index%p.Seeds),
	}
}

func (p *Plan) isOfBounds(j job) bool { return j.policy == len(p.Policies) }

// Describe says which run an index stands for.
func (p *Plan) Describe(index int) string {
	j := p.job(index)
	what := "bounds"
	if !p.isOfBounds(j) {
		what = p.Policies[j.policy]
	}
	return strings.TrimSpace(fmt.Sprintf("%v %s, seed %d", p.settingsOf(j.cell), what, j.seed))
}

// A Shard is every Count-th run, from the run numbered Index.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(arg string) (Shard, error) {
	var s Shard
	// The newline makes Sscanf refuse anything after N.
	_, err := fmt.Sscanf(arg+"\n", "%d/%d\n", &s.Index, &s.Count)
	inRange := 0 <= s.Index && s.Index < s.Count && s.Count <= mostRuns
	if err != nil || !inRange {
		return Shard{}, fmt.Errorf("%q is not a shard; write I/N with I from 0 to N − 1, as in 0/4", arg)
	}
	return s, nil
}

// countBelow is the size of the shard's share of so many runs.
func (s Shard) countBelow(runs int) int { return (runs - s.Index + s.Count - 1) / s.Count }

// indexesBelow yields the shard's share of so many runs.
func (s Shard) indexesBelow(runs int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for index := s.Index; index < runs; index += s.Count {
			if !yield(index) {
				return
			}
		}
	}
}
