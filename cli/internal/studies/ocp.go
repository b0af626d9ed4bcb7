package studies

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/coordination/ocp"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// An ocpLab runs the 5G study of Xu et al. (2018).
type ocpLab struct {
	*lab
	duration time.Duration
	// byVideos holds the trial with each number of videos.
	byVideos map[int]*trial
	allRuns  trialTable
}

func planOCP(l *lab) experiments {
	return &ocpLab{lab: l, duration: sized(l, 1000*time.Second, 120*time.Second), byVideos: map[int]*trial{}}
}

func (o *ocpLab) judgeClaims() {
	o.note("A video's first copy is on a server behind the stations, " +
		"and a chunk that has not come from a device in 2 s is fetched by the cellular link.")
	o.startTable()

	ten := o.withVideos(10)
	ten.bestHitRatio(10)
	ten.quickestDownload()
	ten.cachingCostSaved(savings{grims: 5, dpc: 22, rnd: 25})

	twenty := o.withVideos(20)
	twenty.bestHitRatio(20)
	twenty.quickestDownload()
	twenty.lessControlTraffic(40)
	o.illustrate(twenty.trial, ocpAndRivals...)
	o.chartOverTime(twenty.trial)

	thirty := o.withVideos(30)
	thirty.bestHitRatio(16)
	thirty.quickestDownload()

	forty := o.withVideos(40)
	forty.bestHitRatio(5)
	forty.quickestDownload()
	forty.cachingCostSaved(savings{grims: 20, dpc: 42, rnd: 45})

	o.whatThePlansSay()
	o.whereTheControlActs()
	o.randomUnicast()
	o.noCellular()
	o.modelAgainstSimulation()
	o.theoremAndWeight()
}

func (o *ocpLab) contrastPolicies() {
	t := o.videos(20)
	o.contrast("20 videos: million packets cached", t.of(ocpSpec, cachingCost), plain.withDecimals(1))
	o.contrast("20 videos: ACHR", t.of(ocpSpec, achr), percent.withDecimals(2))
}

func (o *ocpLab) wrongPolicies() []*control {
	return []*control{{
		name:      "chance",
		does:      "sends OCP's reports and plans, but a relay tosses a coin; in the model it draws the threshold at random",
		inPlaceOf: ignoringThePlan,
	}}
}

func ignoringThePlan(spec string) ndncache.Builder {
	if spec != ocpSpec {
		return nil
	}
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy := must(ocp.New(node, ocp.Settings{}))
		policy.Admitter = must(admission.Random(node, admission.RandomSettings{Requested: "keep"}))
		return policy, nil
	}
}

const (
	ocpSpec   = "ocp"
	grimsSpec = "grims"
	dpcSpec   = "dpc+lru"
	rndSpec   = "rnd:p=0.5,requested=keep+lru"
)

var (
	// ocpRivals are the baselines of the paper's claims.
	ocpRivals    = []string{grimsSpec, dpcSpec, rndSpec}
	ocpAndRivals = []string{ocpSpec, grimsSpec, dpcSpec, rndSpec, lceLRU}
)

// achr is the paper's average cache hit ratio, in percent.
func achr(r *replay.Result) float64 { return 100 * r.NodeHitRatio }

// cachingCost is in millions of packets.
func cachingCost(r *replay.Result) float64 {
	const packetsPerChunk = 334 // 500 KB in packets of 1,500 B
	return float64(r.Inserts) * packetsPerChunk / 1e6
}

func (o *ocpLab) startTable() {
	o.allRuns = o.trialTable("All runs", []string{"case"}, []metrics.Metric{
		{Heading: "ACHR %", Decimals: 2, Of: achr},
		{Heading: "million packets cached", Decimals: 1, Of: cachingCost},
		{Heading: "download s", Decimals: 3, Of: latency},
		{Heading: "control B/s", Decimals: 0, Of: o.controlRate},
		metrics.Offloaded.Headed("off cellular %").WithDecimals(1),
		metrics.Satisfied.WithDecimals(1),
		metrics.StartupDelay,
		metrics.Stalls,
	})
}

// controlRate is in bytes a second. The paper counts what devices and stations send each other.
func (o *ocpLab) controlRate(r *replay.Result) float64 {
	const cellularLink = 1 // its place among the ready scenario's radios
	return float64(r.Links[cellularLink].MessageBytes) / o.duration.Seconds()
}

