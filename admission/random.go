package admission

import (
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// RandomSettings are the settings of [Random].
type RandomSettings struct {
	P *float64 `key:"p" default:"0.5" min:"0" max:"1" try:"0.05,0.2,0.5" help:"chance of admission"`
	// Requested is "keep" to toss only for what the node forwards, as the RND of Xu et al. 2018 does.
	Requested string `key:"requested" default:"toss" oneof:"toss,keep" help:"what becomes of Data that the node asked for itself"`
}

// Random admits each arrival with a fixed chance.
//
// Source: Prob(p) in Laoutaris, Che and Stavrakakis, "The LCD interconnection
// of LRU caches and its analysis", Performance Evaluation 63(7), 2006.
func Random(node ndncache.Node, s RandomSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	return &random{chance: *s.P, keepsRequested: s.Requested == "keep", rand: node.Rand("rnd")}, nil
}

type random struct {
	chance         float64
	keepsRequested bool
	rand           *rand.Rand
}

func (r *random) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	if r.keepsRequested && arrival.Requested() {
		return true
	}
	return r.rand.Float64() < r.chance
}
