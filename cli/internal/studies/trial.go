package studies

import (
	"slices"
	"sync"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// lceLRU is a baseline of several papers.
const lceLRU = "lce+lru"

// A figure is one number of a run.
type figure func(*replay.Result) float64

// The figures that several papers make claims of.
var (
	satisfied = metrics.Satisfied.Of
	hitRatio  = metrics.HitRatio.Of
	meanHops  = metrics.Hops.Of
)

// latency is in seconds, as the papers give it.
func latency(r *replay.Result) float64 { return r.MeanLatency }

// A setup gives the scenario of each seed.
type setup func(seed uint64) replay.Scenario

// A trial is the runs of some policies, and the replay of its first seed.
type trial struct {
	specs []string
	// runs holds each policy's results, by SPEC.
	runs  map[string][]replay.Result
	first *replay.Replay
}

// of returns a figure of one policy, for each seed.
func (t trial) of(spec string, f figure) []float64 { return stats.Each(t.runs[spec], f) }

// cell writes a metric of one policy, with its interval, for a table.
func (t trial) cell(spec string, m metrics.Metric) string { return cell(t.of(spec, m.Of), m.Decimals) }

// lead is by how much a policy's figure exceeds a rival's, for each seed.
func (t trial) lead(spec, rival string, f figure) []float64 {
	return minus(t.of(spec, f), t.of(rival, f))
}

// percentLead is the lead, as a percentage of the rival's figure.
func (t trial) percentLead(spec, rival string, f figure) []float64 {
	return percentAbove(t.of(spec, f), t.of(rival, f))
}

// only narrows a trial to some of its policies.
func (t trial) only(specs ...string) trial {
	t.specs = specs
	return t
}

// replay runs each policy on the scenario of each seed from 1.
func (l *lab) replay(step string, seeds int, scenario setup, specs ...string) trial {
	loaders := make([]func() *replay.Replay, seeds)
	for i := range loaders {
		loaders[i] = sync.OnceValue(func() *replay.Replay {
			return l.load(scenario(seedAt(i)))
		})
	}

	results := each(l, step, seeds*len(specs), func(job int) replay.Result {
		seedIndex := job / len(specs)
		spec := specs[job%len(specs)]
		loaded := loaders[seedIndex]()
		policy := replay.Policy{Name: spec, Build: must(ndnroam.Parse(spec))}
		return l.runOne(loaded, policy, seedAt(seedIndex))
	})

	runs := map[string][]replay.Result{}
	for _, result := range results {
		runs[result.Policy] = append(runs[result.Policy], result)
	}
	return trial{specs: specs, runs: runs, first: loaders[0]()}
}

// seedAt is the seed of a replay, since those count from 1.
func seedAt(index int) uint64 { return uint64(index + 1) }

func (l *lab) load(s replay.Scenario) *replay.Replay { return must(replay.Load(l.ctx, s)) }

func (l *lab) runOne(r *replay.Replay, policy replay.Policy, seed uint64) replay.Result {
	options := replay.RunOptions{Seeds: []uint64{seed}}
	results := must(r.Run(l.ctx, []replay.Policy{policy}, options))
	return results[0]
}

// illustrate puts the charts and the map of a trial in the page.
func (l *lab) illustrate(t trial) {
	var results []replay.Result
	for _, spec := range t.specs {
		results = append(results, t.runs[spec]...)
	}
	comparison := report.New(t.first.Summary(), report.Runs(results))
	comparison.Map = report.NewMap(t.first)

	for _, section := range comparison.Sections() {
		if section.Table == nil {
			l.sections = append(l.sections, section)
		}
	}
}

// A trialTable has a row for each policy of each trial: the trial's labels, the SPEC, and then the figures.
type trialTable struct {
	table   *text.Table
	columns []metrics.Metric
}

func (l *lab) trialTable(heading string, labelHeadings []string, columns []metrics.Metric) trialTable {
	headings := slices.Concat(labelHeadings, []string{"policy"})
	wordColumns := len(headings)
	for _, m := range columns {
		headings = append(headings, m.Heading)
	}
	return trialTable{table: l.table(heading, wordColumns, headings...), columns: columns}
}

func (tt trialTable) add(t trial, labels ...string) {
	for _, spec := range t.specs {
		row := slices.Concat(labels, []string{spec})
		for _, m := range tt.columns {
			row = append(row, t.cell(spec, m))
		}
		tt.table.Add(row...)
	}
}
