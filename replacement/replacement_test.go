package replacement_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A plain evictor is a slow, direct transcription of a rule. It takes one
// request, and reports whether it hit.
type plain func(key int) bool

type object struct{ key, count int }

func indexOf(queue []object, key int) int {
	return slices.IndexFunc(queue, func(o object) bool { return o.key == key })
}

func plainLFU(capacity int) plain {
	var byRecency []object
	return func(key int) bool {
		o, i := object{key, 1}, indexOf(byRecency, key)
		if i >= 0 {
			o.count += byRecency[i].count
			byRecency = slices.Delete(byRecency, i, i+1)
		} else if len(byRecency) == capacity {
			least := indexOf(byRecency, slices.MinFunc(byRecency, func(a, b object) int { return a.count - b.count }).key)
			byRecency = slices.Delete(byRecency, least, least+1)
		}
		byRecency = append(byRecency, o)
		return i >= 0
	}
}

func plainSIEVE(capacity int) plain {
	var queue []object
	hand := 0
	return func(key int) bool {
		if i := indexOf(queue, key); i >= 0 {
			queue[i].count = 1
			return true
		}
		if len(queue) == capacity {
			for ; queue[hand].count == 1; hand = (hand + 1) % capacity {
				queue[hand].count = 0
			}
			if queue = slices.Delete(queue, hand, hand+1); hand == len(queue) {
				hand = 0
			}
		}
		queue = append(queue, object{key: key})
		return false
	}
}

func plainS3FIFO(capacity int) plain {
	var small, main, ghosts []object
	evictOne := func() bool {
		if len(small) >= max(1, capacity/10) {
			o := small[0]
			if small = small[1:]; o.count >= 2 {
				main = append(main, object{key: o.key})
				return false
			}
			ghosts = append(ghosts, o)
			ghosts = ghosts[max(0, len(ghosts)-(capacity-capacity/10)):]
			return true
		}
		o := main[0]
		if main = main[1:]; o.count > 0 {
			main = append(main, object{o.key, o.count - 1})
		}
		return o.count == 0
	}
	return func(key int) bool {
		for _, queue := range [][]object{small, main} {
			if i := indexOf(queue, key); i >= 0 {
				queue[i].count = min(3, queue[i].count+1)
				return true
			}
		}
		for full := len(small)+len(main) == capacity; full; {
			full = !evictOne()
		}
		if i := indexOf(ghosts, key); i >= 0 {
			ghosts, main = slices.Delete(ghosts, i, i+1), append(main, object{key: key})
		} else {
			small = append(small, object{key: key})
		}
		return false
	}
}

func newCache(t *testing.T, node ndncache.Node, spec string) *ndncache.Cache[int] {
	return fixture.Must(ndncache.New[int](node, fixture.Must(ndnroam.Parse(spec))(t), nil))(t)
}

func TestEvictorsAgreeWithTheirRules(t *testing.T) {
	for spec, newPlain := range map[string]func(int) plain{"lce+lfu": plainLFU, "lce+sieve": plainSIEVE, "lce+s3fifo": plainS3FIFO} {
		for _, capacity := range []int{1, 2, 11, 40} {
			cache, rule := newCache(t, ndncache.Node{Capacity: capacity}, spec), newPlain(capacity)
			keys := rand.NewZipf(rand.New(rand.NewPCG(1, 2)), 1.1, 2, 200)
			for step := range 10_000 {
				key := int(keys.Uint64())
				interest := ndncache.Interest{Name: ndncache.MustParseName(strconv.Itoa(key))}
				_, hit := cache.OnInterest(0, &interest, nil)
				if !hit {
					cache.OnData(0, &ndncache.Data{Name: interest.Name}, &interest, key)
				}
				if hit != rule(key) {
					t.Fatalf("%s at capacity %d departs from the rule at request %d", spec, capacity, step)
				}
			}
		}
	}
}

func TestPriorityFIFOOrder(t *testing.T) {
	cache := newCache(t, ndncache.Node{Capacity: 6, Overhear: true}, "lce+pfifo")
	var now ndncache.Time
	arrive := func(uri string, freshness time.Duration, asked *ndncache.Interest) {
		now = now.Add(time.Second)
		cache.OnData(now, &ndncache.Data{Name: ndncache.MustParseName(uri), Freshness: freshness}, asked, 0)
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
	for want := range strings.FieldsSeq("/overheard /stale-soon /stale-late /old /overheard-then-asked /renewed") {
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
	var shares [4]float64
	for now := range ndncache.Time(10_000) {
		shares[cache.Policy().Evictor.Victim(now).Slot()] += 1e-4
	}
	for _, share := range shares {
		fixture.Near(t, "share", share, 0.25, 0.02)
	}
}

func TestUniversalKeepsWhatIsFarOrWidelyAskedFor(t *testing.T) {
	cache := newCache(t, ndncache.Node{Capacity: 3}, "lce+universal")
	fetch := func(uri string, hops uint8, faces ...ndncache.NodeID) {
		for _, from := range faces {
			interest := ndncache.Interest{Name: ndncache.MustParseName(uri), Hops: 1, From: from}
			if _, hit := cache.OnInterest(0, &interest, nil); !hit {
				cache.OnData(0, &ndncache.Data{Name: interest.Name, Hops: hops}, &interest, 0)
			}
		}
	}
	fetch("far", 5, 1)       // 5 + 1 + 1
	fetch("wide", 1, 1, 2)   // 1 + 2 + 2
	fetch("narrow", 1, 1, 1) // 1 + 2 + 1
	fixture.Equal(t, "victim", cache.Policy().Evictor.Victim(0).Name().String(), "/narrow")
}