// trialOf returns the trial of a form of the ready scenario.
func (o *ocpLab) trialOf(name string, change func(*replay.Scenario)) *trial {
	return o.newTrial(name, o.seeds(5), func(seed uint64) replay.Scenario {
		s := o.scenario(seed)
		s.Duration = o.duration
		change(&s)
		return s
	})
}

// try runs all policies on a form of the ready scenario, and adds them to the table.
func (o *ocpLab) try(name string, change func(*replay.Scenario)) {
	o.allRuns.add(o.trialOf(name, change), ocpAndRivals, name)
}

// videos returns the trial with so many videos, which is the same one each time.
func (o *ocpLab) videos(count int) *trial {
	if o.byVideos[count] == nil {
		o.byVideos[count] = o.trialOf(fmt.Sprint(count, " videos"), func(s *replay.Scenario) {
			s.Contents[0].Count = count
		})
	}
	return o.byVideos[count]
}

// A videoTrial is the runs with one number of videos. Its methods judge claims, given the paper's percentages.
type videoTrial struct {
	*trial
	study *ocpLab
}

func (o *ocpLab) withVideos(count int) videoTrial {
	t := o.videos(count)
	o.allRuns.add(t, ocpAndRivals, t.name)
	return videoTrial{trial: t, study: o}
}

// byMean orders SPECs by the mean of a figure.
func (v videoTrial) byMean(f figure) func(a, b string) int {
	return func(a, b string) int {
		return cmp.Compare(v.of(a, f).mean(), v.of(b, f).mean())
	}
}

func (v videoTrial) bestHitRatio(publishedGain float64) {
	best := slices.MaxFunc(ocpRivals, v.byMean(achr))
	claim := fmt.Sprintf("%s: ACHR above the best baseline's (%s)", v.name, best)
	v.lab.claim(about(claim, publishedGain, v.percentLead(ocpSpec, best, achr), percent))
}

func (v videoTrial) quickestDownload() {
	quickest := slices.MinFunc(ocpRivals, v.byMean(latency))
	claim := fmt.Sprintf("%s: download time less the quickest baseline's (%s)", v.name, quickest)
	v.lab.claim(below(claim, "lowest", v.lead(ocpSpec, quickest, latency), seconds, 0))
}

// savings are by how many percent OCP caches less than each baseline.
type savings struct{ grims, dpc, rnd float64 }

func (v videoTrial) cachingCostSaved(published savings) {
	against := func(rival string, saving float64) {
		measured := v.percentLead(ocpSpec, rival, cachingCost)
		v.lab.claim(below(v.name+": caching cost is below that of "+rival, "below", measured, percent, 0))
		v.lab.claim(about(v.name+": caching cost against "+rival, -saving, measured, percent))
	}
	against(grimsSpec, published.grims)
	against(dpcSpec, published.dpc)
	against(rndSpec, published.rnd)
}

func (v videoTrial) lessControlTraffic(publishedExcess float64) {
	excess := v.percentLead(grimsSpec, ocpSpec, v.study.controlRate)
	v.lab.claim(about(v.name+": control traffic of grims above OCP's", publishedExcess, excess, percent))
}

func (o *ocpLab) randomUnicast() {
	o.try("20 videos, random unicast", func(s *replay.Scenario) {
		s.Forwarding.Strategy = "random"
	})
}

func (o *ocpLab) noCellular() {
	o.try("20 videos on devices, no cellular", func(s *replay.Scenario) {
		s.Contents[0].Producers = []string{"devices"}
		s.Requests[0].Fallback = 0
	})
}

func (o *ocpLab) chartOverTime(t *trial) {
	hits := report.Chart{File: "achr", X: "seconds", Y: "ACHR %"}
	hits.Series = overTime(t, func(p replay.Period) float64 {
		return 100 * p.NodeHitRatio
	})

	control := report.Chart{File: "control", X: "seconds", Y: "control B/s so far, all links"}
	control.Series = overTime(t, func(p replay.Period) float64 {
		return float64(p.ControlBytes) / float64(p.End)
	})

	o.chart("ACHR and control traffic, 20 videos", hits, control)
}

// overTime returns a line for each policy, with the mean over the seeds of a figure of each period.
func overTime(t *trial, of func(replay.Period) float64) []report.Series {
	var lines []report.Series
	for _, spec := range ocpAndRivals {
		line := report.Series{Label: spec}
		for i, period := range t.firstResult(spec).Timeline {
			values := t.of(spec, func(r *replay.Result) float64 { return of(r.Timeline[i]) })
			line.Points = append(line.Points, report.Point{X: float64(period.End), Y: values.mean()})
		}
		lines = append(lines, line)
	}
	return lines
}
