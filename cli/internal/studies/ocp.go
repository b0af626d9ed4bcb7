package studies

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/coordination/ocp"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

const (
	dpcSpec, rndSpec = "dpc+lru", "rnd:p=0.5+lru"
	// packetsPerChunk is 500 KB in packets of 1,500 B.
	packetsPerChunk = 334
)

func nodeHitRatio(r *replay.Result) float64 { return 100 * r.NodeHitRatio }
func cachingCost(r *replay.Result) float64  { return float64(r.Inserts) * packetsPerChunk / 1e6 }

func ocpStudy(l *lab) {
	l.note("A video's first copy is on a server behind the stations, and a chunk that has not come from a device in 2 s is fetched by the cellular link.")
	length := sized(l, 1000*time.Second, 150*time.Second)
	// The paper counts what devices and stations send each other.
	control := func(r *replay.Result) float64 { return float64(r.Links[1].MessageBytes) / length.Seconds() }
	table := l.table("All runs", 2, "case", "policy", "ACHR %", "million packets cached", "download s", "control B/s", "off cellular %", "satisfied %", "start-up s", "stalls a video")
	try := func(name string, change func(*replay.Scenario)) trial {
		t := l.replay(name, l.seeds(5), func(seed uint64) replay.Scenario {
			s := l.scenario(seed)
			s.Duration = length
			change(&s)
			return s
		}, "ocp", "grims", dpcSpec, rndSpec, lceLRU)
		for _, spec := range t.specs {
			table.Add(name, spec, cell(t.of(spec, nodeHitRatio), 2), cell(t.of(spec, cachingCost), 1), cell(t.of(spec, latency), 3), cell(t.of(spec, control), 0),
				cell(t.of(spec, func(r *replay.Result) float64 { return 100 * r.Offloaded() }), 1), cell(t.of(spec, satisfied), 1),
				cell(t.of(spec, func(r *replay.Result) float64 { return r.Playback.MeanStartupDelay }), 2),
				cell(t.of(spec, func(r *replay.Result) float64 { return float64(r.Playback.Stalls) / float64(max(1, r.Playback.Videos)) }), 2))
		}
		return t
	}
	rivals := []string{"grims", dpcSpec, rndSpec}
	for i, gain := range []float64{10, 20, 16, 5} {
		name := fmt.Sprint(10*(i+1), " videos")
		t := try(name, func(s *replay.Scenario) { s.Contents[0].Count = 10 * (i + 1) })
		byMean := func(figure func(*replay.Result) float64) func(a, b string) int {
			return func(a, b string) int { return cmp.Compare(mean(t.of(a, figure)), mean(t.of(b, figure))) }
		}
		best, quickest := slices.MaxFunc(rivals, byMean(nodeHitRatio)), slices.MinFunc(rivals, byMean(latency))
		l.claim(about(name+": ACHR above the best baseline's ("+best+")", gain, percentAbove(t.of("ocp", nodeHitRatio), t.of(best, nodeHitRatio)), percent),
			below(name+": download time less the quickest baseline's ("+quickest+")", "lowest", minus(t.of("ocp", latency), t.of(quickest, latency)), seconds, 0))
		for j, saving := range map[int][]float64{0: {5, 22, 25}, 3: {20, 42, 45}}[i] {
			l.claim(about(name+": caching cost against "+rivals[j], -saving, percentAbove(t.of("ocp", cachingCost), t.of(rivals[j], cachingCost)), percent))
		}
		if i == 1 {
			l.claim(about(name+": control traffic of grims above OCP's", 40, percentAbove(t.of("grims", control), t.of("ocp", control)), percent))
			l.illustrate(t)
			l.ocpOverTime(t)
		}
	}
	try("20 videos, random unicast", func(s *replay.Scenario) { s.Forwarding.Strategy = "random" })
	try("20 videos on devices, no cellular", func(s *replay.Scenario) { s.Contents[0].Producers, s.Requests[0].Fallback = []string{"devices"}, 0 })
	l.modelAgainstSimulation()
	l.theoremAndWeight()
}

func (l *lab) ocpOverTime(t trial) {
	achr, control := report.Chart{File: "achr", X: "seconds", Y: "ACHR %"}, report.Chart{File: "control", X: "seconds", Y: "control B/s so far, all links"}
	for _, spec := range t.specs {
		a, c := report.Series{Label: spec}, report.Series{Label: spec}
		for i, p := range t.runs[spec][0].Timeline {
			end := float64(p.End)
			a.Points = append(a.Points, report.Point{X: end, Y: mean(t.of(spec, func(r *replay.Result) float64 { return 100 * r.Timeline[i].NodeHitRatio }))})
			c.Points = append(c.Points, report.Point{X: end, Y: mean(t.of(spec, func(r *replay.Result) float64 { return float64(r.Timeline[i].ControlBytes) / end }))})
		}
		achr.Series, control.Series = append(achr.Series, a), append(control.Series, c)
	}
	l.chart("ACHR and control traffic, 20 videos", achr, control)
}

// theoremAndWeight tries the model on chunks drawn from around the paper's own settings.
func (l *lab) theoremAndWeight() {
	type outcome struct{ margin, b, y float64 }
	outcomes := each(l, "Theorem 1", l.seeds(20), func(seed int) outcome {
		random, o := rand.New(rand.NewPCG(uint64(seed), 1)), outcome{margin: math.Inf(1)}
		const draws = 25
		for range draws {
			y := math.Pow(10, -3+1.5*random.Float64())
			c := ocp.Chunk{Start: ocp.Shares{A: 1 - y, Y: y}, Beta: 0.02 + 0.13*random.Float64(), Spread: 1 + 7*random.Float64(), Eviction: 0.02 * random.Float64()}
			best := must(c.Solve())
			for tenths := 1.0; tenths <= 10; tenths++ {
				o.margin = min(o.margin, must(c.Evaluate(ocp.Constant(tenths/10))).Cost-best.Cost)
			}
			c.Psi = 0.1
			light := must(c.Solve())
			c.Psi = 0.9
			heavy := must(c.Solve())
			o.b, o.y = o.b+(heavy.B-light.B)/draws, o.y+(heavy.Y-light.Y)/draws
		}
		return o
	})
	l.claim(
		above("J of the best constant σ less J of the best threshold, the least of 25 chunks", "not below 0", stats.Each(outcomes, func(o *outcome) float64 { return o.margin }), unit{"", 5}, -1e-5),
		below("B(t*) at ψ = 0.9 less at 0.1", "falls", stats.Each(outcomes, func(o *outcome) float64 { return o.b }), plain, 0),
		above("Y(t*) at ψ = 0.9 less at 0.1", "rises", stats.Each(outcomes, func(o *outcome) float64 { return o.y }), plain, 0),
	)
}
