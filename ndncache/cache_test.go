package ndncache_test

import (
	"fmt"
	"math"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

func TestStaleDataMissesOnlyMustBeFresh(t *testing.T) {
	b := lru(t, 5)
	b.offer(0, ndncache.Data{Name: name("/a"), Freshness: 500 * time.Millisecond}, ndncache.Stored)
	b.ask(0.499, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "/a")
	b.ask(1, ndncache.Interest{Name: name("/a")}, "/a")
	b.ask(1, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "")
	b.ask(1, ndncache.Interest{Name: name("/b"), MustBeFresh: true}, "")

	want := ndncache.Stats{Lookups: 4, Hits: 2, Misses: 2, StaleMisses: 1, Inserts: 1, Entries: 1, Used: 1}
	fixture.Equal(t, "stats", b.Stats(), want)
}

func TestNoFreshnessIsNeverFresh(t *testing.T) {
	b := lru(t, 5)
	b.store("/a")
	b.ask(0, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "")
}

func TestPrefixTakesFirstInCanonicalOrder(t *testing.T) {
	b := lru(t, 4)
	b.store("/a/b", "/a/aa", "/ab")
	b.offer(0, ndncache.Data{Name: name("/a/zz"), Freshness: time.Second}, ndncache.Stored)

	b.ask(0, ndncache.Interest{Name: name("/a")}, "")
	b.ask(0, ndncache.Interest{Name: name("/a"), CanBePrefix: true}, "/a/b")
	b.ask(0, ndncache.Interest{Name: name("/a"), CanBePrefix: true, MustBeFresh: true}, "/a/zz")

	b.store("/x", "/y") // the evictor saw both hits
	b.holds("/a/b /a/zz /x /y")
}

func TestImplicitDigest(t *testing.T) {
	b := lru(t, 5)
	b.store("/a")

	right := name(fmt.Sprintf("/a/sha256digest=%x", digestOf("/a")))
	b.ask(0, ndncache.Interest{Name: right}, "/a")

	wrong := name(fmt.Sprintf("/a/sha256digest=%x", digestOf("other")))
	b.ask(0, ndncache.Interest{Name: wrong, CanBePrefix: true}, "")
}

func TestRepeatedDataRenews(t *testing.T) {
	b := lru(t, 1)
	data := ndncache.Data{Name: name("/a"), Freshness: time.Second}
	b.offer(0, data, ndncache.Stored)
	b.offer(5, data, ndncache.Renewed)
	b.ask(5.5, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "/a")
	fixture.Equal(t, "stats", b.Stats(), ndncache.Stats{Lookups: 1, Hits: 1, Inserts: 1, Entries: 1, Used: 1})
}

func TestCapacityZero(t *testing.T) {
	b := lru(t, 0)
	b.offer(0, ndncache.Data{Name: name("/a")}, ndncache.TooLarge)
	b.holds("")
}

// judge admits or refuses as told, and notes the victims that it is shown.
type judge struct {
	refuse  bool
	victims []string
}

func (j *judge) Admit(_ ndncache.Time, _ *ndncache.Arrival, victim *ndncache.Entry) bool {
	if victim != nil {
		j.victims = append(j.victims, victim.Name().String())
	}
	return !j.refuse
}

func TestCapacityInBytes(t *testing.T) {
	j := new(judge)
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: j, Evictor: replacement.FIFO()}, nil
	}
	b := benchUnder(t, ndncache.Node{Capacity: 100, InBytes: true}, build)
	for _, uri := range []string{"/a", "/b", "/c"} {
		b.offer(0, ndncache.Data{Name: name(uri), Size: 30}, ndncache.Stored)
	}
	b.offer(0, ndncache.Data{Name: name("/huge"), Size: 101}, ndncache.TooLarge)

	j.refuse = true
	b.offer(0, ndncache.Data{Name: name("/d"), Size: 60}, ndncache.Refused)
	b.holds("/a /b /c")

	j.refuse = false
	b.offer(0, ndncache.Data{Name: name("/d"), Size: 60}, ndncache.Stored)
	b.holds("/c /d")
	fixture.Equal(t, "victims judged", strings.Join(j.victims, " "), "/a /a")
}

func TestPinnedEntriesAreNeverVictims(t *testing.T) {
	b := lru(t, 2)
	b.Publish(0, &ndncache.Data{Name: name("/own")}, "", true)
	b.store("/a", "/b")
	b.holds("/b /own")

	b.Publish(0, &ndncache.Data{Name: name("/own2")}, "", true)
	b.offer(0, ndncache.Data{Name: name("/c")}, ndncache.AllPinned)
	b.holds("/own /own2")
}

