package replacement_test

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func newCache(t *testing.T, node ndncache.Node, spec string) *ndncache.Cache[int] {
	build := fixture.Must(ndnroam.Parse(spec))(t)
	return fixture.Must(ndncache.New[int](node, build, nil))(t)
}

func TestEvictorsAgreeWithTheirRules(t *testing.T) {
	for _, capacity := range []int{1, 2, 11, 40} {
		checkAgainstRule(t, "lce+lfu", capacity, &plainLFU{capacity: capacity})
		checkAgainstRule(t, "lce+sieve", capacity, &plainSIEVE{capacity: capacity})
		checkAgainstRule(t, "lce+s3fifo", capacity, &plainS3FIFO{capacity: capacity})
	}
}

func checkAgainstRule(t *testing.T, spec string, capacity int, rule plain) {
	cache := newCache(t, ndncache.Node{Capacity: capacity}, spec)
	random := rand.New(rand.NewPCG(1, 2))
	keys := rand.NewZipf(random, 1.1, 2, 200)

	for step := range 10_000 {
		key := int(keys.Uint64())
		interest := ndncache.Interest{Name: ndncache.MustParseName(strconv.Itoa(key))}
		_, hit := cache.OnInterest(0, &interest, nil)
		if !hit {
			cache.OnData(0, &ndncache.Data{Name: interest.Name}, &interest, key)
		}

		wantHit := rule.request(key)
		if hit != wantHit {
			t.Fatalf("%s at capacity %d departs from the rule at request %d", spec, capacity, step)
		}
	}
}

func TestPriorityFIFOOrder(t *testing.T) {
	cache := newCache(t, ndncache.Node{Capacity: 6, Overhear: true}, "lce+pfifo")
	var now ndncache.Time
	arrive := func(uri string, freshness time.Duration, asked *ndncache.Interest) {
		now = now.Add(time.Second)
		data := &ndncache.Data{Name: ndncache.MustParseName(uri), Freshness: freshness}
		cache.OnData(now, data, asked, 0)
	}

	asked := new(ndncache.Interest)
	arrive("renewed", time.Second, asked)
	arrive("old", time.Hour, asked)
	arrive("stale-late", 20*time.Second, asked)
	arrive("stale-soon", time.Second, asked)
	arrive("overheard-then-asked", time.Hour, nil)
	arrive("overheard", time.Hour, nil)
	arrive("overheard-then-asked", time.Hour, asked)
	arrive("renewed", time.Hour, asked)
	now = now.Add(time.Minute)

	order := []string{"/overheard", "/stale-soon", "/stale-late", "/old", "/overheard-then-asked", "/renewed"}
	for _, want := range order {
		victim := cache.Policy().Evictor.Victim(now).Name()
		fixture.Equal(t, "victim", victim.String(), want)
		cache.Erase(now, victim)
	}
}

func TestRandomIsUniform(t *testing.T) {
	cache := newCache(t, ndncache.Node{Capacity: 4}, "lce+random")
	for _, uri := range []string{"a", "b", "c", "d"} {
		cache.Publish(0, &ndncache.Data{Name: ndncache.MustParseName(uri)}, 0, false)
	}

	const draws = 10_000
	var shares [4]float64
	for now := range ndncache.Time(draws) {
		victim := cache.Policy().Evictor.Victim(now)
		shares[victim.Slot()] += 1.0 / draws
	}
	for _, share := range shares {
		fixture.Near(t, "share", share, 0.25, 0.02)
	}
}

func TestUniversalKeepsWhatIsFarOrWidelyAskedFor(t *testing.T) {
	cache := newCache(t, ndncache.Node{Capacity: 3}, "lce+universal")
	fetch := func(uri string, hops uint8, faces []ndncache.NodeID) {
		for _, from := range faces {
			interest := ndncache.Interest{Name: ndncache.MustParseName(uri), Hops: 1, From: from}
			_, hit := cache.OnInterest(0, &interest, nil)
			if !hit {
				cache.OnData(0, &ndncache.Data{Name: interest.Name, Hops: hops}, &interest, 0)
			}
		}
	}

	// A score is hops + requests + faces.
	fetch("far", 5, []ndncache.NodeID{1})       // 5 + 1 + 1
	fetch("wide", 1, []ndncache.NodeID{1, 2})   // 1 + 2 + 2
	fetch("narrow", 1, []ndncache.NodeID{1, 1}) // 1 + 2 + 1

	victim := cache.Policy().Evictor.Victim(0)
	fixture.Equal(t, "victim", victim.Name().String(), "/narrow")
}
