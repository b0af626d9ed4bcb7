package admission

import (
	"math"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// ProbCacheSettings are the settings of [ProbCache] and [ProbCachePlus].
type ProbCacheSettings struct {
	Window float64 `key:"window" default:"10" min:"0.001" max:"1e6" try:"3,10,30" help:"the target time window, which divides the chance"`
	Count  string  `key:"count" default:"hops" oneof:"hops,stores" help:"measure the path in hops, or in stores as Icarus does"`
}

// ProbCache admits with chance TimesIn · x/c. The Interest crossed c hops, the
// Data has crossed x, and TimesIn is the capacity from here to the consumer
// over Window times this node's capacity.
//
// Interests carry the capacity that they have passed, and Data carries c.
// Without tags a node counts only its own capacity and the hops it knows of.
//
// Source: Psaras, Chai and Pavlou, "Probabilistic in-network caching for
// information-centric networks", ICN 2012.
func ProbCache(node ndncache.Node, s ProbCacheSettings) (ndncache.Admitter, error) {
	return newProbCache(node, s, false)
}

// ProbCachePlus is [ProbCache] with the chance TimesIn · (x/c)^c, which leaves
// more of the room far from the consumer to other flows.
//
// Source: Psaras, Chai and Pavlou, "In-network cache management and resource
// allocation for information-centric networks", IEEE TPDS 25(11), 2014.
func ProbCachePlus(node ndncache.Node, s ProbCacheSettings) (ndncache.Admitter, error) {
	return newProbCache(node, s, true)
}

func newProbCache(node ndncache.Node, s ProbCacheSettings, plus bool) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	return &probCache{
		window:   s.Window,
		inStores: s.Count == "stores",
		plus:     plus,
		capacity: uint64(max(0, node.Capacity)),
		rand:     node.Rand("probcache"),
	}, nil
}

type probCache struct {
	window   float64
	inStores bool // the path is measured in stores, and not in hops
	plus     bool
	capacity uint64
	rand     *rand.Rand
}

// A path is the value of the tag. On an Interest it holds the stores passed
// and their capacity; on Data, c and the capacity of the hop before.
type path struct {
	length   uint8
	capacity uint64
}

// The tag has the capacity in its high bits, and the length in its low ones.
const (
	lengthBits   = 8
	mostCapacity = 1<<(64-lengthBits) - 1
)

func pathOf(t *ndncache.Tags) (path, bool) {
	value, tagged := t.Get(tags.Path)
	return path{length: uint8(value), capacity: value >> lengthBits}, tagged
}

func (p path) writeTo(t *ndncache.Tags) {
	t.Set(tags.Path, min(p.capacity, mostCapacity)<<lengthBits|uint64(p.length))
}

// extend adds this node's store to a path.
func (p *probCache) extend(soFar path) path {
	if p.capacity == 0 {
		return soFar
	}
	return path{
		length:   max(soFar.length, soFar.length+1), // never wraps around
		capacity: soFar.capacity + p.capacity,
	}
}

func (p *probCache) TagInterest(_ ndncache.Time, interest *ndncache.Interest) {
	soFar, _ := pathOf(&interest.Tags)
	p.extend(soFar).writeTo(&interest.Tags)
}

func (p *probCache) TagData(_ ndncache.Time, data *ndncache.Data, asked *ndncache.Interest, _ *ndncache.Entry) {
	whole, tagged := pathOf(&data.Tags)
	answeredHere := data.Hops == 0
	switch {
	case answeredHere && p.inStores:
		whole, _ = pathOf(&asked.Tags)
		if !data.Original {
			whole = p.extend(whole)
		}
	case answeredHere:
		whole.length = asked.Hops
	case !tagged:
		return
	}

	whole.capacity = 0
	if p.inStores {
		whole.capacity = p.capacity
	}
	whole.writeTo(&data.Tags)
}

func (p *probCache) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	return p.rand.Float64() < p.chance(arrival)
}

func (p *probCache) chance(arrival *ndncache.Arrival) float64 {
	// Without a tag on the Data, x and c come from the hop counts.
	x := float64(max(1, arrival.Data.Hops))
	c := x
	var downstream path
	if arrival.Asked != nil {
		downstream, _ = pathOf(&arrival.Asked.Tags)
		c += float64(arrival.Asked.Hops)
	}

	whole, tagged := pathOf(&arrival.Data.Tags)
	if tagged {
		c = float64(max(1, whole.length))
	}
	if tagged && p.inStores {
		x = c - float64(downstream.length) + 1
		if whole.length > 0 && !arrival.Data.Original {
			x-- // the store that answered counts in c alone
		}
	}

	pathCapacity := max(downstream.capacity, p.capacity) + whole.capacity
	timesIn := float64(pathCapacity) / (p.window * float64(p.capacity))
	cacheWeight := min(1, max(1, x)/c)
	if p.plus {
		cacheWeight = math.Pow(cacheWeight, c)
	}
	return timesIn * cacheWeight
}
