package ndnroam_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A load is a full store, and names that stream through it: half popular, half never asked for again soon.
type load struct {
	cache    *ndncache.Cache[*int]
	names    []ndncache.Name
	interest ndncache.Interest
	data     ndncache.Data
	sent     int
}

func (*load) Send(ndncache.NodeID, []byte) {}

func newLoad(t testing.TB, spec string, capacity int, names []ndncache.Name) *load {
	node := ndncache.Node{Capacity: capacity, Consumer: true, Mobile: true}
	return &load{cache: newCache[*int](t, node, spec), names: names}
}

func videoNames(count int) []ndncache.Name {
	const segments = 100 // of each video
	names := make([]ndncache.Name, count)
	for i := range names {
		uri := fmt.Sprintf("/porto/video/%d/seg=%d", i/segments, i%segments)
		names[i] = ndncache.MustParseName(uri)
	}
	return names
}

// pass makes so many requests, 10 ms apart. One in four is the node's own.
func (l *load) pass(requests int) {
	const (
		gap          = ndncache.Time(10 * time.Millisecond)
		popularNames = 31
		neighbours   = 5
	)
	for range requests {
		l.sent++
		now := ndncache.Time(l.sent) * gap

		// Each round has one request for the next name of all, and one for a popular name.
		round := l.sent / 2
		name := l.names[round%len(l.names)]
		if l.sent%2 == 0 {
			name = l.names[round%popularNames]
		}

		l.interest = ndncache.Interest{
			Name:     name,
			Hops:     uint8(round % 4),
			From:     ndncache.NodeID(l.sent % neighbours),
			Lifetime: time.Second,
		}
		_, hit := l.cache.OnInterest(now, &l.interest, &l.data)
		if !hit {
			l.data = ndncache.Data{Name: name, Size: 1000, Freshness: time.Hour, Hops: 2}
			l.cache.OnData(now, &l.data, &l.interest, nil)
		}
	}
}

// seconds times one pass.
func (l *load) seconds(requests int) float64 {
	return fixture.Fastest(1, func() { l.pass(requests) })
}

func TestNoPolicyAllocatesOnceWarm(t *testing.T) {
	fixture.Long(t)
	names := videoNames(20_000)
	for _, spec := range everySpec() {
		warm := newLoad(t, spec, 100, names)
		warm.pass(80_000)
		allocations := testing.AllocsPerRun(5, func() { warm.pass(2000) })
		fixture.Equal(t, "allocations of "+spec+" in 2,000 requests", allocations, 0)
	}
}

func liveHeapBytes() float64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return float64(memory.HeapAlloc)
}

// BenchmarkPolicies gives each policy's time for a request, and if it fills
// the store, its memory beyond names and payloads.
func BenchmarkPolicies(b *testing.B) {
	const (
		capacity = 1 << 16
		requests = 1 << 20
	)
	names := videoNames(4 * capacity)
	baseline := newLoad(b, "lce+lru", capacity, names)
	baseline.pass(requests)

	for _, spec := range append(everySpec(), "ctxcap:threshold=0+pfifo") {
		b.Run(spec, func(b *testing.B) {
			heapBefore := liveHeapBytes()
			measured := newLoad(b, spec, capacity, names)
			measured.pass(requests)
			if measured.cache.Stats().Entries == capacity {
				b.ReportMetric((liveHeapBytes()-heapBefore)/capacity, "B/entry")
			}

			fastest := math.Inf(1)
			fastestBaseline := math.Inf(1)
			for range 3 {
				fastest = min(fastest, measured.seconds(requests))
				fastestBaseline = min(fastestBaseline, baseline.seconds(requests))
			}
			b.ReportMetric(fastest*1e9/requests, "ns/op")
			b.ReportMetric(fastest/fastestBaseline, "×lce+lru")
		})
	}
}

// What a policy takes must follow what it has seen: here 2,000 requests, for which 2 MB is ample.
func TestTablesGrowWithUseAndNotWithCapacity(t *testing.T) {
	const most = 2e6
	names := videoNames(1000)
	for _, spec := range append(everySpec(), "cedo:names=100000000", "ctxcap:own=reserved,reserve=1+s3fifo") {
		for _, capacity := range []int{50_000, 1 << 30, math.MaxInt} {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			newLoad(t, spec, capacity, names).pass(2000)
			runtime.ReadMemStats(&after)
			if allocated := after.TotalAlloc - before.TotalAlloc; allocated > most {
				t.Errorf("%s with a store of %d allocates %d B", spec, capacity, allocated)
			}
		}
	}
}
