package admission

import (
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// RandomSettings are the settings of [Random].
type RandomSettings struct {
	P *float64 `key:"p" default:"0.5" min:"0" max:"1" try:"0.05,0.2,0.5" help:"chance of admission"`
}

// Random admits each arrival with a fixed chance.
//
// Source: Prob(p) in Laoutaris, Che and Stavrakakis, "The LCD interconnection
// of LRU caches and its analysis", Performance Evaluation 63(7), 2006.
func Random(node ndncache.Node, s RandomSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	return &random{chance: *s.P, rand: node.Rand("rnd")}, nil
}

type random struct {
	chance float64
	rand   *rand.Rand
}

func (r *random) Admit(ndncache.Time, *ndncache.Arrival, *ndncache.Entry) bool {
	return r.rand.Float64() < r.chance
}
