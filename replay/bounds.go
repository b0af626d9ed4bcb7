package replay

import (
	"context"
	"errors"
	"fmt"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/replay/internal/bounds"
)

// Bounds are two yardsticks for the policies that ran with one seed.
type Bounds struct {
	// Ceiling is the number of the requests that any policy could satisfy in time,
	// with unlimited storage and bandwidth: those whose content could have reached
	// the consumer from a producer, carried from contact to contact since the start.
	// Only an object has to be taken in at the consumer's own rate, and a report while it is fresh.
	// With a channel, any two nodes within its horizon count as in contact.
	Ceiling int64 `json:"ceiling"`
	// Oracle is the replay of one fixed placement within the real capacities, chosen
	// greedily with all the contacts and requests known. Each copy appears at no cost
	// when it could first have got there, and a new version in place of the old. It is no upper bound: a policy that
	// follows a change in demand can pass it.
	Oracle Result `json:"oracle"`
}

// Bounds works out the yardsticks for each seed.
func (r *Replay) Bounds(ctx context.Context, o RunOptions) ([]Bounds, error) {
	if r.summary.RequestsDependOnPolicy {
		return nil, errors.New("bounds need requests that are known beforehand, and those of ndnSIM's consumer are not; " +
			"do without the bounds, or use the plain consumer")
	}
	reaches, err := r.farthestReaches(ctx)
	if err != nil {
		return nil, err
	}
	spread := bounds.NewSpread(&r.world, reaches, r.allRequests())
	b := batch[Bounds]{
		RunOptions: o,
		tasks:      1,
		needs:      r.footprint.with(r.oracleCost(spread), r.resultsCost(len(o.seeds()))),
		do:         func(ctx context.Context, j job) (Bounds, error) { return r.boundsOf(ctx, spread, j) },
	}
	all, err := b.inParallel(ctx)
	return all, withRemedy(err, "finding the bounds", oracleRemedy)
}

func (r *Replay) boundsOf(ctx context.Context, spread *bounds.Spread, j job) (Bounds, error) {
	const afterCeiling, afterPlacing = 0.02, 0.45 // usual shares of the time
	show := j.progress
	ceiling, err := spread.Ceiling(ctx, j.seed, progress.Part(show, 0, afterCeiling))
	if err != nil {
		return Bounds{}, err
	}
	gifts, err := spread.Place(ctx, j.seed, progress.Part(show, afterCeiling, afterPlacing))
	if err != nil {
		return Bounds{}, err
	}
	j.progress = progress.Part(show, afterPlacing, 1)
	oracle := Policy{Name: "oracle", Build: bounds.Keep(&r.world, gifts)}
	result, err := r.runOne(ctx, oracle, j, gifts)
	return Bounds{Ceiling: ceiling, Oracle: result}, err
}

const oracleRemedy = "shorten the duration, or do without the bounds"

// oracleCost is that of knowing all the measured requests at once.
func (r *Replay) oracleCost(spread *bounds.Spread) cost {
	const storesInReach memory.Bytes = 150 // of each request, in a city
	measured := float64(1 - r.summary.Warmup/r.summary.Duration)
	c := cost{
		what:   fmt.Sprintf("the oracle's list of about %s requests", count(toTwoFigures(measured*r.allRequests()))),
		remedy: oracleRemedy,
	}
	for i, requests := range r.requests {
		c.perRun += spread.BytesPerRequest(&r.world.Demands[i].Terms).Times(measured * requests)
		c.mayGrow += storesInReach.Times(measured * requests)
	}
	return c
}
