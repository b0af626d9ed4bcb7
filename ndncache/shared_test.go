package ndncache_test

import (
	"fmt"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

func keepAll(ndncache.Node) (ndncache.Policy, error) {
	return ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.LRU()}, nil
}

func TestSharedKeepsItsBooksUnderManyGoroutines(t *testing.T) {
	const (
		capacity     = 5003
		workers      = 4
		requestsEach = 20_000
		names        = 19_997
	)
	shared := fixture.Must(ndncache.NewShared[string](ndncache.Node{Capacity: capacity}, keepAll, nil))(t)
	work := func(worker int) {
		for i := range requestsEach {
			now := ndncache.Time(i)
			uri := fmt.Sprint("/n/", (i*i+worker)%names)
			interest := ndncache.Interest{Name: name(uri), CanBePrefix: i%100 == 0}
			got, hit := shared.OnInterest(now, &interest, nil)
			if !hit {
				shared.OnData(now, &ndncache.Data{Name: interest.Name}, &interest, uri)
			} else if got != uri {
				t.Errorf("asked for %s, got %s", uri, got)
			}
		}
	}

	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() { work(worker) })
	}
	group.Wait()

	stats := shared.Stats()
	fixture.Equal(t, "lookups", stats.Lookups, workers*requestsEach)
	fixture.Equal(t, "entries", stats.Entries, capacity)
	fixture.Equal(t, "inserts less evictions", stats.Inserts-stats.Evictions, capacity)
}

func TestSharedFindsPrefixesAndDigestsAcrossShards(t *testing.T) {
	shared := fixture.Must(ndncache.NewShared(ndncache.Node{Capacity: 1 << 16}, keepAll, digestOf))(t)
	for i := 999; i >= 100; i-- {
		data := ndncache.Data{Name: name(fmt.Sprint("/n/", i)), Freshness: time.Duration(i)}
		shared.OnData(0, &data, &ndncache.Interest{}, strconv.Itoa(i))
	}

	byAnswer := map[string]ndncache.Interest{
		"100": {Name: name("/n"), CanBePrefix: true},
		"501": {Name: name("/n"), CanBePrefix: true, MustBeFresh: true},
		"777": {Name: name(fmt.Sprintf("/n/777/sha256digest=%x", digestOf("777")))},
	}
	for want, interest := range byAnswer {
		got, _ := shared.OnInterest(500, &interest, nil)
		fixture.Equal(t, interest.Name.String(), got, want)
	}
}

func TestAPrefetchIsOffTheBooks(t *testing.T) {
	m := mesh.New(t, keepAll, ndncache.Node{Capacity: 2})
	m.Offer(0, "/old", 1)
	m.Offer(0, "/new", 1)

	prefetch := ndncache.Interest{Name: name("/old"), Prefetch: true}
	_, found := m.Caches[0].OnInterest(0, &prefetch, nil)
	fixture.Equal(t, "found", found, true)

	m.Offer(0, "/newer", 1)
	fixture.Equal(t, "evicted all the same", !m.Has(0, "/old"), true)
	fixture.Equal(t, "lookups", m.Caches[0].Stats().Lookups, 0)
}
