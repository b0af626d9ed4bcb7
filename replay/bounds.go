package replay

import (
	"context"
	"errors"

	"github.com/ndnroam/ndnroam/replay/internal/bounds"
)

// Bounds are two yardsticks for the policies that ran with one seed.
type Bounds struct {
	// Ceiling is the number of the requests that any policy could satisfy in time,
	// with unlimited storage and bandwidth: those whose content could have reached
	// the consumer from a producer, carried from contact to contact since the start.
	Ceiling int64 `json:"ceiling"`
	// Oracle is the replay of one fixed placement within the real capacities, chosen
	// greedily with all the contacts and requests known. Each copy appears at no cost
	// when it could first have got there. It is no upper bound: a policy that
	// follows a change in demand can pass it.
	Oracle Result `json:"oracle"`
}

// Bounds works out the yardsticks for each seed.
func (r *Replay) Bounds(ctx context.Context, o RunOptions) ([]Bounds, error) {
	if r.summary.RequestsDependOnPolicy {
		return nil, errors.New("bounds need requests that are known beforehand, and those of ndnSIM's consumer are not; " +
			"do without the bounds, or use the plain consumer")
	}
	spread := bounds.NewSpread(&r.world)
	return inParallel(ctx, 1, o, func(ctx context.Context, j job) (Bounds, error) {
		ceiling, err := spread.Ceiling(ctx, j.seed)
		if err != nil {
			return Bounds{}, err
		}
		gifts, err := spread.Place(ctx, j.seed)
		if err != nil {
			return Bounds{}, err
		}
		oracle := Policy{Name: "oracle", Build: bounds.Keep(&r.world, gifts)}
		result, err := r.runOne(ctx, oracle, j, gifts)
		return Bounds{Ceiling: ceiling, Oracle: result}, err
	})
}
