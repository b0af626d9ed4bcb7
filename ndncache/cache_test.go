package ndncache_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

var name = ndncache.MustParseName

func seconds(s float64) ndncache.Time { return ndncache.Time(s * 1e9) }

// A bench is a cache whose packets are strings.
type bench struct {
	*ndncache.Cache[string]
	t *testing.T
}

func digestOf(packet string) [32]byte { return sha256.Sum256([]byte(packet)) }

func newBench(t *testing.T, node ndncache.Node, spec string) bench {
	return bench{fixture.Must(ndncache.New(node, fixture.Must(ndnroam.Parse(spec))(t), digestOf))(t), t}
}

func lru(t *testing.T, capacity int) bench {
	return newBench(t, ndncache.Node{Capacity: capacity}, "lce+lru")
}

func (b bench) offer(at float64, data ndncache.Data, want ndncache.Outcome) {
	b.t.Helper()
	got := b.OnData(seconds(at), &data, &ndncache.Interest{Name: data.Name}, data.Name.String())
	fixture.Equal(b.t, "outcome for "+data.Name.String(), got, want)
}

func (b bench) store(uris ...string) {
	b.t.Helper()
	for _, uri := range uris {
		b.offer(0, ndncache.Data{Name: name(uri)}, ndncache.Stored)
	}
}

// ask checks the answer to an Interest; "" is a miss.
func (b bench) ask(at float64, interest ndncache.Interest, want string) {
	b.t.Helper()
	got, _ := b.OnInterest(seconds(at), &interest, nil)
	fixture.Equal(b.t, "answer to "+interest.Name.String(), got, want)
}

func (b bench) holds(want string) {
	b.t.Helper()
	var held []string
	for e := range b.All() {
		held = append(held, e.Name().String())
	}
	slices.Sort(held)
	fixture.Equal(b.t, "store", strings.Join(held, " "), want)
}

func TestStaleDataMissesOnlyMustBeFresh(t *testing.T) {
	b := lru(t, 5)
	b.offer(0, ndncache.Data{Name: name("/a"), Freshness: 500 * time.Millisecond}, ndncache.Stored)
	b.ask(0.499, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "/a")
	b.ask(1, ndncache.Interest{Name: name("/a")}, "/a")
	b.ask(1, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "")
	b.ask(1, ndncache.Interest{Name: name("/b"), MustBeFresh: true}, "")
	fixture.Equal(t, "stats", b.Stats(), ndncache.Stats{Lookups: 4, Hits: 2, Misses: 2, StaleMisses: 1, Inserts: 1, Entries: 1, Used: 1})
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
	b.ask(0, ndncache.Interest{Name: name(fmt.Sprintf("/a/sha256digest=%x", digestOf("/a")))}, "/a")
	b.ask(0, ndncache.Interest{Name: name(fmt.Sprintf("/a/sha256digest=%x", digestOf("other"))), CanBePrefix: true}, "")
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
	b := bench{fixture.Must(ndncache.New(ndncache.Node{Capacity: 100, InBytes: true}, func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: j, Evictor: replacement.FIFO()}, nil
	}, digestOf))(t), t}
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
	before := heapAfter(0, 1000)
	if grown := heapAfter(1000, 1_000_000) - before; grown > 256<<10 {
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
	for overhear, want := range map[bool]ndncache.Outcome{false: ndncache.Unsolicited, true: ndncache.Stored} {
		b := newBench(t, ndncache.Node{Capacity: 1, Overhear: overhear}, "lce+lru")
		fixture.Equal(t, "outcome", b.OnData(0, &ndncache.Data{Name: name("/a")}, nil, ""), want)
	}
}

func TestNoCacheIsNotStored(t *testing.T) {
	lru(t, 1).offer(0, ndncache.Data{Name: name("/a"), NoCache: true}, ndncache.Uncacheable)
}

func TestTimeGoingBackRevivesNothing(t *testing.T) {
	b := lru(t, 2)
	b.offer(10, ndncache.Data{Name: name("/a"), Freshness: time.Second}, ndncache.Stored)
	b.offer(12, ndncache.Data{Name: name("/b"), Freshness: math.MaxInt64}, ndncache.Stored)
	b.ask(-5, ndncache.Interest{Name: name("/a"), MustBeFresh: true}, "")
	b.ask(1e9, ndncache.Interest{Name: name("/b"), MustBeFresh: true}, "/b")
}

func (b bench) request(uri string) {
	interest := ndncache.Interest{Name: name(uri)}
	if _, hit := b.OnInterest(0, &interest, nil); !hit {
		b.OnData(0, &ndncache.Data{Name: interest.Name}, &interest, uri)
	}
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
	requests := strings.Fields(string(fixture.Read(t, "reference/zipf-100k.txt.gz")))
	for spec, want := range map[string]int64{"lce+lru": 37752, "lce+fifo": 33276} {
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
		b.ask(0, ndncache.Interest{Name: name(strconv.Itoa(i))}, "/"+strconv.Itoa(i))
	}
}

func TestHitAndEvictionAllocateNothing(t *testing.T) {
	b := lru(t, 2)
	names := []ndncache.Name{name("/a"), name("/b"), name("/c")}
	var interest ndncache.Interest
	var data ndncache.Data
	fixture.Equal(t, "allocations", testing.AllocsPerRun(100, func() {
		for _, n := range names {
			interest.Name, data.Name = n, n
			b.OnInterest(0, &interest, &data)
			b.OnData(0, &data, &interest, "")
			b.OnInterest(0, &interest, &data)
		}
	}), 0)
}

func TestTableDropsTheKeyPutLongestAgo(t *testing.T) {
	table := ndncache.NewTable[string, int](2)
	*table.Put("a")++
	*table.Put("b")++
	*table.Put("a")++
	table.Get("b")
	*table.Put("c")++
	var rows []string
	for key, value := range table.All() {
		rows = append(rows, fmt.Sprint(key, *value))
	}
	fixture.Equal(t, "rows", strings.Join(rows, " "), "a2 c1")
}
