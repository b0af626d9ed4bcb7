package studies

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/coordination/cedo"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

const lceArrival = "lce+fifo"

// countedTwice is the satisfaction if each missed request counts as two, as it seems to in the paper's Table 2.
func countedTwice(r *replay.Result) float64 {
	return 100 * float64(r.Satisfied) / float64(max(1, r.Satisfied+2*r.Expired))
}

// delayTolerant returns the study's scenario on the files, in turn, or else on generated tracks.
func (l *lab) delayTolerant(reach geo.Metres, files []string, change func(*replay.Scenario)) func(uint64) replay.Scenario {
	return func(seed uint64) replay.Scenario {
		s := l.scenario(seed)
		if s.Radios[0].Range = reach; len(files) > 0 {
			s.Groups[0].Generate, s.Groups[0].Trace = nil, []string{filepath.Join(l.Data, "bonnmotion", files[int(seed-1)%len(files)]+".movements.gz")}
		}
		if change != nil {
			change(&s)
		}
		return s
	}
}

func cedoStudy(l *lab) {
	slaw := []string{"slaw50-1", "slaw50-2", "slaw50-3"}
	if l.Data == "" {
		l.note("The SLAW tracks need --data, so their claims were not run.")
	}
	table := l.table("All runs", 2, "case", "policy", "satisfied %", "misses counted twice %", "from own store %")
	try := func(name string, seeds int, scenario func(uint64) replay.Scenario, specs ...string) trial {
		t := l.replay(name, l.seeds(seeds), scenario, specs...)
		for _, spec := range specs {
			local := t.of(spec, func(r *replay.Result) float64 {
				return satisfied(r) * (1 - r.MeanHops)
			}) // all others come over one hop
			table.Add(name, spec, cell(t.of(spec, satisfied), 1), cell(t.of(spec, countedTwice), 1), cell(local, 1))
		}
		return t
	}
	for i, c := range []struct {
		name  string
		reach geo.Metres
		files []string
		// The paper's figures for LRU and CEDO, as printed and with each miss counted once.
		printed, once []float64
	}{
		{"random direction, 100 m", 100, nil, []float64{54, 80}, []float64{70, 89}},
		{"random direction, 50 m", 50, nil, nil, nil},
		{"BonnMotion's random direction, 100 m", 100, []string{"direction50"}, nil, nil},
		{"SLAW, 100 m", 100, slaw, []float64{58, 83}, []float64{73, 91}},
		{"SLAW, 50 m", 50, slaw, []float64{43, 51}, []float64{60, 67}},
	} {
		var t trial
		if c.files == nil || l.Data != "" {
			t = try(c.name, 10, l.delayTolerant(c.reach, c.files, nil), lceLRU, lceArrival, "cedo", "cedo:merge=variance", "cedo:period=5m", "cedo:fairness=1", "qcr+random")
		}
		if c.printed != nil {
			l.table2(c.name, t, c.printed, c.once)
		}
		if i == 0 {
			l.byRank(t)
			l.illustrate(t)
		}
	}
	compared := []string{lceLRU, lceArrival, "cedo"}
	anyContent := func(s *replay.Scenario) { s.Requests[0].Favourites = 0 }
	try("random direction, 100 m, any content", 10, l.delayTolerant(100, nil, anyContent), compared...)
	if l.Data != "" {
		try("SLAW, 100 m, any content", 10, l.delayTolerant(100, slaw, anyContent), compared...)
	}
	try("well mixed: waypoint at 20 m/s, 1 km, 50 m, stores of 5", 10, l.delayTolerant(50, nil, func(s *replay.Scenario) {
		m := s.Groups[0].Generate
		m.Model, m.Side, m.MinSpeed, m.MaxSpeed, s.Groups[0].Store, s.Requests[0].Favourites = "waypoint", 1000, 15, 25, 5, 0
	}), compared...)
	for _, store := range []int{5, 20, 30} {
		try(fmt.Sprint("random direction, 100 m, stores of ", store), 10, l.delayTolerant(100, nil, func(s *replay.Scenario) { s.Groups[0].Store = store }), compared...)
	}
	try("500 nodes, 5,000 contents, stores of 30", 3, l.delayTolerant(100, nil, func(s *replay.Scenario) {
		s.Groups[0].Generate.Nodes, s.Groups[0].Generate.Side, s.Groups[0].Store = 500, 1581, 30
		s.Contents[0].Count, s.Requests[0].Favourites, s.Duration = 5000, 0, sized(l, s.Duration, 5*time.Minute)
	}), compared...)
	l.settling()
}

