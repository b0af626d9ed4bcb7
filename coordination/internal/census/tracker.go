package census

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/ndncache"
)

// spreadTime is how long a node counts as about to send an Interest: the paper's access delay.
const spreadTime = 250 * time.Millisecond

// A tracker follows the state of each chunk at a node.
type tracker struct {
	slots      int
	neighbours ndncache.Estimator
	lifetime   ndncache.Estimator
	chunks     *ndncache.Table[Chunk, activity]
}

// An activity is what a node has lately had to do with one chunk.
type activity struct {
	asked      ndncache.Time // when the wait began
	waitsUntil ndncache.Time
	consumer   bool // the node's own application asked, so it is no mere relay
	have       bool
	requests   uint8 // since the last report
}

func newTracker(node ndncache.Node) tracker {
	lifetime, _ := estimators.Lifetime(estimators.LifetimeSettings{}) // the defaults are valid
	return tracker{
		slots:      min(node.Slots(), math.MaxInt32),
		neighbours: estimators.Neighbours(node),
		lifetime:   lifetime,
		chunks:     ndncache.NewTable[Chunk, activity](MostItems),
	}
}

// Observe follows the node's events.
func (t *tracker) Observe(e ndncache.Event) {
	t.neighbours.Observe(e)
	t.lifetime.Observe(e)
	a := t.chunks.Put(ChunkOf(e.Name))

	if e.Kind == ndncache.Miss && a.idle(e.Now) {
		a.asked = e.Now
		a.consumer = false
	}

	ownRequest := e.Kind.Asks() && e.Interest.Hops == 0
	if ownRequest {
		a.consumer = true
		if !e.Interest.Retry {
			a.requests = min(a.requests+1, mostRequests)
		}
	}

	switch e.Kind {
	case ndncache.Miss:
		a.waitsUntil = max(a.waitsUntil, e.Now.Add(e.Interest.Lifetime))
	case ndncache.Arrived:
		a.waitsUntil = e.Now
	case ndncache.Hit, ndncache.Inserted:
		a.have = true
	case ndncache.Evicted, ndncache.Erased:
		a.have = false
		a.consumer = false
	default:
	}
}

// idle reports whether the node neither has the chunk nor waits for it.
func (a *activity) idle(now ndncache.Time) bool { return !a.have && a.waitsUntil <= now }

func (a *activity) state(now ndncache.Time) State {
	if a.idle(now) {
		return Idle
	}

	role := Forward
	if a.consumer {
		role = Request
	}
	switch {
	case a.have:
		return role | Have
	case now.Sub(a.asked) < spreadTime:
		return role | Spread
	default:
		return role
	}
}

// takeReport returns the node's state, starts counting requests afresh, and forgets the idle chunks.
func (t *tracker) takeReport(now ndncache.Time) Report {
	report := Report{
		Slots:      t.slots,
		Neighbours: t.neighbours.Estimate(now, ndncache.Name{}),
		Lifetime:   t.lifetime.Estimate(now, ndncache.Name{}),
	}
	for chunk, a := range t.chunks.All() {
		state := a.state(now)
		if state == Idle && a.requests == 0 {
			t.chunks.Delete(chunk)
			continue
		}
		report.Items = append(report.Items, Item{Chunk: chunk, State: state, Requests: a.requests})
		a.requests = 0
	}
	return report
}
