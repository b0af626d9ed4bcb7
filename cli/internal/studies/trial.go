package studies

import (
	"slices"
	"sync"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/ndncache"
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

// An outcome is the result of one run, and the number of contents that some store still held at its end.
type outcome struct {
	replay.Result
	contentsLeft int
}

// A trial is the runs of policies on one scenario.
type trial struct {
	*runs[outcome]
	// loaders give the replay of each seed.
	loaders []func() *replay.Replay
	// oracles are found by a label, in place of a SPEC.
	oracles map[string]oracle
}

// An oracle makes the policy of one run, from more than a node could know.
type oracle func(r *replay.Replay, seed uint64) ndncache.Builder

func (l *lab) newTrial(name string, seeds int, scenario setup) *trial {
	t := &trial{oracles: map[string]oracle{}}
	t.runs = newRuns(l, name, seeds, t.playOne)
	for i := range seeds {
		t.loaders = append(t.loaders, sync.OnceValue(func() *replay.Replay { return l.load(scenario(seedAt(i))) }))
	}
	return t
}

func (t *trial) playOne(e entrant, seed uint64) outcome {
	loaded := t.loaders[seed-1]()
	var build ndncache.Builder
	if consult := t.oracles[e.spec]; consult != nil {
		build = consult(loaded, seed)
	} else {
		build = e.builder()
	}

	copies := copyCount{}
	result := t.lab.runOne(loaded, replay.Policy{Name: e.String(), Build: watchedBy(build, copies)}, seed)
	return outcome{Result: result, contentsLeft: len(copies)}
}

// first is the replay of the first seed.
func (t *trial) first() *replay.Replay { return t.loaders[0]() }

// firstResult is a policy's result under the first seed.
func (t *trial) firstResult(spec string) *replay.Result { return &t.outcomes(spec, nil)[0].Result }

// of measures a figure of one policy.
func (t *trial) of(spec string, f figure) measure {
	return t.measure(spec, func(o *outcome) float64 { return f(&o.Result) })
}

func (t *trial) contentsLeft(spec string) measure {
	return t.measure(spec, func(o *outcome) float64 { return float64(o.contentsLeft) })
}

// cell writes a metric of one policy, with its interval, for a table.
func (t *trial) cell(spec string, m metrics.Metric) string { return t.of(spec, m.Of).cell(m.Decimals) }

// lead is by how much a policy's figure exceeds a rival's.
func (t *trial) lead(spec, rival string, f figure) measure {
	return minus(t.of(spec, f), t.of(rival, f))
}

// percentLead is the lead, as a percentage of the rival's figure.
func (t *trial) percentLead(spec, rival string, f figure) measure {
	return percentAbove(t.of(spec, f), t.of(rival, f))
}

func (l *lab) load(s replay.Scenario) *replay.Replay { return must(replay.Load(l.ctx, s)) }

func (l *lab) runOne(r *replay.Replay, policy replay.Policy, seed uint64) replay.Result {
	options := replay.RunOptions{Seeds: []uint64{seed}}
	results := must(r.Run(l.ctx, []replay.Policy{policy}, options))
	return results[0]
}

// illustrate puts the charts and the map of some of a trial's policies in the page.
func (l *lab) illustrate(t *trial, specs ...string) {
	var results []replay.Result
	for _, spec := range specs {
		for _, o := range t.outcomes(spec, nil) {
			results = append(results, o.Result)
		}
	}
	comparison := report.New(t.first().Summary(), report.Runs(results))
	comparison.Map = report.NewMap(t.first())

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

// add runs some policies, and gives each a row.
func (tt trialTable) add(t *trial, specs []string, labels ...string) {
	if t.seeds == 0 {
		return
	}
	t.prepare(specs...)
	for _, spec := range specs {
		row := slices.Concat(labels, []string{spec})
		for _, m := range tt.columns {
			row = append(row, t.cell(spec, m))
		}
		tt.table.Add(row...)
	}
}
