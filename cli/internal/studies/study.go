// Package studies repeats the experiments of the five papers, and judges their claims.
package studies

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// Options say how to run a study.
type Options struct {
	// Data is the folder of the public traces. Without it, synthetic tracks stand in where they can.
	Data  string
	Quick bool
	// Seeds replaces the study's own number of seeds.
	Seeds, Workers int
	// Begin, if set, is told of each step. It returns a function that is told the share done, and one for the end.
	Begin func(step string) (func(float64), func())
}

// A Study is the outcome of one paper's experiments.
type Study struct {
	Format int      `json:"format"`
	Paper  string   `json:"paper"`
	Notes  []string `json:"notes"`
	Claims []Claim  `json:"claims"`
	// Tables holds the further figures, by heading. The first row of each is its headings.
	Tables map[string][][]string `json:"tables"`

	sections []report.Section
}

var all = map[string]func(*lab){"ctxcap": ctxCAP, "ocp": ocpStudy, "cedo": cedoStudy, "enroute": enrouteStudy, "exchange": exchangeStudy}

// Names lists the studies.
func Names() []string { return scenarios.Names[1:] }

// Run runs the study of one of Names.
func Run(ctx context.Context, name string, o Options) (study *Study, err error) {
	if info, err := os.Stat(o.Data); o.Data != "" && (err != nil || !info.IsDir()) {
		return nil, fmt.Errorf("--data: %s is not a folder; docs/data.md says what goes in it", o.Data)
	}
	l := &lab{Options: o, ctx: ctx, name: name, Study: &Study{Format: replay.FormatVersion, Paper: name, Notes: []string{}, Tables: map[string][][]string{}}}
	if o.Quick {
		l.note("This is the quick form, with shorter runs and fewer seeds than the study's own.")
	}
	defer catch(&err)
	all[name](l)
	for _, s := range l.sections {
		if s.Table != nil {
			l.Tables[s.Heading] = s.Table.Rows
		}
	}
	return l.Study, nil
}

// A lab runs one study. A study reads best as a plain list of experiments, so
// an error leaves it as a panic, which Run catches.
type lab struct {
	Options
	*Study
	ctx  context.Context
	name string
}

type failure struct{ error }

func catch(err *error) {
	switch problem := recover().(type) {
	case nil:
	case failure:
		*err = problem.error
	default:
		panic(problem)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(failure{err})
	}
	return value
}

func (l *lab) note(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

func (l *lab) claim(claims ...Claim) { l.Claims = append(l.Claims, claims...) }

// table starts a table, whose first columns hold words.
func (l *lab) table(heading string, words int, headings ...string) *text.Table {
	t := &text.Table{Left: words, Rows: [][]string{headings}}
	l.sections = append(l.sections, report.Section{Heading: heading, Table: t})
	return t
}

func (l *lab) chart(heading string, charts ...report.Chart) {
	l.sections = append(l.sections, report.Section{Heading: heading, Charts: charts})
}

func sized[T any](l *lab, full, quick T) T {
	if l.Quick {
		return quick
	}
	return full
}

func (l *lab) seeds(full int) int { return cmp.Or(l.Seeds, sized(l, full, 3)) }

// scenario returns the paper's ready scenario, with tracks of the seed's own where they are generated.
func (l *lab) scenario(seed uint64) replay.Scenario {
	s := must(scenarios.Parse(l.name))
	for _, g := range s.Groups {
		if g.Generate != nil {
			g.Generate.Seed = seed
		}
	}
	return s
}

// each does count jobs on all cores.
func each[T any](l *lab, step string, count int, job func(i int) T) []T {
	show, end := func(float64) {}, func() {}
	if l.Begin != nil {
		show, end = l.Begin(step)
	}
	defer end()
	results, done := make([]T, count), 0
	var lock sync.Mutex
	group, ctx := errgroup.WithContext(l.ctx)
	group.SetLimit(cmp.Or(l.Workers, runtime.GOMAXPROCS(0)))
	for i := range count {
		group.Go(func() (err error) {
			defer catch(&err)
			results[i] = job(must(i, ctx.Err()))
			lock.Lock()
			defer lock.Unlock()
			done++
			show(float64(done) / float64(count))
			return nil
		})
	}
	return must(results, group.Wait())
}

// runs holds each policy's results, by SPEC.
type runs map[string][]replay.Result

func (r runs) of(spec string, figure func(*replay.Result) float64) []float64 {
	return stats.Each(r[spec], figure)
}

// A trial is the runs of some policies, and the replay of its first seed.
type trial struct {
	runs
	specs []string
	first *replay.Replay
}

// replay runs each policy on the scenario of each seed from 1.
func (l *lab) replay(step string, seeds int, scenario func(seed uint64) replay.Scenario, specs ...string) trial {
	loads := make([]func() *replay.Replay, seeds)
	for i := range loads {
		loads[i] = sync.OnceValue(func() *replay.Replay { return must(replay.Load(l.ctx, scenario(uint64(i+1)))) })
	}
	t := trial{runs: runs{}, specs: specs}
	for _, r := range each(l, step, seeds*len(specs), func(i int) replay.Result {
		spec := specs[i%len(specs)]
		return l.runOne(loads[i/len(specs)](), replay.Policy{Name: spec, Build: must(ndnroam.Parse(spec))}, uint64(i/len(specs)+1))
	}) {
		t.runs[r.Policy] = append(t.runs[r.Policy], r)
	}
	t.first = loads[0]()
	return t
}

func (l *lab) runOne(r *replay.Replay, policy replay.Policy, seed uint64) replay.Result {
	return must(r.Run(l.ctx, []replay.Policy{policy}, replay.RunOptions{Seeds: []uint64{seed}}))[0]
}

// illustrate puts the charts and the map of a trial in the page.
func (l *lab) illustrate(t trial) {
	var results []replay.Result
	for _, spec := range t.specs {
		results = append(results, t.runs[spec]...)
	}
	c := report.New(t.first.Summary(), report.Runs(results))
	c.Map = report.NewMap(t.first)
	for _, s := range c.Sections() {
		if s.Table == nil {
			l.sections = append(l.sections, s)
		}
	}
}

func satisfied(r *replay.Result) float64 { return 100 * r.Satisfaction() }
func hitRatio(r *replay.Result) float64  { return 100 * r.HitRatio() }
func latency(r *replay.Result) float64   { return r.MeanLatency }
func meanHops(r *replay.Result) float64  { return r.MeanHops }
