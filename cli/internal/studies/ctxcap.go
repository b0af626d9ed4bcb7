package studies

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

const (
	lceFIFO, lceLRU = "lce+pfifo", "lce+lru"
	risingDensity   = "ctxcap:adapt=rising,density=profile+pfifo"
	fallingDensity  = "ctxcap:adapt=falling,density=profile+pfifo"
)

func fixedT(threshold float64, evictor string) string {
	return fmt.Sprintf("ctxcap:threshold=%v+%s", threshold, evictor)
}

// published holds the paper's consumer satisfaction in percent and latency in seconds, for variants 1 and 2.
var published = []struct {
	spec                  string
	satisfaction, latency [2]float64
}{
	{lceFIFO, [2]float64{1.55, 0.89}, [2]float64{0.24, 0.14}},
	{lceLRU, [2]float64{1.49, 0.86}, [2]float64{0.14, 0.04}},
	{fixedT(0.25, "pfifo"), [2]float64{2.01, 1.21}, [2]float64{0.62, 0.63}},
	{fixedT(0.5, "pfifo"), [2]float64{2.32, 2.62}, [2]float64{0.69, 0.70}},
	{fixedT(0.75, "pfifo"), [2]float64{2.78, 2.88}, [2]float64{0.74, 0.70}},
	{fixedT(0.25, "lru"), [2]float64{1.71, 1.10}, [2]float64{0.58, 0.56}},
	{fixedT(0.5, "lru"), [2]float64{1.88, 1.27}, [2]float64{0.63, 0.66}},
	{fixedT(0.75, "lru"), [2]float64{2.59, 1.55}, [2]float64{0.69, 0.72}},
	{risingDensity, [2]float64{0, 1.78}, [2]float64{0, 0.77}},
	{fallingDensity, [2]float64{0, 3.43}, [2]float64{0, 0.78}},
}

// porto returns the study's scenario for a variant, with producers that keep their contents in the given way.
func (l *lab) porto(variant int, kept string) func(uint64) replay.Scenario {
	return func(seed uint64) replay.Scenario {
		s := l.scenario(seed)
		s.Duration = sized(l, 0, 8*time.Minute)
		for i := range s.Contents {
			c := &s.Contents[i]
			c.Kept, c.Copies, c.Count = kept, 3-variant, c.Count/(3-variant)
		}
		for i := range s.Groups {
			if g := &s.Groups[i]; len(g.Trace) > 0 && l.Data != "" {
				g.Trace[0] = filepath.Join(l.Data, g.Trace[0])
			} else if len(g.Trace) > 0 {
				model := map[string]string{"routes": "routes", "distance": "streets"}[g.PickBy]
				g.Generate = &geo.Mobility{Model: model, Nodes: 20, Side: 8000, MinSpeed: 5, MaxSpeed: 12, Pause: time.Minute, Seed: seed}
				g.Trace, g.Pick, g.Part = nil, 0, ""
			}
		}
		return s
	}
}

func evictionsPerInsert(r *replay.Result) float64 {
	return float64(r.Evictions) / float64(max(1, r.Inserts))
}

func ctxCAP(l *lab) {
	if l.Data == "" {
		l.note("The city is synthetic: 40 buses on routes and 40 taxis on streets, 8 km across. --data gives Porto's own.")
	}
	overall := l.table("All runs", 3, "variant", "producers", "policy", "satisfied %", "all forwarders %", "hit ratio %", "evictions per insert", "hops", "latency ms")
	tabulate := func(variant int, kept string, t trial) {
		for _, spec := range t.specs {
			forwarded := t.of(spec, func(r *replay.Result) float64 { return 100 * float64(r.PendingSatisfied) / float64(max(1, r.Pending)) })
			overall.Add(strconv.Itoa(variant), kept, spec, cell(t.of(spec, satisfied), 2), cell(forwarded, 2), cell(t.of(spec, hitRatio), 2),
				cell(t.of(spec, evictionsPerInsert), 3), cell(t.of(spec, meanHops), 2), cell(t.of(spec, func(r *replay.Result) float64 { return 1000 * r.MeanLatency }), 1))
		}
	}
	var figures []Claim
	for variant := 1; variant <= 2; variant++ {
		var specs []string
		for _, p := range published {
			if p.satisfaction[variant-1] > 0 {
				specs = append(specs, p.spec)
			}
		}
		specs = append(specs, "ctxcap:threshold=0.25,gate=always+pfifo", "ctxcap:threshold=0.5,gate=always+pfifo", "ctxcap:threshold=0.75,gate=always+pfifo")
		if variant == 2 {
			specs = append(specs, "ctxcap:adapt=falling+pfifo", "ctxcap:adapt=auto+pfifo", "ctxcap:start=arrival+pfifo", "ctxcap:own=reserved+pfifo", "ctxcap:own=protected+pfifo")
		}
		t := l.replay(fmt.Sprint("variant ", variant), l.seeds(5), l.porto(variant, "store"), specs...)
		tabulate(variant, "store", t)
		tabulate(variant, "durable", l.replay(fmt.Sprint("variant ", variant, ", durable"), l.seeds(5), l.porto(variant, "durable"), lceFIFO, fixedT(0.75, "pfifo")))
		l.ctxCAPOrderings(variant, t)
		for _, p := range published {
			if name := fmt.Sprintf("variant %d, %s: ", variant, p.spec); p.satisfaction[variant-1] > 0 {
				figures = append(figures, about(name+"satisfaction", p.satisfaction[variant-1], t.of(p.spec, satisfied), percent),
					about(name+"latency", p.latency[variant-1], t.of(p.spec, latency), unit{" s", 4}))
			}
		}
		if t.specs = []string{lceFIFO, fixedT(0.75, "pfifo"), fallingDensity}; variant == 2 {
			l.byClass(t)
			l.illustrate(t)
		}
	}
	l.claim(figures...)
}

