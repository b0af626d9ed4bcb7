package replacement

import (
	"math/bits"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// UniversalSettings are the weights of [Universal].
type UniversalSettings struct {
	Distance *float64 `key:"distance" default:"1" min:"0" max:"1000" try:"0.25,1" help:"weight of each hop from the node that served the Data"`
	Requests *float64 `key:"requests" default:"1" min:"0" max:"1000" help:"weight of each request"`
	Faces    *float64 `key:"faces" default:"1" min:"0" max:"1000" try:"0,1" help:"weight of each distinct neighbour that asked"`
}

// Universal evicts the entry with the lowest score from its distance to the
// source, its request count and its number of faces.
//
// This is our reading of an outline: the score is a weighted sum, and an
// entry's faces are the distinct neighbours that asked for it, counted up to 64.
//
// Source: Panigrahi et al., "Universal caching model and Markov-based cache
// analysis for information centric networks", ANTS 2014.
func Universal(s UniversalSettings) (ndncache.Evictor, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	return &universal{perHop: *s.Distance, perRequest: *s.Requests, perFace: *s.Faces}, nil
}

type universal struct {
	ranking[float64]
	perHop, perRequest, perFace float64
	usage                       ndncache.PerEntry[usage]
}

type usage struct {
	faces    uint64 // a bit for each neighbour, by its ID modulo 64
	requests uint32
	hops     uint8
}

func (u *universal) Observe(e ndncache.Event) {
	if e.Kind != ndncache.Inserted && e.Kind != ndncache.Hit {
		return
	}
	use := u.usage.At(e.Entry)
	if e.Kind == ndncache.Inserted {
		*use = usage{hops: e.Data.Hops}
	}
	if e.Interest != nil {
		use.requests++
		use.faces |= 1 << (e.Interest.From % 64)
	}
}

func (u *universal) Add(_ ndncache.Time, e *ndncache.Entry) {
	use := u.usage.At(e)
	faces := bits.OnesCount64(use.faces)
	score := u.perHop*float64(use.hops) + u.perRequest*float64(use.requests) + u.perFace*float64(faces)
	u.rank(e, score)
}

func (u *universal) Touch(now ndncache.Time, e *ndncache.Entry) { u.Add(now, e) }
