package league

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/tune"
	"github.com/ndnroam/ndnroam/internal/spectext"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// The columns of the table. A rival's SPEC in a case is the best that tuning found for it there.
var (
	papers  = []string{"ctxcap", "ocp", "cedo", "enroute"}
	columns = slices.Concat([]string{"lce+lru"}, papers, []string{"grims", "best baseline", "roam"})
)

// The seed that rivals are tuned on is none of those that all are judged on.
const tuningSeed = 1000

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
	Format int   `json:"format"`
	Rows   []Row `json:"rows"`
}

// Options say what to run.
type Options struct {
	Data           string
	Cases          []Case
	Seeds, Workers int
	Progress       func(float64)
}

// Run plays the cases.
func Run(ctx context.Context, o Options) (*Table, error) {
	t := &Table{replay.FormatVersion, make([]Row, len(o.Cases))}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	for i, c := range o.Cases {
		o.Progress(float64(i) / float64(len(o.Cases)))
		group.Go(func() error {
			t.Rows[i] = Row{Case: c, Specs: map[string]string{"lce+lru": "lce+lru", "roam": "roam"}, Satisfied: map[string]stats.Interval{}}
			r, err := c.Load(ctx, o.Data)
			if err == nil {
				err = t.Rows[i].tuneRivals(ctx, r)
			}
			if err == nil {
				err = t.Rows[i].judge(ctx, r, o.Seeds)
			}
			return err
		})
	}
	return t, group.Wait()
}

func (row *Row) tuneRivals(ctx context.Context, r *replay.Replay) error {
	search := tune.Search{
		Replay: r, Goal: tune.Goals["satisfaction"], Options: replay.RunOptions{Seeds: []uint64{tuningSeed}, Workers: 1},
		Parse: ndnroam.Parse, Whole: ndnroam.Policies(),
	}
	pairs, err := search.Pairs(ctx)
	if err != nil {
		return err
	}
	pairs = slices.DeleteFunc(pairs, func(spec string) bool { return spectext.Parts(spec)[0] == "ctxcap" })
	for _, column := range columns[1 : len(columns)-1] {
		// ctxCAP may have the best evictor, as well as its paper's two.
		starts := map[string][]string{"best baseline": pairs[:2], "ctxcap": {"ctxcap+pfifo", "ctxcap+lru", "ctxcap+" + spectext.Parts(pairs[0])[1]}}[column]
		if starts == nil {
			starts = []string{column}
		}
		for i := range starts {
			if starts[i], err = search.Settings(ctx, starts[i]); err != nil {
				return err
			}
		}
		if starts, err = search.Rank(ctx, column, starts); err != nil {
			return err
		}
		row.Specs[column] = starts[0]
	}
	return nil
}

func (row *Row) judge(ctx context.Context, r *replay.Replay, seeds int) error {
	o := replay.RunOptions{Workers: 1}
	for seed := range uint64(seeds) {
		o.Seeds = append(o.Seeds, seed+1)
	}
	for _, column := range columns {
		build, err := ndnroam.Parse(row.Specs[column])
		if err != nil {
			return err
		}
		results, err := r.Run(ctx, []replay.Policy{{Name: column, Build: build}}, o)
		if err != nil {
			return err
		}
		row.Satisfied[column] = stats.Of(stats.Each(results, tune.Goals["satisfaction"].Of))
		if first := &results[0]; column == "roam" {
			row.ControlShare = 100 * float64(first.ControlBytes) / (tune.Goals["traffic"].Of(first) * float64(max(1, first.Satisfied)))
		}
	}
	bounds, err := r.Bounds(ctx, o)
	for _, b := range bounds {
		row.Oracle += 100 * b.Oracle.Satisfaction() / float64(seeds)
		row.Ceiling += 100 * float64(b.Ceiling) / float64(max(1, b.Oracle.Requests)) / float64(seeds)
	}
	return err
}
