package memory

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/ndnroam/ndnroam/internal/progress"
)

// ShareOut does some work with as many of the workers as fit, and notes any change. Whenever
// [CheckWorkers] finds them too many, or a [Guard] stops them, it calls work again with
// fewer. So work must keep what it has finished.
func ShareOut(ctx context.Context, workers int, work func(ctx context.Context, workers int) error) error {
	if most := mostWorkers(); workers > most {
		progress.Notef(ctx, "%s at a time, since more would only wait for a core", countRuns(most))
		workers = most
	}
	for {
		err := work(context.WithValue(ctx, atOnceKey{}, workers*atOnce(ctx)), workers)
		crowd, isCrowd := errors.AsType[*crowdError](err)
		switch {
		case workers <= 1 || ctx.Err() != nil:
			return err
		case isCrowd:
			workers = min(workers-1, crowd.fit)
			progress.Notef(ctx, "%s at a time, since %v", countRuns(workers), crowd)
		case errors.Is(err, ErrExhausted):
			workers /= 2
			progress.Notef(ctx, "%s at a time, since more did not fit in memory: %v", countRuns(workers), Current())
		default:
			return err
		}
		runtime.GC() // so that the next try has the room of the last
	}
}

// mostWorkers bounds the threads that can block in a system call, each of which has a stack that is not on the heap.
func mostWorkers() int { return max(16, 2*runtime.GOMAXPROCS(0)) }

func countRuns(count int) string {
	if count == 1 {
		return "1 run"
	}
	return fmt.Sprint(count, " runs")
}

type atOnceKey struct{}

// atOnce is the number of workers among which the context's work is shared out.
func atOnce(ctx context.Context) int {
	if count, found := ctx.Value(atOnceKey{}).(int); found {
		return count
	}
	return 1
}

// CheckWorkers takes the estimates of what the workers share and of what each needs.
// If only fewer would fit, it returns an error that is for [ShareOut]. One always may try.
func CheckWorkers(ctx context.Context, shared, each Bytes) error {
	limit := Current()
	fit := max(1, (limit.Usable()-shared)/each)
	if Bytes(atOnce(ctx)) <= fit {
		return nil
	}
	return &crowdError{fit: int(fit), shared: shared, each: each, limit: limit}
}

type crowdError struct {
	fit          int
	shared, each Bytes
	limit        Limit
}

func (e *crowdError) Error() string {
	return fmt.Sprintf("each may take %v of memory beside the %v that they share, and %v", e.each, e.shared, e.limit)
}
