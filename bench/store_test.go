// Package bench times ndnroam beside other libraries. It is a module of its
// own, so that they stay out of an importer's go.sum.
package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	entries    = 1 << 16
	operations = 1 << 21
)

// names returns count names in a random order. Each call makes its own copies,
// as a parser would, so no comparison is cut short by equal pointers.
func names(count int) []ndncache.Name {
	all := make([]ndncache.Name, count)
	random := rand.New(rand.NewPCG(1, 1))
	for i, n := range random.Perm(count) {
		all[i] = ndncache.MustParseName(fmt.Sprintf("/porto/video/%d/seg=%d", n/100, n%100))
	}
	return all
}

// A store takes a name, and on a miss stores it.
type store func(name ndncache.Name) (hit bool)

func ours(b *testing.B, spec string) store {
	build := fixture.Must(ndnroam.Parse(spec))(b)
	cache := fixture.Must(ndncache.New[*int](ndncache.Node{Capacity: entries}, build, nil))(b)
	interest := &ndncache.Interest{Hops: 1}
	data := &ndncache.Data{Hops: 1}
	packet := new(int)
	return func(name ndncache.Name) bool {
		interest.Name = name
		_, hit := cache.OnInterest(0, interest, nil)
		if !hit {
			data.Name = name
			cache.OnData(0, data, interest, packet)
		}
		return hit
	}
}

func peer(b *testing.B) store {
	cache := fixture.Must(simplelru.NewLRU[string, *int](entries, nil))(b)
	packet := new(int)
	return func(name ndncache.Name) bool {
		_, hit := cache.Get(name.Wire())
		if !hit {
			cache.Add(name.Wire(), packet)
		}
		return hit
	}
}

// compare fills both stores with the first names, and then times the second,
// whose number is a power of two.
func compare(b *testing.B, fill, timed []ndncache.Name, wantHit bool) {
	prepare := func(request store) func() {
		for _, name := range fill {
			request(name)
		}
		return func() {
			for i := range operations {
				hit := request(timed[i&(len(timed)-1)])
				if hit != wantHit {
					b.Fatal("the benchmark does not measure what it says")
				}
			}
		}
	}

	ourRun := prepare(ours(b, "lce+lru"))
	peerRun := prepare(peer(b))
	race(b, "simplelru", operations, ourRun, peerRun)
}

// race times both in turn, and reports the best of seven for one of so many operations.
func race(b *testing.B, peerName string, count float64, ours, peer func()) {
	for b.Loop() {
		own := math.Inf(1)
		theirs := math.Inf(1)
		for range 7 {
			own = min(own, fixture.Fastest(1, ours))
			theirs = min(theirs, fixture.Fastest(1, peer))
		}
		b.ReportMetric(own*1e9/count, "ns")
		b.ReportMetric(theirs*1e9/count, peerName+"-ns")
		b.ReportMetric(theirs/own, "×"+peerName)
	}
}

func BenchmarkStoreHit(b *testing.B) {
	asked := names(entries)
	random := rand.New(rand.NewPCG(2, 2))
	timed := make([]ndncache.Name, 4*entries)
	for i := range timed {
		wire := asked[random.IntN(entries)].Wire()
		timed[i], _ = ndncache.DecodeName([]byte(wire)) // a copy of its own
	}
	compare(b, names(entries), timed, true)
}

func BenchmarkStoreMissAndEvict(b *testing.B) {
	all := names(4 * entries)
	compare(b, all, all, false)
}
