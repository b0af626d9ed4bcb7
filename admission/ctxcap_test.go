package admission

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

const second = ndncache.Time(time.Second)

type station struct {
	*ndncache.Cache[int]
	admitter *ctxCAP
}

func newStation(t *testing.T, node ndncache.Node, s CtxCAPSettings) station {
	admitter := fixture.Must(CtxCAP(node, s))(t)
	return station{fixture.Must(ndncache.New[int](node, func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admitter, Evictor: replacement.FIFO()}, nil
	}, nil))(t), admitter.(*ctxCAP)}
}

// content is made at time 0, stays fresh for 600 s, and has come one hop.
func content(uri string, fq uint64, mobile bool) *ndncache.Data {
	data := &ndncache.Data{Name: ndncache.MustParseName(uri), Freshness: 600 * time.Second, Hops: 1}
	if fq <<= 1; mobile {
		fq++
	}
	data.Tags.Set(tags.Frequency, fq)
	data.Tags.Set(tags.Produced, 0)
	return data
}

func (s station) offer(now ndncache.Time, data *ndncache.Data, ihc uint8) bool {
	return s.OnData(now, data, &ndncache.Interest{Name: data.Name, Hops: ihc}, 0).Kept()
}

func (s station) hit(uri string, ihc uint8) (reply ndncache.Data) {
	s.OnInterest(0, &ndncache.Interest{Name: ndncache.MustParseName(uri), Hops: ihc}, &reply)
	return reply
}

