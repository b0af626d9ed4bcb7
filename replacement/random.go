package replacement

import (
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Random evicts any entry with the same chance.
//
// Source: Podlipnig and Böszörményi, "A survey of web cache replacement
// strategies", ACM Computing Surveys 35(4), 2003.
func Random(node ndncache.Node) ndncache.Evictor {
	return &random{rand: node.Rand("random evictor")}
}

type random struct {
	rand  *rand.Rand
	held  []*ndncache.Entry
	place ndncache.PerEntry[int32] // in held
	// A draw stands for one instant. Were it to stand until evicted, an entry
	// that wins every duel would shut the store.
	drawn   *ndncache.Entry
	drawnAt ndncache.Time
}

func (r *random) Add(_ ndncache.Time, e *ndncache.Entry) {
	*r.place.At(e) = int32(len(r.held))
	r.held = append(r.held, e)
	r.drawn = nil
}

func (r *random) Touch(ndncache.Time, *ndncache.Entry) {}

// Remove moves the last entry into the gap.
func (r *random) Remove(e *ndncache.Entry) {
	gap := *r.place.At(e)
	last := r.held[len(r.held)-1]
	r.held[gap] = last
	*r.place.At(last) = gap

	r.held = r.held[:len(r.held)-1]
	r.drawn = nil
}

func (r *random) Victim(now ndncache.Time) *ndncache.Entry {
	drawStands := r.drawn != nil && r.drawnAt == now
	if !drawStands && len(r.held) > 0 {
		r.drawn = r.held[r.rand.IntN(len(r.held))]
		r.drawnAt = now
	}
	return r.drawn
}
