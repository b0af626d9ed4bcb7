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
	const goroutines = 2
	requests := zipfRequests(goroutines)

	build := fixture.Must(ndnroam.Parse("lce+lru"))(b)
	shared := fixture.Must(ndncache.NewShared[*int](ndncache.Node{Capacity: entries}, build, nil))(b)
	ourRun := func() {
		inParallel(requests, func() store { return throughShared(shared) })
	}

	other := otter.Must(&otter.Options[string, *int]{MaximumSize: entries})
	peerRun := func() {
		inParallel(requests, func() store { return throughOtter(other) })
	}

	race(b, "otter", goroutines*operations, ourRun, peerRun)
}

// zipfRequests returns the names that each goroutine asks for.
func zipfRequests(goroutines int) [][]ndncache.Name {
	const exponent = 1.01
	all := names(16 * entries)
	requests := make([][]ndncache.Name, goroutines)
	for i := range requests {
		random := rand.New(rand.NewPCG(3, uint64(i)))
		zipf := rand.NewZipf(random, exponent, 1, uint64(len(all)-1))
		for range operations {
			requests[i] = append(requests[i], all[zipf.Uint64()])
		}
	}
	return requests
}

// inParallel gives each list of names a goroutine, with its own way to the store.
func inParallel(requests [][]ndncache.Name, open func() store) {
	var group sync.WaitGroup
	for _, asked := range requests {
		group.Go(func() {
			request := open()
			for _, name := range asked {
				request(name)
			}
		})
	}
	group.Wait()
}

func throughShared(shared *ndncache.Shared[*int]) store {
	interest := &ndncache.Interest{Hops: 1}
	data := &ndncache.Data{Hops: 1}
	packet := new(int)
	return func(name ndncache.Name) bool {
		interest.Name = name
		data.Name = name
		_, hit := shared.OnInterest(0, interest, nil)
		if !hit {
			shared.OnData(0, data, interest, packet)
		}
		return hit
	}
}

func throughOtter(cache *otter.Cache[string, *int]) store {
	packet := new(int)
	return func(name ndncache.Name) bool {
		_, hit := cache.GetIfPresent(name.Wire())
		if !hit {
			cache.Set(name.Wire(), packet)
		}
		return hit
	}
}
