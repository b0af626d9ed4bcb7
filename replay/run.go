package replay

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ndnroam/ndnroam/geo"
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
	// Events, if set, is told all that the nodes do. The runs then go one at a time.
	Events func(Event)
}

// An Event is one thing that a node did.
type Event struct {
	Policy string      `json:"policy"`
	Seed   uint64      `json:"seed"`
	At     geo.Seconds `json:"t"`
	Node   string      `json:"node"`
	// Kind is "request", "interest", "data" or "control" for what came to the
	// node; "inserted", "evicted" or "erased" for its store; "satisfied" or
	// "expired" for its requests; or "undelivered" for Data that it could not hand over.
	Kind string `json:"event"`
	Name string `json:"name,omitempty"`
	// From is the node that sent the packet.
	From string `json:"from,omitempty"`
	Why  string `json:"why,omitempty"`
}

// Run replays every policy with every seed. The results are in the order of
// the policies, and for each policy in that of the seeds.
func (r *Replay) Run(ctx context.Context, policies []Policy, o RunOptions) ([]Result, error) {
	return inParallel(ctx, len(policies), o, func(ctx context.Context, i int, seed uint64, extras engine.Options) (Result, error) {
		return r.runOne(ctx, policies[i], seed, o.Events, extras)
	})
}

func (r *Replay) runOne(ctx context.Context, policy Policy, seed uint64, events func(Event), extras engine.Options) (Result, error) {
	if events != nil {
		extras.Trace = func(n engine.Note) {
			e := Event{Policy: policy.Name, Seed: seed, At: geo.Seconds(n.At.Seconds()), Node: r.world.Nodes[n.Node].Name, Kind: n.What, Why: n.Why}
			if n.Name != (ndncache.Name{}) {
				e.Name = n.Name.String()
			}
			if n.Peer >= 0 {
				e.From = r.world.Nodes[n.Peer].Name
			}
			events(e)
		}
	}
	books, err := engine.Run(ctx, &r.world, policy.Build, seed, extras)
	if err != nil {
		return Result{}, fmt.Errorf("policy %s: %w", policy.Name, err)
	}
	result := r.newResult(books)
	result.Policy, result.Seed = policy.Name, seed
	return result, nil
}

// inParallel does each of some tasks with each seed.
func inParallel[T any](ctx context.Context, tasks int, o RunOptions, do func(context.Context, int, uint64, engine.Options) (T, error)) ([]T, error) {
	if len(o.Seeds) == 0 {
		o.Seeds = []uint64{1}
	}
	if o.Workers < 0 {
		return nil, fmt.Errorf("there cannot be %d workers; use 0 for one on each core", o.Workers)
	}
	if o.Events != nil {
		o.Workers = 1
	}
	results := make([]T, tasks*len(o.Seeds))
	progress := newProgress(len(results), o.Progress)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	for i := range results {
		group.Go(func() (err error) {
			if err = ctx.Err(); err == nil {
				results[i], err = do(ctx, i/len(o.Seeds), o.Seeds[i%len(o.Seeds)], engine.Options{Progress: progress()})
			}
			return err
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
