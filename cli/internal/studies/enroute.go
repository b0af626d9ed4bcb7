package studies

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// An enrouteLab runs the study of where on its route to keep a file that could not be delivered.
type enrouteLab struct {
	*lab
	backbone           *backbone
	batchSize          int
	fixed, exponential *lifetimeTrial
}

var publishedGraph = replay.TransitStub{Transit: 2, StubNodes: 100, Degree: 3.2, MeanDistance: 8.8, Diameter: 19, MaxDegree: 11}

func planEnroute(l *lab) experiments {
	network := must(graph.TransitStub(publishedGraph).Generate(l.ctx))
	e := &enrouteLab{lab: l, backbone: newBackbone(network), batchSize: sized(l, 500, 100)}
	e.fixed = e.newLifetimeTrial(fixedLifetimes)
	e.exponential = e.newLifetimeTrial(exponentialLifetimes)

	shape := network.Figures()
	l.note("The graph has %d nodes, a mean distance of %.2f (largest %d) and a mean degree of %.2f (largest %d). "+
		"Intervals are over %d batches of %d trials.",
		len(network), shape.MeanDistance, shape.Diameter, shape.MeanDegree, shape.MaxDegree, l.batches(), e.batchSize)
	l.note("Every trial goes through the engine: the policy measures lifetimes from real evictions, " +
		"and parks and finds files by its own messages.")
	return e
}

func (e *enrouteLab) judgeClaims() {
	for _, t := range []*lifetimeTrial{e.fixed, e.exponential} {
		t.hopsByRequestTime()
		t.engineMatchesTheCalculation()
		t.hopsRiseWithTime()
		t.strategiesCompared()
	}
	e.extremes()
	e.sltHelpsEarlyRequests()
	e.moreCopiesNarrowTheGap()
	e.onTheRoad()
}

func (e *enrouteLab) contrastPolicies() {
	e.contrast("fixed lifetimes: hops of lt, over all times", e.fixed.overAllTimes(usual(lt)), hops)
}

// requestTimes are the seconds after which the user asks again. The first leaves time
// to park the file, and the last is beyond every fixed lifetime.
var requestTimes = [...]float64{1, 20, 100, 200, 400, 600, 800, 1100}

const (
	atOnce = 1
	atLast = 1100
)

var proposedStrategies = []string{lt, slt, plt}

// usual is a strategy with the budget of every experiment that does not vary it.
func usual(strategy string) placement { return placement{strategy: strategy, copies: 3} }

// A lifetimeKind is one model of how long copies last, and the strategies that are shown under it.
type lifetimeKind struct {
	name        string
	exponential bool
	strategies  []string
}

var (
	fixedLifetimes = lifetimeKind{
		name:       "fixed",
		strategies: []string{everyNode, optimal, lt, slt, plt, randomStops},
	}
	exponentialLifetimes = lifetimeKind{
		name:        "exponential",
		exponential: true,
		strategies:  []string{everyNode, lt, slt, plt, randomStops},
	}
)

// A lifetimeTrial is the runs under one kind of lifetime. Its batches take the place of seeds.
type lifetimeTrial struct {
	*runs[batchOutcome]
	kind     lifetimeKind
	backbone *backbone
}

func (e *enrouteLab) newLifetimeTrial(kind lifetimeKind) *lifetimeTrial {
	var loaders []func() batch
	for i := range e.batches() {
		loaders = append(loaders, sync.OnceValue(func() batch { return e.loadBatch(kind, seedAt(i)) }))
	}
	play := func(who entrant, seed uint64) batchOutcome {
		return e.playBatch(loaders[seed-1](), kind, who.builder(), seed)
	}
	return &lifetimeTrial{runs: newRuns(e.lab, kind.name+" lifetimes", e.batches(), play), kind: kind, backbone: e.backbone}
}

// meanHopsAt is over some trials, for a request at one time.
func meanHopsAt(requestTime float64, trials []hopsByTime) float64 {
	i := slices.Index(requestTimes[:], requestTime)
	return mean(stats.Each(trials, func(trial *hopsByTime) float64 { return trial[i] }))
}

func (t *lifetimeTrial) hopsAt(requestTime float64, p placement) measure {
	return t.measure(p.spec(), func(o *batchOutcome) float64 { return meanHopsAt(requestTime, o.hops) })
}

// calculatedAt is hopsAt by the paper's calculation, for the same journeys.
func (t *lifetimeTrial) calculatedAt(requestTime float64, p placement) measure {
	return t.measure(p.spec(), func(o *batchOutcome) float64 {
		random := rand.New(rand.NewPCG(uint64(o.journeys[0].oldPlace), backboneStream))
		var trials []hopsByTime
		for _, j := range o.journeys {
			trials = append(trials, t.backbone.trial(j, p, t.kind.exponential, random))
		}
		return meanHopsAt(requestTime, trials)
	})
}

func averageOverTimes(at func(float64, placement) measure, p placement) measure {
	var byTime []measure
	for _, requestTime := range requestTimes {
		byTime = append(byTime, at(requestTime, p))
	}
	return averageOf(byTime)
}

