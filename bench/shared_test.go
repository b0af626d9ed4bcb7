package bench

import (
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/maypok86/otter/v2"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// BenchmarkShared has two goroutines ask one store for names by Zipf's law, and store what they miss.
func BenchmarkShared(b *testing.B) {
	all, packet := names(16*entries), new(int)
	var asked [2][]ndncache.Name
	for i := range asked {
		zipf := rand.NewZipf(rand.New(rand.NewPCG(3, uint64(i))), 1.01, 1, uint64(len(all)-1))
		for range operations {
			asked[i] = append(asked[i], all[zipf.Uint64()])
		}
	}
	both := func(newStore func() store) func() {
		return func() {
			var group sync.WaitGroup
			for _, names := range asked {
				group.Go(func() {
					s := newStore()
					for _, name := range names {
						s(name)
					}
				})
			}
			group.Wait()
		}
	}
	shared := fixture.Must(ndncache.NewShared[*int](ndncache.Node{Capacity: entries}, fixture.Must(ndnroam.Parse("lce+lru"))(b), nil))(b)
	other := otter.Must(&otter.Options[string, *int]{MaximumSize: entries})
	race(b, "otter", 2*operations, both(func() store { return through(shared) }), both(func() store {
		return func(name ndncache.Name) bool {
			_, hit := other.GetIfPresent(name.Wire())
			if !hit {
				other.Set(name.Wire(), packet)
			}
			return hit
		}
	}))
}

func through(shared *ndncache.Shared[*int]) store {
	interest, data, packet := &ndncache.Interest{Hops: 1}, &ndncache.Data{Hops: 1}, new(int)
	return func(name ndncache.Name) bool {
		interest.Name, data.Name = name, name
		_, hit := shared.OnInterest(0, interest, nil)
		if !hit {
			shared.OnData(0, data, interest, packet)
		}
		return hit
	}
}
