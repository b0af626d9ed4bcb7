package sweep

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// A Shard is every Count-th run, from the run numbered Index.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (s Shard, err error) {
	if _, err := fmt.Sscanf(text+"\n", "%d/%d\n", &s.Index, &s.Count); err != nil || s.Index < 0 || s.Index >= s.Count || s.Count > mostRuns {
		return s, fmt.Errorf("%q is not a shard; write I/N with I from 0 to N − 1, as in 0/4", text)
	}
	return s, nil
}

// Options say how to run.
type Options struct {
	Shard   Shard
	Workers int
	// Builders are those of the plan's policies.
	Builders []ndncache.Builder
	// Loaded is told of the first replay, and Progress of the share done.
	Loaded   func(replay.Summary)
	Progress func(float64)
	Events   func(replay.Event)
}

func (f *Folder) load(ctx context.Context, cell int) (*replay.Replay, error) {
	r, err := replay.Load(ctx, f.scenarioOf(cell))
	if err != nil && len(f.Grid) > 0 {
		return nil, fmt.Errorf("with %v: %w", f.settingsOf(cell), err)
	}
	return r, err
}

// Run does the runs of a shard that are missing, and returns their number. Only
// the replays in use are held, and no result is, so memory does not grow with the runs.
func (f *Folder) Run(ctx context.Context, o Options) (count int, err error) {
	if o.Events != nil {
		o.Workers = 1
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	var first sync.Once
	var load func() (*replay.Replay, error)
	claim, loaded := sync.OnceValue(f.claim), -1
	for index := o.Shard.Index; index < f.Runs() && ctx.Err() == nil; index += o.Shard.Count {
		if o.Progress(float64(index) / float64(f.Runs())); f.Has(index) {
			continue
		}
		if cell := f.job(index).cell; cell != loaded {
			loaded, load = cell, sync.OnceValues(func() (*replay.Replay, error) { return f.load(ctx, cell) })
		}
		count++
		load := load
		group.Go(func() error {
			r, err := load()
			if err != nil {
				return err
			}
			if err := claim(); err != nil {
				return err
			}
			first.Do(func() { o.Loaded(r.Summary()) })
			return f.runOne(ctx, r, index, o)
		})
	}
	stopped := ctx.Err()
	if err := cmp.Or(group.Wait(), stopped); err != nil {
		return count, err
	}
	return count, claim()
}

func (f *Folder) runOne(ctx context.Context, r *replay.Replay, index int, o Options) error {
	j := f.job(index)
	rec := record{Format: f.Format, Sweep: f.sum, Index: index, Settings: f.settingsOf(j.cell), Scenario: r.Summary()}
	options := replay.RunOptions{Seeds: []uint64{j.seed}, Events: o.Events}
	if j.policy == len(f.Policies) {
		bounds, err := r.Bounds(ctx, options)
		if err != nil {
			return err
		}
		rec.Bounds, rec.Sample = &bounds[0], bounds[0].Oracle.Sample
	} else {
		results, err := r.Run(ctx, []replay.Policy{{Name: f.Policies[j.policy], Build: o.Builders[j.policy]}}, options)
		if err != nil {
			return err
		}
		rec.Result, rec.Sample = &results[0], results[0].Sample
	}
	if j.cell > 0 || j.seed != f.FirstSeed {
		rec.Sample = nil // the map is of the first cell and seed
	}
	if index == 0 {
		if err := writeJSON(filepath.Join(f.path, "map.json"), mapRecord{f.Format, f.sum, report.NewMap(r)}); err != nil {
			return err
		}
	}
	return writeJSON(f.fileOf(index), rec)
}
