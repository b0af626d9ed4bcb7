package meter

import (
	"fmt"
	"math"
	"sync/atomic"
	"time"
)

// A task is some work that has begun. Only its share is written without the meter's lock.
type task struct {
	doing string
	began time.Time
	share atomic.Uint64 // the bits of a float64
	pace  pace

	// spokeAt is the time of its last line, and gaveEstimate is set if that had one.
	spokeAt      time.Time
	gaveEstimate bool
}

func (t *task) show(share float64) { t.share.Store(math.Float64bits(share)) }

func (t *task) look(now time.Time) {
	t.pace.note(mark{at: now, share: math.Float64frombits(t.share.Load())})
}

func (t *task) isUnderWay() bool { return t.pace.isUnderWay() }

// Quick work says nothing. Work that gives no estimate has a while longer to come up with one.
const (
	firstEstimate = 3 * time.Second
	firstSign     = 6 * time.Second
	// shortestLeft is the least that is worth a line.
	shortestLeft seconds = 5
)

// line returns what there is to say in a log, if a line is due.
func (t *task) line(now time.Time) (line string, isDue bool) {
	const shortestGap, longestGap = 10 * time.Second, 10 * time.Minute
	age := now.Sub(t.began)
	gapIsOver := now.Sub(t.spokeAt) >= min(max(shortestGap, age/3), longestGap)

	left, known := t.pace.left()
	switch {
	case known && age >= firstEstimate && left >= shortestLeft && (gapIsOver || !t.gaveEstimate):
		line = fmt.Sprintf("%.0f%%, about %v left", math.Floor(100*t.pace.latest.share), left)
	case !known && age >= firstSign && gapIsOver:
		line = fmt.Sprintf("at work for %v, with no telling yet how long it will take", seconds(math.Floor(age.Seconds())))
	default:
		return "", false
	}
	t.spokeAt = now
	t.gaveEstimate = known
	return line, true
}
