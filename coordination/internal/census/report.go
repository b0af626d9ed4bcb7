package census

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Chunk stands for a name in messages. Two names that share one are planned for as one.
type Chunk uint32

// ChunkOf returns the chunk of a name.
func ChunkOf(name ndncache.Name) Chunk { return Chunk(name.Fingerprint()) }

// A State is the four bits of Xu et al. 2018, §3.2.
type State uint8

// The bits of a state.
const (
	Request State = 1 << iota
	Forward
	Spread
	Have
)

// An Item is what one node reports of one chunk.
type Item struct {
	Chunk Chunk
	State State
	// Requests counts those that the node's application made in the last slot, up to 15.
	Requests uint8
}

// MostItems keeps a report, or a plan, within one NDN packet. A node reports the chunks that were active last.
const MostItems = 1200

// A Report is one node's state. Idle chunks are left out.
type Report struct {
	// Station is the one that heard the node.
	Node, Station ndncache.NodeID
	Slots         int
	// Neighbours is their mean number, and Lifetime the seconds that entries last.
	Neighbours, Lifetime float64
	Items                []Item
}

func (r *Report) write(w control.Writer) control.Writer {
	w = w.Uint(uint64(r.Slots)).Float(r.Neighbours).Float(r.Lifetime).Uint(uint64(len(r.Items)))
	for _, item := range r.Items {
		w = append(w.Uint32(uint32(item.Chunk)), byte(item.State)<<4|item.Requests)
	}
	return w
}

func (r *Report) read(from *control.Reader) {
	r.Slots, r.Neighbours, r.Lifetime = int(from.Uint(math.MaxInt32)), from.Float(), from.Float()
	r.Items = make([]Item, from.Count(MostItems))
	for i := range r.Items {
		if chunk, bits := from.Uint32(), from.Bytes(1); bits != nil {
			r.Items[i] = Item{Chunk(chunk), State(bits[0] >> 4), bits[0] & 15}
		}
	}
}

// spreadTime is how long a node counts as about to send an Interest: the paper's access delay.
const spreadTime = 250 * time.Millisecond

// A tracker follows the state of each chunk at a node.
type tracker struct {
	slots                int
	neighbours, lifetime ndncache.Estimator
	chunks               *ndncache.Table[Chunk, activity]
}

type activity struct {
	asked, waitsUntil ndncache.Time
	consumer, have    bool
	requests          uint8
}

func newTracker(node ndncache.Node) tracker {
	lifetime, _ := estimators.Lifetime(estimators.LifetimeSettings{}) // the defaults are valid
	return tracker{min(node.Slots(), math.MaxInt32), estimators.Neighbours(node), lifetime, ndncache.NewTable[Chunk, activity](MostItems)}
}

// Observe follows the node's events.
func (t *tracker) Observe(e ndncache.Event) {
	t.neighbours.Observe(e)
	t.lifetime.Observe(e)
	a := t.chunks.Put(ChunkOf(e.Name))
	if !a.have && a.waitsUntil <= e.Now && e.Kind == ndncache.Miss {
		a.consumer, a.asked = false, e.Now
	}
	if e.Kind.Asks() && e.Interest.Hops == 0 {
		if a.consumer = true; !e.Interest.Retry {
			a.requests = min(a.requests+1, 15)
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
		a.have, a.consumer = false, false
	default:
	}
}

func (a *activity) state(now ndncache.Time) (s State) {
	switch {
	case a.have:
		s = Have
	case a.waitsUntil <= now:
		return 0
	case now.Sub(a.asked) < spreadTime:
		s = Spread
	}
	if a.consumer {
		return s | Request
	}
	return s | Forward
}

// report returns the node's state, and starts counting requests afresh.
func (t *tracker) report(now ndncache.Time) Report {
	r := Report{Slots: t.slots, Neighbours: t.neighbours.Estimate(now, ndncache.Name{}), Lifetime: t.lifetime.Estimate(now, ndncache.Name{})}
	for chunk, a := range t.chunks.All() {
		if item := (Item{chunk, a.state(now), a.requests}); item.State != 0 || item.Requests > 0 {
			r.Items, a.requests = append(r.Items, item), 0
		} else {
			t.chunks.Delete(chunk)
		}
	}
	return r
}
