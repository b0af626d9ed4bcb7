package memory

import (
	"context"
	"errors"
	"runtime"
	"time"
)

// ErrExhausted is in the error of work that a [Guard] has stopped.
var ErrExhausted = errors.New("the memory ran out")

// An exhaustion is ErrExhausted with the limit that was met.
type exhaustion struct{ limit Limit }

func (e exhaustion) Error() string { return ErrExhausted.Error() + ": " + e.limit.String() }

func (exhaustion) Unwrap() error { return ErrExhausted }

// IsBare reports whether an error is that of a [Guard], with nothing yet added to it.
func IsBare(err error) bool {
	_, isBare := err.(exhaustion) //nolint:errorlint // one that is wrapped has its remedy
	return isBare
}

// Guard does some work, and cancels its context if live data passes the limit. The cause
// is then [ErrExhausted], which it returns in place of the cancellation. The caller adds the remedy.
func Guard(ctx context.Context, work func(context.Context) error) error {
	guarded, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go watch(guarded, stop)

	err := work(guarded)
	if cause := context.Cause(guarded); errors.Is(err, context.Canceled) && errors.Is(cause, ErrExhausted) {
		return cause
	}
	return err
}

// watch looks at the heap until the context ends.
func watch(ctx context.Context, stop context.CancelCauseFunc) {
	const (
		period = 10 * time.Millisecond
		// slack is the share of the limit that is allocated between two collections, at least.
		slack = 0.05
	)
	limit := Current()
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}

		// Only a new collection can tell data from garbage.
		suspect := min(limit.Usable(), live()) + slack*limit.Usable()
		if allocated() <= max(limit.Usable(), suspect) {
			continue
		}
		runtime.GC()
		if live() > limit.Usable() {
			stop(exhaustion{limit: limit})
			return
		}
	}
}
