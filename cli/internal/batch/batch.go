// Package batch replays any number of seeds in bounded memory, by holding the whole results of only some at a time.
package batch

import (
	"context"
	"runtime"
	"slices"

	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/replay"
)

// Run is [replay.Replay.Run], and keeps of each result only what keep returns. The options must list the seeds.
func Run[T any](
	ctx context.Context, r *replay.Replay, policies []replay.Policy, o replay.RunOptions, keep func(replay.Result) T,
) ([]T, error) {
	run := func(o replay.RunOptions) ([]replay.Result, error) { return r.Run(ctx, policies, o) }
	return bySeeds(len(policies), o, run, keep)
}

// Bounds is [replay.Replay.Bounds] in the same way.
func Bounds[T any](ctx context.Context, r *replay.Replay, o replay.RunOptions, keep func(replay.Bounds) T) ([]T, error) {
	run := func(o replay.RunOptions) ([]replay.Bounds, error) { return r.Bounds(ctx, o) }
	return bySeeds(1, o, run, keep)
}

// bySeeds does some tasks with each batch of seeds. Like those of run, its results are by task and then by seed.
func bySeeds[R, T any](
	tasks int, o replay.RunOptions, run func(replay.RunOptions) ([]R, error), keep func(R) T,
) ([]T, error) {
	all := len(o.Seeds)
	kept := make([]T, tasks*all)
	done := 0
	for seeds := range slices.Chunk(o.Seeds, seedsPerBatch()) {
		part := o
		part.Seeds = seeds
		if o.Progress != nil {
			part.Progress = progress.Part(o.Progress, float64(done)/float64(all), float64(done+len(seeds))/float64(all))
		}
		results, err := run(part)
		if err != nil {
			return nil, err
		}
		for i, result := range results {
			task, seed := i/len(seeds), done+i%len(seeds)
			kept[task*all+seed] = keep(result)
		}
		done += len(seeds)
	}
	return kept, nil
}

// seedsPerBatch are enough that the cores seldom wait for the last run of a batch.
func seedsPerBatch() int { return max(128, 16*runtime.GOMAXPROCS(0)) }
