package admission

import (
	"fmt"
	"math"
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
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admitter, Evictor: replacement.FIFO()}, nil
	}
	cache := fixture.Must(ndncache.New[int](node, build, nil))(t)
	return station{Cache: cache, admitter: admitter.(*ctxCAP)}
}

// content is made at time 0, stays fresh for 600 s, and has come one hop.
func content(uri string, fq uint64, mobile bool) *ndncache.Data {
	frequency := fq << 1
	if mobile {
		frequency++
	}
	data := &ndncache.Data{Name: ndncache.MustParseName(uri), Freshness: 600 * time.Second, Hops: 1}
	data.Tags.Set(tags.Frequency, frequency)
	data.Tags.Set(tags.Produced, 0)
	return data
}

// offer brings Data for an Interest that had crossed ihc hops, and reports whether it is kept.
func (s station) offer(now ndncache.Time, data *ndncache.Data, ihc uint8) bool {
	asked := &ndncache.Interest{Name: data.Name, Hops: ihc}
	return s.OnData(now, data, asked, 0).Kept()
}

func (s station) hit(uri string, ihc uint8) ndncache.Data {
	var reply ndncache.Data
	s.OnInterest(0, &ndncache.Interest{Name: ndncache.MustParseName(uri), Hops: ihc}, &reply)
	return reply
}

