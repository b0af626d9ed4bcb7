package studies

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

// ctxCAPStudy is the Porto study of Leira, Luís and Sargento (2022).
func ctxCAPStudy(l *lab) {
	if l.Data == "" {
		l.note("The city is synthetic: 40 buses on routes and 40 taxis on streets, 8 km across. " +
			"--data gives Porto's own.")
	}
	allRuns := l.trialTable("All runs", []string{"variant", "producers"}, []metrics.Metric{
		metrics.Satisfied,
		forwardersSatisfied,
		metrics.HitRatio,
		evictionsPerInsert,
		metrics.Hops,
		metrics.Latency,
	})
	first := l.runVariant(variant1, allRuns)
	second := l.runVariant(variant2, allRuns)

	for _, v := range []variantTrial{first, second} {
		v.ctxCAPBeatsLCE()
		v.higherThresholdIsBetter()
		v.dataComesFromFarther()
		v.pfifoBeatsLRU()
	}
	second.thresholdShouldFallWithDensity()
	first.publishedFigures()
	second.publishedFigures()

	shown := second.only(lcePFIFO, highPFIFO, fallingDensity)
	l.byClassOfNode(shown)
	l.illustrate(shown)
}

// The paper's policies. Low, middle and high are ctxCAP with a fixed threshold T.
const (
	lcePFIFO       = "lce+pfifo"
	lowPFIFO       = "ctxcap:threshold=0.25+pfifo"
	middlePFIFO    = "ctxcap:threshold=0.5+pfifo"
	highPFIFO      = "ctxcap:threshold=0.75+pfifo"
	lowLRU         = "ctxcap:threshold=0.25+lru"
	middleLRU      = "ctxcap:threshold=0.5+lru"
	highLRU        = "ctxcap:threshold=0.75+lru"
	risingDensity  = "ctxcap:adapt=rising,density=profile+pfifo"
	fallingDensity = "ctxcap:adapt=falling,density=profile+pfifo"
)

// The fixed thresholds again, under the other reading of when the threshold applies.
const (
	lowGated    = "ctxcap:threshold=0.25,gate=always+pfifo"
	middleGated = "ctxcap:threshold=0.5,gate=always+pfifo"
	highGated   = "ctxcap:threshold=0.75,gate=always+pfifo"
)

// A variant is one of the paper's two ways of dealing contents to producers.
type variant struct {
	number string
	// copies is the number of producers that have each content.
	copies    int
	published []publishedResult
	// further lists the policies that we run beside the paper's.
	further []string
}

// A publishedResult is the paper's consumer satisfaction in percent, and its latency in seconds.
type publishedResult struct {
	spec         string
	satisfaction float64
	latency      float64
}

var variant1 = variant{
	number: "1",
	copies: 2,
	published: []publishedResult{
		{spec: lcePFIFO, satisfaction: 1.55, latency: 0.24},
		{spec: lceLRU, satisfaction: 1.49, latency: 0.14},
		{spec: lowPFIFO, satisfaction: 2.01, latency: 0.62},
		{spec: middlePFIFO, satisfaction: 2.32, latency: 0.69},
		{spec: highPFIFO, satisfaction: 2.78, latency: 0.74},
		{spec: lowLRU, satisfaction: 1.71, latency: 0.58},
		{spec: middleLRU, satisfaction: 1.88, latency: 0.63},
		{spec: highLRU, satisfaction: 2.59, latency: 0.69},
	},
	further: []string{lowGated, middleGated, highGated},
}

var variant2 = variant{
	number: "2",
	copies: 1,
	published: []publishedResult{
		{spec: lcePFIFO, satisfaction: 0.89, latency: 0.14},
		{spec: lceLRU, satisfaction: 0.86, latency: 0.04},
		{spec: lowPFIFO, satisfaction: 1.21, latency: 0.63},
		{spec: middlePFIFO, satisfaction: 2.62, latency: 0.70},
		{spec: highPFIFO, satisfaction: 2.88, latency: 0.70},
		{spec: lowLRU, satisfaction: 1.10, latency: 0.56},
		{spec: middleLRU, satisfaction: 1.27, latency: 0.66},
		{spec: highLRU, satisfaction: 1.55, latency: 0.72},
		{spec: risingDensity, satisfaction: 1.78, latency: 0.77},
		{spec: fallingDensity, satisfaction: 3.43, latency: 0.78},
	},
	further: []string{
		lowGated,
		middleGated,
		highGated,
		"ctxcap:adapt=falling+pfifo",
		"ctxcap:adapt=auto+pfifo",
		"ctxcap:start=arrival+pfifo",
		"ctxcap:own=reserved+pfifo",
		"ctxcap:own=protected+pfifo",
	},
}

var (
	forwardersSatisfied = metrics.Metric{
		Heading:  "all forwarders %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return metrics.Percent(r.PendingSatisfied, r.Pending) },
	}
	evictionsPerInsert = metrics.Metric{
		Heading:  "evictions per insert",
		Decimals: 3,
		Of:       func(r *replay.Result) float64 { return float64(r.Evictions) / float64(max(1, r.Inserts)) },
	}
)

// A variantTrial is the runs of one variant, on which its claims are judged.
type variantTrial struct {
	variant
	trial
	lab *lab
}