// scoreOf finds an arrival's score as the highest threshold that admits it.
func scoreOf(t *testing.T, now ndncache.Time, data *ndncache.Data, ihc uint8, prepare func(station)) float64 {
	low, high := 0.0, 1.0
	for range 30 {
		s := newStation(t, ndncache.Node{Capacity: 5}, CtxCAPSettings{Threshold: new((low + high) / 2)})
		if prepare(s); s.offer(now, data, ihc) {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
	return low
}

func TestCtxCAPScores(t *testing.T) {
	holdingSeven := func(s station) { s.offer(0, content("/top", 7, false), 1) }
	empty := func(station) {}
	fixture.Near(t, "static source", scoreOf(t, 150*second, content("/x", 3, false), 2, holdingSeven), 0.572357, 1e-6)
	fixture.Near(t, "mobile source", scoreOf(t, 150*second, content("/x", 3, true), 4, holdingSeven), 0.655185, 1e-6)
	fixture.Near(t, "after the top entry left", scoreOf(t, 0, content("/x", 3, false), 0, func(s station) {
		holdingSeven(s)
		s.Erase(0, ndncache.MustParseName("/top"))
	}), 1, 1e-6)
	fixture.Near(t, "obsolete", scoreOf(t, 600*second, content("/x", 3, false), 1, empty), 0, 1e-6)
	fixture.Near(t, "from the future", scoreOf(t, -second, content("/x", 3, false), 1, empty), 1, 1e-6)
	timeless := content("/x", 3, false)
	timeless.Freshness = 0
	fixture.Near(t, "without a period", scoreOf(t, 9999*second, timeless, 1, empty), 1, 1e-6)
}

func TestCtxCAPHitsUpdateTheEntryAndTheTags(t *testing.T) {
	s := newStation(t, ndncache.Node{Capacity: 1, Mobile: true}, CtxCAPSettings{})
	s.offer(5*second, content("/x", 3, false), 1)
	h := s.admitter.history.At(s.Peek(ndncache.MustParseName("/x")))
	s.hit("/x", 1)
	fixture.Near(t, "pxAvg", h.pxAvg, 0.5, 1e-9)
	reply := s.hit("/x", 4)
	fixture.Near(t, "pxAvg", h.pxAvg, 0.416667, 1e-6)
	fq, mobile := frequencyOf(&reply)
	fixture.Equal(t, "fq", fq, 5)
	fixture.Equal(t, "mobile", mobile, true)
	fixture.Equal(t, "production time", productionTime(9*second, &reply), 0)
}

func TestCtxCAPDuels(t *testing.T) {
	for _, c := range []struct {
		why      string
		settings CtxCAPSettings
		hits     int
		ihc      uint8
		want     bool
	}{
		{"an entry never hit loses, even below T", CtxCAPSettings{}, 0, 8, true},
		{"Figure 4 applies T first", CtxCAPSettings{Gate: "always"}, 0, 8, false},
		{"a tie keeps the victim", CtxCAPSettings{Start: "arrival"}, 0, 1, false},
		{"PO 1/2 and PX 1 tie with PO 1 and pxAvg 1/2", CtxCAPSettings{}, 1, 1, false},
	} {
		s := newStation(t, ndncache.Node{Capacity: 1}, c.settings)
		s.offer(0, content("/held", 0, false), 1)
		for range c.hits {
			s.hit("/held", 1)
		}
		fixture.Equal(t, c.why, s.offer(0, content("/new", 0, false), c.ihc), c.want)
	}
}

func TestCtxCAPDensityThresholds(t *testing.T) {
	node := ndncache.Node{Sensors: ndncache.Sensors{Density: func(ndncache.Time) float64 { return 0.2 }}}
	for adapt, want := range map[string]float64{"rising": 0.76, "falling": 0.94} {
		level := newStation(t, node, CtxCAPSettings{Adapt: adapt, Density: "profile"}).admitter.threshold
		fixture.Equal(t, adapt+" just above", level.passes(0, ndncache.Name{}, want+1e-9), true)
		fixture.Equal(t, adapt+" just below", level.passes(0, ndncache.Name{}, want-1e-9), false)
	}
}

func TestCtxCAPTunesToWhereReuseStarts(t *testing.T) {
	level := newStation(t, ndncache.Node{Capacity: 10}, CtxCAPSettings{Adapt: "auto"}).admitter.threshold.(*tunedThreshold)
	random := rand.New(rand.NewPCG(1, 1))
	for _, cut := range []float64{0.3, 0.9, 0.5} {
		for i := range 4000 {
			name, p := ndncache.MustParseName(fmt.Sprint(cut, i)), random.Float64()
			if level.passes(0, name, p); p > cut && random.IntN(2) == 0 {
				level.Observe(ndncache.Event{Kind: ndncache.Miss, Name: name})
			}
		}
		fixture.Near(t, "threshold", level.level, cut, 0.051)
	}
}

func TestCtxCAPProtectsOwnContent(t *testing.T) {
	ownLeft := func(s CtxCAPSettings, at ndncache.Time) (count int) {
		node := newStation(t, ndncache.Node{Capacity: 4}, s)
		for i := range 3 {
			node.Publish(0, &ndncache.Data{Name: ndncache.MustParseName(fmt.Sprint("/own/", i))}, 0, false)
		}
		for i := range 8 {
			node.offer(at, content(fmt.Sprint("/other/", i), 0, false), 1)
		}
		for e := range node.All() {
			if e.Own() {
				count++
			}
		}
		return count
	}
	fixture.Equal(t, "evictable", ownLeft(CtxCAPSettings{}, second), 0)
	fixture.Equal(t, "half reserved", ownLeft(CtxCAPSettings{Own: "reserved"}, second), 2)
	fixture.Equal(t, "while protected", ownLeft(CtxCAPSettings{Own: "protected", Protect: time.Minute}, 59*second), 3)
	fixture.Equal(t, "afterwards", ownLeft(CtxCAPSettings{Own: "protected", Protect: time.Minute}, 60*second), 0)
}

func TestEgoCentrality(t *testing.T) {
	fixture.Near(t, "star of four", egoCentrality(make([]uint64, 4)), 6, 0)
	fixture.Near(t, "clique", egoCentrality([]uint64{0b110, 0b101, 0b011}), 0, 0)
	fixture.Near(t, "neighbours in a line", egoCentrality([]uint64{0b010, 0b101, 0b010}), 0.5, 0)
}
