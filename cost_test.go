package ndnroam_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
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
	return &load{cache: fixture.Must(ndncache.New[*int](node, fixture.Must(ndnroam.Parse(spec))(t), nil))(t), names: names}
}

func videoNames(count int) []ndncache.Name {
	names := make([]ndncache.Name, count)
	for i := range names {
		names[i] = ndncache.MustParseName(fmt.Sprintf("/porto/video/%d/seg=%d", i/100, i%100))
	}
	return names
}

// pass makes so many requests, 10 ms apart. One in four is the node's own.
func (l *load) pass(requests int) {
	for range requests {
		l.sent++
		now, name := ndncache.Time(l.sent)*ndncache.Time(10*time.Millisecond), l.names[l.sent/2%len(l.names)]
		if l.sent%2 == 0 {
			name = l.names[l.sent/2%31]
		}
		l.interest = ndncache.Interest{Name: name, Hops: uint8(l.sent / 2 % 4), From: ndncache.NodeID(l.sent % 5), Lifetime: time.Second}
		if _, hit := l.cache.OnInterest(now, &l.interest, &l.data); !hit {
			l.data = ndncache.Data{Name: name, Size: 1000, Freshness: time.Hour, Hops: 2}
			l.cache.OnData(now, &l.data, &l.interest, nil)
		}
	}
}

func TestNoPolicyAllocatesOnceWarm(t *testing.T) {
	fixture.Long(t)
	names := videoNames(20_000)
	for _, spec := range everySpec() {
		l := newLoad(t, spec, 100, names)
		l.pass(80_000)
		fixture.Equal(t, "allocations of "+spec+" in 2,000 requests", testing.AllocsPerRun(5, func() { l.pass(2000) }), 0)
	}
}

// BenchmarkPolicies gives each policy's time for a request, and if it fills the store, its memory beyond names and payloads.
func BenchmarkPolicies(b *testing.B) {
	const capacity, requests = 1 << 16, 1 << 20
	names := videoNames(4 * capacity)
	heap := func() float64 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return float64(memory.HeapAlloc)
	}
	peer := newLoad(b, "lce+lru", capacity, names)
	peer.pass(requests)
	for _, spec := range append(everySpec(), "ctxcap:threshold=0+pfifo") {
		b.Run(spec, func(b *testing.B) {
			before, l := heap(), newLoad(b, spec, capacity, names)
			l.pass(requests)
			if l.cache.Stats().Entries == capacity {
				b.ReportMetric((heap()-before)/capacity, "B/entry")
			}
			ours, theirs := math.Inf(1), math.Inf(1)
			for range 3 {
				ours, theirs = min(ours, fixture.Fastest(1, func() { l.pass(requests) })), min(theirs, fixture.Fastest(1, func() { peer.pass(requests) }))
			}
			b.ReportMetric(ours*1e9/requests, "ns/op")
			b.ReportMetric(ours/theirs, "×lce+lru")
		})
	}
}