func TestMillionNamesLeaveMemoryFlat(t *testing.T) {
	b := lru(t, 5)
	heapAfter := func(from, to int) int64 {
		for i := from; i < to; i++ {
			n, _ := ndncache.Name{}.Append(ndncache.Component{Value: strconv.Itoa(i)})
			interest := ndncache.Interest{Name: n, CanBePrefix: true}
			b.OnInterest(0, &interest, nil)
			b.OnData(0, &ndncache.Data{Name: n}, &interest, "")
		}
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return int64(m.HeapAlloc)
	}

	const slack = 256 << 10
	before := heapAfter(0, 1000)
	after := heapAfter(1000, 1_000_000)
	if grown := after - before; grown > slack {
		t.Errorf("heap grew by %d bytes", grown)
	}
	fixture.Equal(t, "entries", b.Stats().Entries, 5)
}

func TestLoweredCapacityEvicts(t *testing.T) {
	b := lru(t, 4)
	b.store("/a", "/b", "/c", "/d")
	fixture.Check(t, b.SetCapacity(0, 1))
	b.holds("/d")
	fixture.Fails(t, b.SetCapacity(0, -1), "negative")
}

func TestUnsolicitedDataNeedsOverhearing(t *testing.T) {
	offerUnasked := func(node ndncache.Node) ndncache.Outcome {
		b := newBench(t, node, "lce+lru")
		return b.OnData(0, &ndncache.Data{Name: name("/a")}, nil, "")
	}
	fixture.Equal(t, "outcome", offerUnasked(ndncache.Node{Capacity: 1}), ndncache.Unsolicited)
	fixture.Equal(t, "outcome", offerUnasked(ndncache.Node{Capacity: 1, Overhear: true}), ndncache.Stored)
}

func TestNoCacheIsNotStored(t *testing.T) {
	b := lru(t, 1)
	b.offer(0, ndncache.Data{Name: name("/a"), NoCache: true}, ndncache.Uncacheable)
}

func TestTimeGoingBackRevivesNothing(t *testing.T) {
	b := lru(t, 2)
	b.offer(10, ndncache.Data{Name: name("/a"), Freshness: time.Second}, ndncache.Stored)
	b.offer(12, ndncache.Data{Name: name("/b"), Freshness: math.MaxInt64}, ndncache.Stored)
	b.ask(-5, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "")
	b.ask(1e9, ndncache.Interest{Name: name("/b"), MustBeFresh: true}, "/b")
}

func TestColdMissesCountAndControlDoesNot(t *testing.T) {
	b := lru(t, 100)
	for _, uri := range strings.Fields("a a a b c b") {
		b.request(uri)
		fixture.Check(t, b.OnControl(0, 1, []byte{1}, nil))
	}
	fixture.Equal(t, "hits", b.Stats().Hits, 3)
	fixture.Equal(t, "lookups", b.Stats().Lookups, 6)
}

func TestExactHitCounts(t *testing.T) {
	log := fixture.Read(t, "reference/zipf-100k.txt.gz")
	requests := strings.Fields(string(log))
	hits := map[string]int64{"lce+lru": 37752, "lce+fifo": 33276}
	for spec, want := range hits {
		b := newBench(t, ndncache.Node{Capacity: 100}, spec)
		for _, uri := range requests {
			b.request(uri)
		}
		fixture.Equal(t, spec, b.Stats().Hits, want)
	}
}

// With 300,000 names, about ten pairs share the 32 bits that the index keeps.
func TestEqualHashesKeepTheirOwnData(t *testing.T) {
	const count = 300_000
	b := lru(t, count)
	for i := range count {
		b.request("/" + strconv.Itoa(i))
	}
	fixture.Equal(t, "hits", b.Stats().Hits, 0)
	for i := range count {
		number := strconv.Itoa(i)
		b.ask(0, ndncache.Interest{Name: name(number)}, "/"+number)
	}
}

func TestHitAndEvictionAllocateNothing(t *testing.T) {
	b := lru(t, 2)
	names := []ndncache.Name{name("/a"), name("/b"), name("/c")}
	var interest ndncache.Interest
	var data ndncache.Data
	allocations := testing.AllocsPerRun(100, func() {
		for _, n := range names {
			interest.Name = n
			data.Name = n
			b.OnInterest(0, &interest, &data)
			b.OnData(0, &data, &interest, "")
			b.OnInterest(0, &interest, &data)
		}
	})
	fixture.Equal(t, "allocations", allocations, 0)
}
