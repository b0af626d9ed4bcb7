package sweep

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// Options say how to run.
type Options struct {
	Shard   Shard
	Workers int
	// Builders are those of the plan's policies.
	Builders []ndncache.Builder
	// Loaded is told of each cell that has runs to do, in their order, and Progress of the share done.
	Loaded   func(report.Settings, replay.Summary)
	Progress func(float64)
	Events   func(replay.Event)
}

func (o Options) workers() int {
	if o.Events != nil {
		return 1 // so that the events of two runs do not mix
	}
	return cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
}

// Run does the runs of a shard that are missing, and returns their number. Only
// the replays in use are held, and no result is, so memory does not grow with the runs.
func (f *Folder) Run(ctx context.Context, o Options) (count int, err error) {
	var finished atomic.Int64
	err = memory.ShareOut(ctx, min(o.workers(), max(1, o.Shard.countBelow(f.Runs()))), func(ctx context.Context, workers int) error {
		return f.runMissing(ctx, o, workers, &finished)
	})
	return int(finished.Load()), err
}

func (f *Folder) runMissing(ctx context.Context, o Options, workers int, finished *atomic.Int64) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	sum := progress.NewSum(o.Shard.countBelow(f.Runs()), o.Progress)

	claim := sync.OnceValue(f.claim)
	loadAndRun := func(index int, load loader) error {
		r, err := load()
		if err != nil {
			return err
		}
		if err := claim(); err != nil {
			return err
		}
		if err := f.runOne(ctx, r, index, o, sum.Job()); err != nil {
			return err
		}
		finished.Add(1)
		return nil
	}

	loaderOf := f.loaders(ctx, o.Loaded)
	for index := range o.Shard.indexesBelow(f.Runs()) {
		if ctx.Err() != nil {
			break
		}
		if f.Has(index) {
			sum.Skip()
			continue
		}
		load := loaderOf(f.job(index).cell)
		group.Go(func() error { return loadAndRun(index, load) })
	}

	errStopped := ctx.Err() // read first, since Wait ends the context
	errRun := group.Wait()
	if err := cmp.Or(errRun, errStopped); err != nil {
		return err
	}
	return claim()
}

// runOne does a run and writes its file. The very first also writes the map.
func (f *Folder) runOne(ctx context.Context, r *replay.Replay, index int, o Options, show func(share float64)) error {
	j := f.job(index)
	rec := record{
		Format:   f.Format,
		Version:  version.String(),
		Sweep:    f.planHash,
		Index:    index,
		Settings: f.settingsOf(j.cell),
		Scenario: r.Summary(),
	}

	options := replay.RunOptions{Seeds: []uint64{j.seed}, Progress: show, Events: o.Events}
	if f.isOfBounds(j) {
		bounds, err := r.Bounds(ctx, options)
		if err != nil {
			return err
		}
		rec.Bounds = &bounds[0]
		rec.Sample = rec.Bounds.Oracle.Sample
	} else {
		policy := replay.Policy{Name: f.Policies[j.policy], Build: o.Builders[j.policy]}
		results, err := r.Run(ctx, []replay.Policy{policy}, options)
		if err != nil {
			return err
		}
		rec.Result = &results[0]
		rec.Sample = rec.Result.Sample
	}

	isOnTheMap := j.cell == 0 && j.seed == f.FirstSeed
	if !isOnTheMap {
		rec.Sample = nil
	}
	if index == 0 {
		if err := f.writeMap(report.NewMap(r)); err != nil {
			return err
		}
	}
	return writeJSON(f.fileOf(index), rec)
}
