package ndncache_test

import (
	"crypto/sha256"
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
	const capacity, workers, each = 5003, 4, 20_000
	shared := fixture.Must(ndncache.NewShared[string](ndncache.Node{Capacity: capacity}, keepAll, nil))(t)
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			for i := range each {
				uri := fmt.Sprint("/n/", (i*i+worker)%19_997)
				interest := ndncache.Interest{Name: ndncache.MustParseName(uri), CanBePrefix: i%100 == 0}
				if got, hit := shared.OnInterest(ndncache.Time(i), &interest, nil); !hit {
					shared.OnData(ndncache.Time(i), &ndncache.Data{Name: interest.Name}, &interest, uri)
				} else if got != uri {
					t.Errorf("asked for %s, got %s", uri, got)
				}
			}
		})
	}
	group.Wait()
	s := shared.Stats()
	fixture.Equal(t, "lookups, entries, and inserts less evictions", [3]int64{s.Lookups, int64(s.Entries), s.Inserts - s.Evictions}, [3]int64{workers * each, capacity, capacity})
}

func TestSharedFindsPrefixesAndDigestsAcrossShards(t *testing.T) {
	digest := func(packet string) [32]byte { return sha256.Sum256([]byte(packet)) }
	shared := fixture.Must(ndncache.NewShared(ndncache.Node{Capacity: 1 << 16}, keepAll, digest))(t)
	for i := 999; i >= 100; i-- {
		data := ndncache.Data{Name: ndncache.MustParseName(fmt.Sprint("/n/", i)), Freshness: time.Duration(i)}
		shared.OnData(0, &data, &ndncache.Interest{}, strconv.Itoa(i))
	}
	for want, interest := range map[string]ndncache.Interest{
		"100": {Name: ndncache.MustParseName("/n"), CanBePrefix: true},
		"501": {Name: ndncache.MustParseName("/n"), CanBePrefix: true, MustBeFresh: true},
		"777": {Name: ndncache.MustParseName(fmt.Sprintf("/n/777/sha256digest=%x", digest("777")))},
	} {
		got, _ := shared.OnInterest(500, &interest, nil)
		fixture.Equal(t, interest.Name.String(), got, want)
	}
}

func TestAPrefetchIsOffTheBooks(t *testing.T) {
	m := mesh.New(t, keepAll, ndncache.Node{Capacity: 2})
	m.Offer(0, "/old", 1)
	m.Offer(0, "/new", 1)
	_, found := m.Caches[0].OnInterest(0, &ndncache.Interest{Name: ndncache.MustParseName("/old"), Prefetch: true}, nil)
	m.Offer(0, "/newer", 1)
	fixture.Equal(t, "found, and evicted all the same", found && !m.Has(0, "/old"), true)
	fixture.Equal(t, "lookups", m.Caches[0].Stats().Lookups, 0)
}
