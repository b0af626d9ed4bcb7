package studies

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

// ocpStudy is the 5G study of Xu et al. (2018).
func ocpStudy(l *lab) {
	l.note("A video's first copy is on a server behind the stations, " +
		"and a chunk that has not come from a device in 2 s is fetched by the cellular link.")
	o := newOCPLab(l)

	ten := o.withVideos(10)
	ten.bestHitRatio(10)
	ten.quickestDownload()
	ten.cachingCostSaved(savings{grims: 5, dpc: 22, rnd: 25})

	twenty := o.withVideos(20)
	twenty.bestHitRatio(20)
	twenty.quickestDownload()
	twenty.lessControlTraffic(40)
	o.illustrate(twenty.trial)
	o.chartOverTime(twenty.trial)

	thirty := o.withVideos(30)
	thirty.bestHitRatio(16)
	thirty.quickestDownload()

	forty := o.withVideos(40)
	forty.bestHitRatio(5)
	forty.quickestDownload()
	forty.cachingCostSaved(savings{grims: 20, dpc: 42, rnd: 45})

	o.randomUnicast()
	o.noCellular()
	o.modelAgainstSimulation()
	o.theoremAndWeight()
}

const (
	ocpSpec   = "ocp"
	grimsSpec = "grims"
	dpcSpec   = "dpc+lru"
	rndSpec   = "rnd:p=0.5+lru"
)

// ocpRivals are the paper's baselines.
var ocpRivals = []string{grimsSpec, dpcSpec, rndSpec}

// achr is the paper's average cache hit ratio, in percent.
func achr(r *replay.Result) float64 { return 100 * r.NodeHitRatio }

// cachingCost is in millions of packets.
func cachingCost(r *replay.Result) float64 {
	const packetsPerChunk = 334 // 500 KB in packets of 1,500 B
	return float64(r.Inserts) * packetsPerChunk / 1e6
}

func stallsPerVideo(r *replay.Result) float64 {
	return float64(r.Playback.Stalls) / float64(max(1, r.Playback.Videos))
}

type ocpLab struct {
	*lab
	duration time.Duration
	allRuns  trialTable
}

func newOCPLab(l *lab) *ocpLab {
	o := &ocpLab{lab: l, duration: sized(l, 1000*time.Second, 150*time.Second)}
	o.allRuns = l.trialTable("All runs", []string{"case"}, []metrics.Metric{
		{Heading: "ACHR %", Decimals: 2, Of: achr},
		{Heading: "million packets cached", Decimals: 1, Of: cachingCost},
		{Heading: "download s", Decimals: 3, Of: latency},
		{Heading: "control B/s", Decimals: 0, Of: o.controlRate},
		metrics.Offloaded.Headed("off cellular %").WithDecimals(1),
		metrics.Satisfied.WithDecimals(1),
		metrics.StartupDelay,
		{Heading: "stalls a video", Decimals: 2, Of: stallsPerVideo},
	})
	return o
}

// controlRate is in bytes a second. The paper counts what devices and stations send each other.
func (o *ocpLab) controlRate(r *replay.Result) float64 {
	const cellularLink = 1 // its place among the ready scenario's radios
	return float64(r.Links[cellularLink].MessageBytes) / o.duration.Seconds()
}

// try runs all policies on a form of the ready scenario, and adds them to the table.
func (o *ocpLab) try(name string, change func(*replay.Scenario)) trial {
	scenario := func(seed uint64) replay.Scenario {
		s := o.scenario(seed)
		s.Duration = o.duration
		change(&s)
		return s
	}
	t := o.replay(name, o.seeds(5), scenario, ocpSpec, grimsSpec, dpcSpec, rndSpec, lceLRU)
	o.allRuns.add(t, name)
	return t
}

// A videoTrial is the runs with one number of videos. Its methods judge claims, given the paper's percentages.
type videoTrial struct {
	trial
	name string
	lab  *ocpLab
}

func (o *ocpLab) withVideos(count int) videoTrial {
	name := fmt.Sprint(count, " videos")
	t := o.try(name, func(s *replay.Scenario) {
		s.Contents[0].Count = count
	})
	return videoTrial{trial: t, name: name, lab: o}
}

// byMean orders SPECs by the mean of a figure.
func (v videoTrial) byMean(f figure) func(a, b string) int {
	return func(a, b string) int {
		return cmp.Compare(mean(v.of(a, f)), mean(v.of(b, f)))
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
		v.lab.claim(about(v.name+": caching cost against "+rival, -saving, measured, percent))
	}
	against(grimsSpec, published.grims)
	against(dpcSpec, published.dpc)
	against(rndSpec, published.rnd)
}

func (v videoTrial) lessControlTraffic(publishedExcess float64) {
	excess := v.percentLead(grimsSpec, ocpSpec, v.lab.controlRate)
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

func (o *ocpLab) chartOverTime(t trial) {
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
func overTime(t trial, of func(replay.Period) float64) []report.Series {
	var lines []report.Series
	for _, spec := range t.specs {
		line := report.Series{Label: spec}
		for i, period := range t.runs[spec][0].Timeline {
			values := t.of(spec, func(r *replay.Result) float64 { return of(r.Timeline[i]) })
			line.Points = append(line.Points, report.Point{X: float64(period.End), Y: mean(values)})
		}
		lines = append(lines, line)
	}
	return lines
}