func (t *lifetimeTrial) overAllTimes(p placement) measure { return averageOverTimes(t.hopsAt, p) }

func (t *lifetimeTrial) hopsByRequestTime() {
	headings := append([]string{"time"}, t.kind.strategies...)
	table := t.lab.table("Hops by request time, with 3 copies and "+t.name, 1, headings...)
	for _, requestTime := range requestTimes {
		row := []string{fmt.Sprint(requestTime)}
		for _, strategy := range t.kind.strategies {
			row = append(row, t.hopsAt(requestTime, usual(strategy)).cell(2))
		}
		table.Add(row...)
	}

	chart := report.Chart{File: "hops-" + t.kind.name, X: "request time", Y: "hops"}
	for _, strategy := range t.kind.strategies {
		line := report.Series{Label: strategy}
		for _, requestTime := range requestTimes {
			line.Points = append(line.Points, report.Point{X: requestTime, Y: t.hopsAt(requestTime, usual(strategy)).mean()})
		}
		chart.Series = append(chart.Series, line)
	}
	t.lab.chart("Hops with "+t.name, chart)
}

func (t *lifetimeTrial) engineMatchesTheCalculation() {
	const tolerance = 0.15 // hops, or under a third of what separates LT from chance
	for _, strategy := range t.kind.strategies {
		p := usual(strategy)
		what := fmt.Sprintf("%s: hops of %s, over all times", t.name, strategy)
		t.lab.mustMatch(what, t.overAllTimes(p), averageOverTimes(t.calculatedAt, p), hops, tolerance)
	}
}

func (t *lifetimeTrial) hopsRiseWithTime() {
	rise := minus(t.hopsAt(atLast, usual(lt)), t.hopsAt(atOnce, usual(lt)))
	t.lab.claim(above(t.name+": hops of lt at time 1,100 less at once", "rise", rise, hops, 0))
}

func (t *lifetimeTrial) strategiesCompared() {
	const nearEnough = 0.5
	hopsOf := t.name + ": hops of "
	underRandom := t.overAllTimes(usual(randomStops))
	underEvery := t.overAllTimes(usual(everyNode))
	underLT := t.overAllTimes(usual(lt))

	for _, strategy := range proposedStrategies {
		own := t.overAllTimes(usual(strategy))
		t.lab.claim(above(hopsOf+"random less those of "+strategy+", over all times",
			"fewer hops", minus(underRandom, own), hops, 0))
		t.lab.claim(below(hopsOf+strategy+" less those of every node", "near", minus(own, underEvery), hops, nearEnough))
		if strategy != lt {
			t.lab.claim(above(hopsOf+strategy+" less those of lt", "LT is best", minus(own, underLT), hops, 0))
		}
	}
}

// extremes are the hops while every copy is there, and once none is.
func (e *enrouteLab) extremes() {
	const tolerance = 0.5
	e.claim(near("hops with every node, at once", 4.9, e.fixed.hopsAt(atOnce, usual(everyNode)), hops, tolerance))
	e.claim(near("hops once every copy has gone", 8.8, e.fixed.hopsAt(atLast, usual(everyNode)), hops, tolerance))
}

func (e *enrouteLab) sltHelpsEarlyRequests() {
	const early = 20
	t := e.exponential
	i := slices.Index(requestTimes[:], early)
	percentNearer := func(c *control) (percents []float64) {
		underLT := t.outcomes(usual(lt).spec(), c)
		for batch, underSLT := range t.outcomes(usual(slt).spec(), c) {
			nearer := 0.0
			for trial, hops := range underSLT.hops {
				if hops[i] < underLT[batch].hops[trial][i] {
					nearer++
				}
			}
			percents = append(percents, 100*nearer/float64(e.batchSize))
		}
		return percents
	}
	e.claim(above("time 20: trials in which SLT is a hop or more nearer than LT", "some", percentNearer, percent, 0))

	saved := minus(t.hopsAt(early, usual(lt)), t.hopsAt(early, usual(slt)))
	e.claim(above("time 20: mean hops of LT less those of SLT", "a hop", saved, hops, 0))
}

func (e *enrouteLab) moreCopiesNarrowTheGap() {
	strategies := []string{lt, slt, plt, randomStops}
	withCopies := func(copies int, strategy string) measure {
		return e.exponential.hopsAt(200, placement{strategy: strategy, copies: copies})
	}

	headings := append([]string{"copies"}, strategies...)
	table := e.table("Hops by the number of copies, at time 200 with exponential lifetimes", 1, headings...)
	for _, copies := range []int{1, 3, 6} {
		row := []string{fmt.Sprint(copies)}
		for _, strategy := range strategies {
			row = append(row, withCopies(copies, strategy).cell(2))
		}
		table.Add(row...)
	}

	for _, strategy := range strategies {
		saved := minus(withCopies(1, strategy), withCopies(6, strategy))
		e.claim(above("time 200: hops of "+strategy+" with 1 copy less with 6", "narrows the gap", saved, hops, 0))
	}
}