func (l *lab) ctxCAPOrderings(variant int, t trial) {
	order := func(claim, higher, lower string, figure func(*replay.Result) float64, u unit) {
		l.claim(above(fmt.Sprintf("variant %d: %s", variant, claim), "higher", minus(t.of(higher, figure), t.of(lower, figure)), u, 0))
	}
	low, high, fine := fixedT(0.25, "pfifo"), fixedT(0.75, "pfifo"), unit{" s", 5}
	order("hit ratio of ctxCAP(0.75) over LCE", high, lceFIFO, hitRatio, points)
	order("satisfaction of ctxCAP(0.75) over LCE", high, lceFIFO, satisfied, points)
	for _, gate := range []string{"", ",gate=always"} {
		low, high := strings.Replace(low, "+", gate+"+", 1), strings.Replace(high, "+", gate+"+", 1)
		reading := strings.Replace(gate, ",", ", ", 1)
		order("hit ratio at T = 0.75 over 0.25"+reading, high, low, hitRatio, points)
		order("satisfaction at T = 0.75 over 0.25"+reading, high, low, satisfied, points)
		order("evictions per insert at T = 0.25 over 0.75"+reading, low, high, evictionsPerInsert, unit{"", 4})
	}
	order("hops of ctxCAP(0.75) over LCE", high, lceFIFO, meanHops, hops)
	order("latency of ctxCAP(0.75) over LCE", high, lceFIFO, latency, fine)
	order("hops at T = 0.75 over 0.25", high, low, meanHops, hops)
	order("latency at T = 0.75 over 0.25", high, low, latency, fine)
	order("satisfaction of PFIFO over LRU, under LCE", lceFIFO, lceLRU, satisfied, points)
	order("satisfaction of PFIFO over LRU, under ctxCAP(0.75)", high, fixedT(0.75, "lru"), satisfied, points)
	if variant == 2 {
		order("satisfaction with T falling with density, over rising", fallingDensity, risingDensity, satisfied, points)
		order("satisfaction with T falling with density, over T = 0.75", fallingDensity, high, satisfied, points)
	}
}

func (l *lab) byClass(t trial) {
	table := l.table("Variant 2 by class of node", 2, "class", "policy", "satisfied %", "all forwarders %", "hit ratio %", "evictions per insert")
	for i, g := range t.first.Summary().Groups {
		for _, spec := range t.specs {
			row := []string{g.Name, spec}
			for _, figure := range []func(*replay.Metrics) float64{
				func(m *replay.Metrics) float64 { return 100 * m.Satisfaction() },
				func(m *replay.Metrics) float64 { return 100 * float64(m.PendingSatisfied) / float64(max(1, m.Pending)) },
				func(m *replay.Metrics) float64 { return 100 * m.HitRatio() },
				func(m *replay.Metrics) float64 { return float64(m.Evictions) / float64(max(1, m.Inserts)) },
			} {
				row = append(row, cell(t.of(spec, func(r *replay.Result) float64 { return figure(&r.Groups[i].Metrics) }), 2))
			}
			if t.runs[spec][0].Groups[i].Requests == 0 {
				row[2] = ""
			}
			table.Add(row...)
		}
	}
}
