package replay

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// A job is one task with one seed.
type job struct {
	task     int
	seed     uint64
	progress func(share float64)
	// events is nil unless the caller wants them.
	events func(Event)
}

// inParallel does each of some tasks with each seed. The results are by task, and then by seed.
func inParallel[T any](ctx context.Context, tasks int, o RunOptions, do func(context.Context, job) (T, error)) ([]T, error) {
	if o.Workers < 0 {
		return nil, fmt.Errorf("there cannot be %d workers; use 0 for one on each core", o.Workers)
	}
	seeds := o.Seeds
	if len(seeds) == 0 {
		seeds = []uint64{1}
	}
	results := make([]T, tasks*len(seeds))
	progress := &progress{jobs: len(results), report: o.Progress}

	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(o.workers())
	for i := range results {
		j := job{task: i / len(seeds), seed: seeds[i%len(seeds)], progress: progress.ofJob(), events: o.Events}
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			result, err := do(ctx, j)
			results[i] = result
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return results, nil
}

func (o *RunOptions) workers() int {
	switch {
	case o.Events != nil:
		return 1
	case o.Workers == 0:
		return runtime.GOMAXPROCS(0)
	}
	return o.Workers
}

// progress adds up how far several jobs have got.
type progress struct {
	jobs int
	// report is nil if nobody wants to know.
	report func(share float64)

	lock sync.Mutex
	done float64 // in jobs
}

// ofJob returns the function to which one job tells its own share.
func (p *progress) ofJob() func(share float64) {
	last := 0.0
	return func(share float64) {
		if p.report == nil {
			return
		}
		p.lock.Lock()
		defer p.lock.Unlock()
		p.done = p.done + share - last
		last = share
		p.report(min(1, p.done/float64(p.jobs)))
	}
}