func (l *lab) table2(name string, t trial, printed, once []float64) {
	const tolerance = 5
	for i, spec := range []string{lceLRU, lceArrival, "cedo"} {
		l.claim(near(fmt.Sprintf("%s, %s: satisfied, as printed", name, spec), printed[i/2], t.of(spec, countedTwice), percent, tolerance),
			near(fmt.Sprintf("%s, %s: satisfied, each miss counted once", name, spec), once[i/2], t.of(spec, satisfied), percent, tolerance))
	}
	for _, baseline := range []string{lceLRU, lceArrival} {
		l.claim(above(name+": CEDO satisfies more than "+baseline, points.of(once[1]-once[0]), minus(t.of("cedo", satisfied), t.of(baseline, satisfied)), points, 0))
	}
}

// over averages a figure of the contents of some ranks, counting from 0.
func over(from, to int, figure func(replay.RankResult) float64) func(*replay.Result) float64 {
	return func(r *replay.Result) (mean float64) {
		for _, rank := range r.Ranks[from:to] {
			mean += figure(rank) / float64(to-from)
		}
		return mean
	}
}

func (l *lab) byRank(t trial) {
	misses := func(r replay.RankResult) float64 { return float64(r.Requests - r.Satisfied) }
	copies := func(r replay.RankResult) float64 { return r.Copies }
	// unevenness is the larger over the smaller of the two halves' misses.
	unevenness := func(spec string) []float64 {
		return combine(t.of(spec, over(0, 25, misses)), t.of(spec, over(25, 50, misses)), func(a, b float64) float64 { return max(a, b) / max(1, min(a, b)) })
	}
	l.claim(below("CEDO's misses are even: ratio between the popular and the unpopular half", "about 1", unevenness("cedo"), plain, 1.25),
		above("LRU's misses are not even: the same ratio", "not 1", unevenness(lceLRU), plain, 1.25))

	summary, rates := t.first.Summary(), make([]float64, 50)
	network := cedo.Network{Nodes: 50, SlotsPerNode: 11, Lifetime: 30 * time.Second, MeetingRate: cedo.MeetingRate(summary.Contacts, 50, time.Duration(summary.Duration)*time.Second)}
	for rank := range rates {
		rates[rank] = mean(t.of("cedo", over(rank, rank+1, func(r replay.RankResult) float64 { return float64(r.Requests) })))
	}
	optimum, share, err := network.Allocate(rates)
	byModel := func(spec string) (share float64) {
		for rank, rate := range rates {
			share += 100 * rate / floats.Sum(rates) * network.Chance(mean(t.of(spec, over(rank, rank+1, copies))))
		}
		return share
	}
	l.note("In the first random-direction trial at 100 m a pair meets %.2g times a second. By the paper's own model, "+
		"the optimal numbers of copies would then satisfy %.0f%%, those that LRU made %.0f%% and those that CEDO made %.0f%%.",
		network.MeetingRate, 100*must(share, err), byModel(lceLRU), byModel("cedo"))
	table := l.table("By rank, for each content: random direction, 100 m", 1, "ranks", "misses, lce+lru", "misses, cedo", "copies, lce+lru", "copies, cedo", "copies, optimum")
	for _, band := range [][2]int{{0, 1}, {1, 3}, {3, 10}, {10, 20}, {20, 35}, {35, 50}} {
		of := func(spec string, figure func(replay.RankResult) float64) string {
			return cell(t.of(spec, over(band[0], band[1], figure)), 1)
		}
		table.Add(fmt.Sprint(band[0]+1, " to ", band[1]), of(lceLRU, misses), of("cedo", misses), of(lceLRU, copies), of("cedo", copies), fmt.Sprintf("%.1f", mean(optimum[band[0]:band[1]])))
	}
}

