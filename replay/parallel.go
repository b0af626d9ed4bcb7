package replay

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/progress"
)

// A job is one task with one seed.
type job struct {
	task     int
	seed     uint64
	progress func(share float64)
	// events is nil unless the caller wants them.
	events func(Event)
}

// A batch is some tasks, each to be done with each seed.
type batch[T any] struct {
	RunOptions
	tasks int
	// needs has the costs of the replay, of one job and of all the results.
	needs footprint
	do    func(context.Context, job) (T, error)

	results  []T
	finished []bool
	sum      *progress.Sum
}

// inParallel does the jobs, as many at a time as there are workers and as fit in memory.
// The results are by task, and then by seed.
func (b *batch[T]) inParallel(ctx context.Context) ([]T, error) {
	if b.Workers < 0 {
		return nil, fmt.Errorf("there cannot be %d workers; use 0 for one on each core", b.Workers)
	}
	if err := b.needs.check(); err != nil {
		return nil, err
	}
	jobs := b.tasks * len(b.seeds())
	b.results = make([]T, jobs)
	b.finished = make([]bool, jobs)
	b.sum = progress.NewSum(jobs, b.Progress)

	total := b.needs.total()
	err := memory.ShareOut(ctx, min(b.workers(), max(1, jobs)), func(ctx context.Context, workers int) error {
		if err := memory.CheckWorkers(ctx, total.shared, total.perRun+total.mayGrow); err != nil {
			return err
		}
		return memory.Guard(ctx, func(ctx context.Context) error { return b.doUnfinished(ctx, workers) })
	})
	if err != nil {
		return nil, err
	}
	return b.results, nil
}

func (b *batch[T]) doUnfinished(ctx context.Context, workers int) error {
	group, jobCtx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for turn := range b.results {
		i := b.jobOfTurn(turn)
		if !b.finished[i] && jobCtx.Err() == nil {
			group.Go(func() error { return b.doOne(jobCtx, i) })
		}
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// jobOfTurn has the tasks take turns, so that the first jobs are a fair sample of the time
// that all will take. But events come in the order of the results.
func (b *batch[T]) jobOfTurn(turn int) int {
	if b.Events != nil {
		return turn
	}
	task, seed := turn%b.tasks, turn/b.tasks
	return task*len(b.seeds()) + seed
}

func (b *batch[T]) doOne(ctx context.Context, i int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	seeds := b.seeds()
	j := job{task: i / len(seeds), seed: seeds[i%len(seeds)], progress: b.sum.Job(), events: b.Events}
	result, err := b.do(ctx, j)
	if err != nil {
		j.progress(0)
		return err
	}
	b.results[i] = result
	b.finished[i] = true
	return nil
}

func (o *RunOptions) seeds() []uint64 {
	if len(o.Seeds) == 0 {
		return []uint64{1}
	}
	return o.Seeds
}

func (o *RunOptions) workers() int {
	if o.Events != nil {
		return 1
	}
	return cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
}
