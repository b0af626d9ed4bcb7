package replay

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

// A Policy is a policy to replay, and what the results call it.
type Policy struct {
	Name  string
	Build ndncache.Builder
}

// RunOptions say how to run. The zero value runs seed 1 on every core.
type RunOptions struct {
	Seeds []uint64
	// Workers is the number of runs at a time. It does not change the results.
	Workers int
	// Progress, if set, is told now and then what share of all the runs is
	// done. Its calls do not overlap.
	Progress func(share float64)
}

// Run replays every policy with every seed. The results are in the order of
// the policies, and for each policy in that of the seeds.
func (r *Replay) Run(ctx context.Context, policies []Policy, o RunOptions) ([]Result, error) {
	if len(o.Seeds) == 0 {
		o.Seeds = []uint64{1}
	}
	if o.Workers < 0 {
		return nil, fmt.Errorf("there cannot be %d workers; use 0 for one on each core", o.Workers)
	}
	results := make([]Result, len(policies)*len(o.Seeds))
	progress := newProgress(len(results), o.Progress)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	for i := range results {
		policy, seed := policies[i/len(o.Seeds)], o.Seeds[i%len(o.Seeds)]
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			books, err := engine.Run(ctx, &r.world, policy.Build, seed, progress())
			if err != nil {
				return fmt.Errorf("policy %s: %w", policy.Name, err)
			}
			results[i] = r.newResult(books)
			results[i].Policy, results[i].Seed = policy.Name, seed
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return results, nil
}

// newProgress returns a maker of the progress functions of single runs, which add up into report.
func newProgress(runs int, report func(float64)) func() func(float64) {
	var lock sync.Mutex
	total := 0.0
	return func() func(float64) {
		last := 0.0
		return func(share float64) {
			if report != nil {
				lock.Lock()
				defer lock.Unlock()
				total, last = total+share-last, share
				report(min(1, total/float64(runs)))
			}
		}
	}
}