// settlingTimes are the seconds at which the estimates are read.
var settlingTimes = []float64{125, 250, 500, 1000, 2000, 3999}

// A gauge reads one node's estimates of the request rates, and counts the true requests of all.
type gauge struct {
	rates    ndncache.Estimator
	truth    map[ndncache.Name]float64
	readings []map[ndncache.Name]float64
}

func (g *gauge) Observe(e ndncache.Event) {
	if e.Kind.Asks() && e.Interest.Hops == 0 {
		g.truth[e.Name]++
	}
}

func (g *gauge) Receive(ndncache.Time, ndncache.NodeID, []byte, ndncache.Sender) error { return nil }

func (g *gauge) Tick(now ndncache.Time, _ ndncache.Sender) ndncache.Time {
	if now > 0 {
		reading := map[ndncache.Name]float64{}
		for _, name := range slices.SortedFunc(maps.Keys(g.truth), ndncache.Name.Compare) {
			reading[name] = g.rates.Estimate(now, name)
		}
		g.readings = append(g.readings, reading)
	}
	if len(g.readings) == len(settlingTimes) {
		return ndncache.Never
	}
	return ndncache.Time(settlingTimes[len(g.readings)] * 1e9)
}

// compare returns the estimates' sum over the truth's, and the share of them that is on the wrong names.
func (g *gauge) compare(reading int, nodeSeconds float64) (level, misplaced float64) {
	names, estimated, counted := slices.SortedFunc(maps.Keys(g.truth), ndncache.Name.Compare), 0.0, 0.0
	for _, name := range names {
		estimated, counted = estimated+g.readings[reading][name], counted+g.truth[name]
	}
	for _, name := range names {
		misplaced += math.Abs(g.readings[reading][name]/cmp.Or(estimated, 1)-g.truth[name]/counted) / 2
	}
	return estimated / (counted / nodeSeconds), misplaced
}

func (l *lab) settling() {
	table := l.table("How the request-rate estimates settle: random direction, 100 m", 2, "policy", "after", "level, % of the true rate", "share on the wrong contents %")
	for _, spec := range []string{"cedo", "cedo:merge=variance", "cedo:period=5m"} {
		trials := each(l, "settling", l.seeds(10), func(i int) (means [][2]float64) {
			var gauges []*gauge
			build, truth := must(ndnroam.Parse(spec)), map[ndncache.Name]float64{}
			l.runOne(must(replay.Load(l.ctx, l.scenario(uint64(i+1)))), replay.Policy{Name: spec, Build: func(node ndncache.Node) (ndncache.Policy, error) {
				policy := must(build(node))
				gauges = append(gauges, &gauge{rates: policy.Estimators[0], truth: truth})
				policy.Coordinator = gauges[len(gauges)-1]
				return policy, nil
			}}, uint64(i+1))
			means, nodes := make([][2]float64, len(settlingTimes)), float64(len(gauges))
			for _, g := range gauges {
				for at := range means {
					level, misplaced := g.compare(at, nodes*4000)
					means[at][0], means[at][1] = means[at][0]+100*level/nodes, means[at][1]+100*misplaced/nodes
				}
			}
			return means
		})
		for at, after := range settlingTimes {
			of := func(figure int) string {
				return cell(stats.Each(trials, func(m *[][2]float64) float64 { return (*m)[at][figure] }), 0)
			}
			table.Add(spec, fmt.Sprint(after, " s"), of(0), of(1))
		}
	}
}