// scoreOf finds an arrival's score as the highest threshold that admits it.
func scoreOf(t *testing.T, now ndncache.Time, data *ndncache.Data, ihc uint8, prepare func(station)) float64 {
	low, high := 0.0, 1.0
	for range 30 {
		middle := (low + high) / 2
		s := newStation(t, ndncache.Node{Capacity: 5}, CtxCAPSettings{Threshold: &middle})
		prepare(s)
		if s.offer(now, data, ihc) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func TestCtxCAPScores(t *testing.T) {
	empty := func(station) {}
	holdingSeven := func(s station) {
		s.offer(0, content("/top", 7, false), 1)
	}
	emptiedAgain := func(s station) {
		holdingSeven(s)
		s.Erase(0, ndncache.MustParseName("/top"))
	}
	static := func() *ndncache.Data { return content("/x", 3, false) }
	mobile := content("/x", 3, true)
	timeless := static()
	timeless.Freshness = 0

	fixture.Near(t, "static source", scoreOf(t, 150*second, static(), 2, holdingSeven), 0.572357, 1e-6)
	fixture.Near(t, "mobile source", scoreOf(t, 150*second, mobile, 4, holdingSeven), 0.655185, 1e-6)
	fixture.Near(t, "after the top entry left", scoreOf(t, 0, static(), 0, emptiedAgain), 1, 1e-6)
	fixture.Near(t, "obsolete", scoreOf(t, 600*second, static(), 1, empty), 0, 1e-6)
	fixture.Near(t, "from the future", scoreOf(t, -second, static(), 1, empty), 1, 1e-6)
	fixture.Near(t, "without a period", scoreOf(t, 9999*second, timeless, 1, empty), 1, 1e-6)
}

func TestCtxCAPCountsHopsFromOne(t *testing.T) {
	cases := []struct {
		links     uint8
		mobile    bool
		proximity float64
	}{
		{links: 0, proximity: 1},
		{links: 1, proximity: 1.0 / 2},
		{links: 2, proximity: 1.0 / 3},
		{links: 2, mobile: true, proximity: 2.0 / 3},
	}
	for _, c := range cases {
		admits := func(threshold float64) bool {
			s := newStation(t, ndncache.Node{Capacity: 1}, CtxCAPSettings{Threshold: &threshold, HopsFrom: 1})
			return s.offer(0, content("/x", 0, c.mobile), c.links)
		}
		want := math.Cbrt(c.proximity)
		fixture.Equal(t, fmt.Sprint(c, " just below its score"), admits(want-1e-9), true)
		fixture.Equal(t, fmt.Sprint(c, " just above"), want < 1 && admits(want+1e-9), false)
	}

	s := newStation(t, ndncache.Node{Capacity: 1}, CtxCAPSettings{HopsFrom: 1})
	s.offer(0, content("/x", 0, false), 0)
	s.hit("/x", 1)
	fixture.Near(t, "pxAvg", s.admitter.history.At(s.Peek(ndncache.MustParseName("/x"))).pxAvg, 0.25, 1e-9)
}

func TestCtxCAPHitsUpdateTheEntryAndTheTags(t *testing.T) {
	s := newStation(t, ndncache.Node{Capacity: 1, Mobile: true}, CtxCAPSettings{})
	s.offer(5*second, content("/x", 3, false), 1)
	entry := s.Peek(ndncache.MustParseName("/x"))
	past := s.admitter.history.At(entry)

	s.hit("/x", 1)
	fixture.Near(t, "pxAvg", past.pxAvg, 0.5, 1e-9)
	reply := s.hit("/x", 4)
	fixture.Near(t, "pxAvg", past.pxAvg, 0.416667, 1e-6)

	fq, mobile := frequencyOf(&reply)
	fixture.Equal(t, "fq", fq, 5)
	fixture.Equal(t, "mobile", mobile, true)
	fixture.Equal(t, "production time", productionTime(9*second, &reply), 0)
}

func TestCtxCAPDuels(t *testing.T) {
	cases := []struct {
		why      string
		settings CtxCAPSettings
		hits     int
		ihc      uint8
		want     bool
	}{
		{why: "an entry never hit loses, even below T", ihc: 8, want: true},
		{why: "Figure 4 applies T first", settings: CtxCAPSettings{Gate: "always"}, ihc: 8, want: false},
		{why: "a tie keeps the victim", settings: CtxCAPSettings{Start: "arrival"}, ihc: 1, want: false},
		{why: "PO 1/2 and PX 1 tie with PO 1 and pxAvg 1/2", hits: 1, ihc: 1, want: false},
	}
	for _, c := range cases {
		s := newStation(t, ndncache.Node{Capacity: 1}, c.settings)
		s.offer(0, content("/held", 0, false), 1)
		for range c.hits {
			s.hit("/held", 1)
		}
		kept := s.offer(0, content("/new", 0, false), c.ihc)
		fixture.Equal(t, c.why, kept, c.want)
	}
}

func TestCtxCAPDensityThresholds(t *testing.T) {
	var node ndncache.Node
	node.Sensors.Density = func(ndncache.Time) float64 { return 0.2 }
	cases := []struct {
		adapt string
		level float64
	}{
		{adapt: "rising", level: 0.76},
		{adapt: "falling", level: 0.94},
	}
	for _, c := range cases {
		s := newStation(t, node, CtxCAPSettings{Adapt: c.adapt, Density: "profile"})
		threshold := s.admitter.threshold
		fixture.Equal(t, c.adapt+" just above", threshold.judge(0, ndncache.Name{}, c.level+1e-9), true)
		fixture.Equal(t, c.adapt+" just below", threshold.judge(0, ndncache.Name{}, c.level-1e-9), false)
	}
}

func TestCtxCAPTunesToWhereReuseStarts(t *testing.T) {
	s := newStation(t, ndncache.Node{Capacity: 10}, CtxCAPSettings{Adapt: "auto"})
	tuned := s.admitter.threshold.(*tunedThreshold)
	random := rand.New(rand.NewPCG(1, 1))

	for _, cut := range []float64{0.3, 0.9, 0.5} {
		for i := range 4000 {
			name := ndncache.MustParseName(fmt.Sprint(cut, i))
			score := random.Float64()
			tuned.judge(0, name, score)

			askedAgain := score > cut && random.IntN(2) == 0
			if askedAgain {
				tuned.Observe(ndncache.Event{Kind: ndncache.Miss, Name: name})
			}
		}
		fixture.Near(t, "threshold", tuned.level, cut, 0.051)
	}
}

// ownLeft publishes three names into a store of four, offers it eight others at a time, and counts the own that stay.
func ownLeft(t *testing.T, settings CtxCAPSettings, at ndncache.Time) int {
	s := newStation(t, ndncache.Node{Capacity: 4}, settings)
	for i := range 3 {
		name := ndncache.MustParseName(fmt.Sprint("/own/", i))
		s.Publish(0, &ndncache.Data{Name: name}, 0, false)
	}
	for i := range 8 {
		s.offer(at, content(fmt.Sprint("/other/", i), 0, false), 1)
	}

	count := 0
	for entry := range s.All() {
		if entry.Own() {
			count++
		}
	}
	return count
}

func TestCtxCAPProtectsOwnContent(t *testing.T) {
	forAMinute := CtxCAPSettings{Own: "protected", Protect: time.Minute}
	fixture.Equal(t, "evictable", ownLeft(t, CtxCAPSettings{}, second), 0)
	fixture.Equal(t, "half reserved", ownLeft(t, CtxCAPSettings{Own: "reserved"}, second), 2)
	fixture.Equal(t, "while protected", ownLeft(t, forAMinute, 59*second), 3)
	fixture.Equal(t, "afterwards", ownLeft(t, forAMinute, 60*second), 0)
}
