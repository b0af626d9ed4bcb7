// Package league sets the policies against each other, on cases that were fixed before roam was designed.
package league

import (
	"cmp"
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/datafolder"
	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// A Row is one case's results.
type Row struct {
	Case
	// Specs and Satisfied are by column. Each figure is a percentage.
	Specs     map[string]string         `json:"specs"`
	Satisfied map[string]stats.Interval `json:"satisfied"`
	Oracle    float64                   `json:"oracle"`
	Ceiling   float64                   `json:"ceiling"`
	// ControlShare is roam's control bytes, as a percentage of all bytes on all links.
	ControlShare float64 `json:"control_share"`
}

// A Table is the league's results.
type Table struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Rows    []Row  `json:"rows"`
}

// Options say what to run.
type Options struct {
	// Data is the folder of the public traces.
	Data     string
	Cases    []Case
	Seeds    int
	Workers  int
	Progress func(share float64)
}

// Run plays the cases.
func Run(ctx context.Context, o Options) (*Table, error) {
	if err := checkData(o.Data, o.Cases); err != nil {
		return nil, err
	}
	rows := make([]Row, len(o.Cases))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	for i, c := range o.Cases {
		o.Progress(float64(i) / float64(len(o.Cases)))
		rows[i].Case = c
		group.Go(func() error { return rows[i].play(ctx, o) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return &Table{Format: replay.FormatVersion, Version: version.String(), Rows: rows}, nil
}

// checkData comes first, so that a trace that is missing costs no case that has been played.
func checkData(folder string, cases []Case) error {
	var traces []string
	for _, c := range cases {
		traces = append(traces, c.city.traces...)
	}
	return datafolder.Check(folder, traces...)
}

// play fills in the results of the row's case.
func (row *Row) play(ctx context.Context, o Options) error {
	r, err := row.Load(ctx, o.Data)
	if err != nil {
		return err
	}
	row.Specs, err = chooseSpecs(ctx, r)
	if err != nil {
		return err
	}

	judging := replay.RunOptions{Workers: 1}
	for i := range uint64(o.Seeds) {
		judging.Seeds = append(judging.Seeds, i+1)
	}
	if err := row.judge(ctx, r, judging); err != nil {
		return err
	}
	return row.addBounds(ctx, r, judging)
}

func (row *Row) judge(ctx context.Context, r *replay.Replay, o replay.RunOptions) error {
	row.Satisfied = map[string]stats.Interval{}
	for _, column := range columns() {
		build, err := ndnroam.Parse(row.Specs[column])
		if err != nil {
			return err
		}
		results, err := r.Run(ctx, []replay.Policy{{Name: column, Build: build}}, o)
		if err != nil {
			return err
		}
		row.Satisfied[column] = stats.Of(stats.Each(results, metrics.Satisfied.Of))
		if column == roam {
			row.ControlShare = controlShare(&results[0])
		}
	}
	return nil
}

func controlShare(r *replay.Result) float64 {
	allBytes := metrics.Traffic.Of(r) * float64(max(1, r.Satisfied))
	return 100 * float64(r.ControlBytes) / allBytes
}

// addBounds sets the oracle and the ceiling to their means over the seeds.
func (row *Row) addBounds(ctx context.Context, r *replay.Replay, o replay.RunOptions) error {
	bounds, err := r.Bounds(ctx, o)
	if err != nil {
		return err
	}
	seeds := float64(len(o.Seeds))
	for _, b := range bounds {
		row.Oracle += metrics.Satisfied.Of(&b.Oracle) / seeds
		row.Ceiling += metrics.Percent(b.Ceiling, b.Oracle.Requests) / seeds
	}
	return nil
}
