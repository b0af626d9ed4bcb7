package replacement

import (
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Random evicts any entry with the same chance.
//
// Source: Podlipnig and Böszörményi, "A survey of web cache replacement
// strategies", ACM Computing Surveys 35(4), 2003.
func Random(node ndncache.Node) ndncache.Evictor { return &random{rand: node.Rand("random evictor")} }

type random struct {
	rand  *rand.Rand
	held  []*ndncache.Entry
	place ndncache.PerEntry[int32]
	// A draw stands for one instant. Were it to stand until evicted, an entry
	// that wins every duel would shut the store.
	drawn   *ndncache.Entry
	drawnAt ndncache.Time
}

func (r *random) Add(_ ndncache.Time, e *ndncache.Entry) {
	*r.place.At(e) = int32(len(r.held))
	r.held, r.drawn = append(r.held, e), nil
}

func (r *random) Touch(ndncache.Time, *ndncache.Entry) {}

func (r *random) Remove(e *ndncache.Entry) {
	i, last := *r.place.At(e), r.held[len(r.held)-1]
	r.held[i], *r.place.At(last) = last, i
	r.held, r.drawn = r.held[:len(r.held)-1], nil
}

func (r *random) Victim(now ndncache.Time) *ndncache.Entry {
	if len(r.held) > 0 && (r.drawn == nil || r.drawnAt != now) {
		r.drawn, r.drawnAt = r.held[r.rand.IntN(len(r.held))], now
	}
	return r.drawn
}