// runVariant runs all policies with producers whose contents are only in their stores, and two with durable contents.
func (l *lab) runVariant(v variant, allRuns trialTable) variantTrial {
	var specs []string
	for _, result := range v.published {
		specs = append(specs, result.spec)
	}
	specs = append(specs, v.further...)
	step := "variant " + v.number
	seeds := l.seeds(5)

	inStores := l.replay(step, seeds, l.porto(v, "store"), specs...)
	allRuns.add(inStores, v.number, "store")

	durable := l.replay(step+", durable", seeds, l.porto(v, "durable"), lcePFIFO, highPFIFO)
	allRuns.add(durable, v.number, "durable")

	return variantTrial{variant: v, trial: inStores, lab: l}
}

// porto returns the study's scenario for a variant, with producers that keep their contents in the given way.
func (l *lab) porto(v variant, kept string) setup {
	return func(seed uint64) replay.Scenario {
		const wholeWindow = 0
		s := l.scenario(seed)
		s.Duration = sized(l, wholeWindow, 8*time.Minute)

		for i := range s.Contents {
			contents := &s.Contents[i]
			contents.Kept = kept
			contents.Copies = v.copies
			contents.Count /= v.copies
		}
		for i := range s.Groups {
			group := &s.Groups[i]
			if len(group.Trace) == 0 {
				continue
			}
			if l.Data == "" {
				makeSynthetic(group, seed)
			} else {
				group.Trace[0] = filepath.Join(l.Data, group.Trace[0])
			}
		}
		return s
	}
}

// makeSynthetic replaces a group's trace: by buses on routes, or by taxis on streets.
func makeSynthetic(group *replay.Group, seed uint64) {
	model := "streets"
	if group.PickBy == "routes" {
		model = "routes"
	}
	group.Generate = &geo.Mobility{
		Model:    model,
		Nodes:    20,
		Side:     8000,
		MinSpeed: 5,
		MaxSpeed: 12,
		Pause:    time.Minute,
		Seed:     seed,
	}
	group.Trace = nil
	group.Pick = 0
	group.Part = ""
}

// claimHigher claims that a figure is higher under one policy than under another.
func (v variantTrial) claimHigher(claim, higher, lower string, f figure, u unit) {
	claim = fmt.Sprintf("variant %s: %s", v.number, claim)
	v.lab.claim(above(claim, "higher", v.lead(higher, lower, f), u, 0))
}

func (v variantTrial) ctxCAPBeatsLCE() {
	v.claimHigher("hit ratio of ctxCAP(0.75) over LCE", highPFIFO, lcePFIFO, hitRatio, points)
	v.claimHigher("satisfaction of ctxCAP(0.75) over LCE", highPFIFO, lcePFIFO, satisfied, points)
}

func (v variantTrial) higherThresholdIsBetter() {
	compare := func(high, low, reading string) {
		v.claimHigher("hit ratio at T = 0.75 over 0.25"+reading, high, low, hitRatio, points)
		v.claimHigher("satisfaction at T = 0.75 over 0.25"+reading, high, low, satisfied, points)
		v.claimHigher("evictions per insert at T = 0.25 over 0.75"+reading,
			low, high, evictionsPerInsert.Of, plain.withDecimals(4))
	}
	compare(highPFIFO, lowPFIFO, "")
	compare(highGated, lowGated, ", gate=always")
}

func (v variantTrial) dataComesFromFarther() {
	fineSeconds := seconds.withDecimals(5)
	v.claimHigher("hops of ctxCAP(0.75) over LCE", highPFIFO, lcePFIFO, meanHops, hops)
	v.claimHigher("latency of ctxCAP(0.75) over LCE", highPFIFO, lcePFIFO, latency, fineSeconds)
	v.claimHigher("hops at T = 0.75 over 0.25", highPFIFO, lowPFIFO, meanHops, hops)
	v.claimHigher("latency at T = 0.75 over 0.25", highPFIFO, lowPFIFO, latency, fineSeconds)
}

func (v variantTrial) pfifoBeatsLRU() {
	v.claimHigher("satisfaction of PFIFO over LRU, under LCE", lcePFIFO, lceLRU, satisfied, points)
	v.claimHigher("satisfaction of PFIFO over LRU, under ctxCAP(0.75)", highPFIFO, highLRU, satisfied, points)
}

func (v variantTrial) thresholdShouldFallWithDensity() {
	const claim = "satisfaction with T falling with density, over "
	v.claimHigher(claim+"rising", fallingDensity, risingDensity, satisfied, points)
	v.claimHigher(claim+"T = 0.75", fallingDensity, highPFIFO, satisfied, points)
}

func (v variantTrial) publishedFigures() {
	for _, result := range v.published {
		name := fmt.Sprintf("variant %s, %s: ", v.number, result.spec)
		v.lab.claim(about(name+"satisfaction", result.satisfaction, v.of(result.spec, satisfied), percent))
		v.lab.claim(about(name+"latency", result.latency, v.of(result.spec, latency), seconds.withDecimals(4)))
	}
}

func (l *lab) byClassOfNode(t trial) {
	table := l.table("Variant 2 by class of node", 2,
		"class", "policy", "satisfied %", "all forwarders %", "hit ratio %", "evictions per insert")
	for i, class := range t.first.Summary().Groups {
		for _, spec := range t.specs {
			classCell := func(m metrics.Metric) string { return t.cell(spec, m.InGroup(i).WithDecimals(2)) }
			satisfaction := ""
			asks := t.runs[spec][0].Groups[i].Requests > 0
			if asks {
				satisfaction = classCell(metrics.Satisfied)
			}
			table.Add(class.Name, spec, satisfaction,
				classCell(forwardersSatisfied), classCell(metrics.HitRatio), classCell(evictionsPerInsert))
		}
	}
}
