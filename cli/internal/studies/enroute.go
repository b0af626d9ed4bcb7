package studies

import (
	"fmt"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/replay"
)

// enrouteStudy is the study of where on its route to keep a file that could not be delivered.
func enrouteStudy(l *lab) {
	e := newEnrouteLab(l)

	e.extremes()
	for _, kind := range []lifetimeKind{fixedLifetimes, exponentialLifetimes} {
		e.hopsByRequestTime(kind)
		e.hopsRiseWithTime(kind)
		e.strategiesCompared(kind)
	}
	e.sltHelpsEarlyRequests()
	e.moreCopiesNarrowTheGap()
	e.onTheRoad()
}

// usualCopies is the budget of every experiment that does not vary it.
const usualCopies = 3

var requestTimes = []float64{0, 20, 100, 200, 400, 600, 800, 1000}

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

// at is the question of a request at some time, with the usual number of copies.
func (kind lifetimeKind) at(requestTime float64, strategy string) question {
	return question{strategy: strategy, copies: usualCopies, time: requestTime, exponential: kind.exponential}
}

type enrouteLab struct {
	*lab
	backbone  *backbone
	batchSize int
	answers   map[question][]float64
}

func newEnrouteLab(l *lab) *enrouteLab {
	published := graph.TransitStub{
		Transit:      2,
		StubNodes:    100,
		Degree:       3.2,
		MeanDistance: 8.8,
		Diameter:     19,
		MaxDegree:    11,
	}
	network := must(published.Generate(l.ctx))
	e := &enrouteLab{
		lab:       l,
		backbone:  newBackbone(network),
		batchSize: sized(l, 500, 100),
		answers:   map[question][]float64{},
	}

	shape := network.Figures()
	l.note("The graph has %d nodes, a mean distance of %.2f (largest %d) and a mean degree of %.2f (largest %d). "+
		"Intervals are over %d batches of %d trials.",
		len(network), shape.MeanDistance, shape.Diameter, shape.MeanDegree, shape.MaxDegree, l.batches(), e.batchSize)
	return e
}

// meanByBatch returns the mean of an outcome over the trials of each batch.
func (e *enrouteLab) meanByBatch(outcome func(trialNumber uint64) float64) []float64 {
	return each(e.lab, "trials", e.batches(), func(batch int) float64 {
		average := 0.0
		for i := range e.batchSize {
			average += outcome(uint64(batch*e.batchSize+i)) / float64(e.batchSize)
		}
		return average
	})
}

// ask returns the mean hops of each batch. A question is worked out only once.
func (e *enrouteLab) ask(q question) []float64 {
	if e.answers[q] == nil {
		e.answers[q] = e.meanByBatch(func(trialNumber uint64) float64 {
			return e.backbone.trial(trialNumber, q)
		})
	}
	return e.answers[q]
}

// extremes are the hops while every copy is there, and once none is.
func (e *enrouteLab) extremes() {
	const tolerance = 0.5
	atOnce := e.ask(fixedLifetimes.at(0, everyNode))
	e.claim(near("hops with every node, at once", 4.9, atOnce, hops, tolerance))

	tooLate := e.ask(fixedLifetimes.at(longestLifetime+1, everyNode))
	e.claim(near("hops once every copy has gone", 8.8, tooLate, hops, tolerance))
}

func (e *enrouteLab) hopsByRequestTime(kind lifetimeKind) {
	headings := append([]string{"time"}, kind.strategies...)
	table := e.table("Hops by request time, with 3 copies and "+kind.name+" lifetimes", 1, headings...)
	for _, requestTime := range requestTimes {
		row := []string{fmt.Sprint(requestTime)}
		for _, strategy := range kind.strategies {
			row = append(row, cell(e.ask(kind.at(requestTime, strategy)), 2))
		}
		table.Add(row...)
	}

	chart := report.Chart{File: "hops-" + kind.name, X: "request time", Y: "hops"}
	for _, strategy := range kind.strategies {
		line := report.Series{Label: strategy}
		for _, requestTime := range requestTimes {
			answer := e.ask(kind.at(requestTime, strategy))
			line.Points = append(line.Points, report.Point{X: requestTime, Y: mean(answer)})
		}
		chart.Series = append(chart.Series, line)
	}
	e.chart("Hops with "+kind.name+" lifetimes", chart)
}

func (e *enrouteLab) hopsRiseWithTime(kind lifetimeKind) {
	rise := minus(e.ask(kind.at(1000, lt)), e.ask(kind.at(0, lt)))
	e.claim(above(kind.name+" lifetimes: hops of LT at time 1,000 less at once", "rise", rise, hops, 0))
}

func (e *enrouteLab) strategiesCompared(kind lifetimeKind) {
	const nearEnough = 0.5
	hopsOf := kind.name + " lifetimes: hops of "
	underRandom := e.overAllTimes(kind, randomStops)
	underEvery := e.overAllTimes(kind, everyNode)
	underLT := e.overAllTimes(kind, lt)

	for _, strategy := range []string{lt, slt, plt} {
		own := e.overAllTimes(kind, strategy)
		e.claim(above(hopsOf+"random less those of "+strategy+", over all times",
			"fewer hops", minus(underRandom, own), hops, 0))
		e.claim(below(hopsOf+strategy+" less those of every node", "near", minus(own, underEvery), hops, nearEnough))
		if strategy != lt {
			e.claim(above(hopsOf+strategy+" less those of lt", "LT is best", minus(own, underLT), hops, 0))
		}
	}
}

// overAllTimes returns the hops of each batch, averaged over the request times.
func (e *enrouteLab) overAllTimes(kind lifetimeKind, strategy string) []float64 {
	var answers [][]float64
	for _, requestTime := range requestTimes {
		answers = append(answers, e.ask(kind.at(requestTime, strategy)))
	}
	return averageBySeed(answers)
}

func (e *enrouteLab) sltHelpsEarlyRequests() {
	const early = 20
	underLT := exponentialLifetimes.at(early, lt)
	underSLT := exponentialLifetimes.at(early, slt)

	percentNearer := e.meanByBatch(func(trialNumber uint64) float64 {
		if e.backbone.trial(trialNumber, underSLT) < e.backbone.trial(trialNumber, underLT) {
			return 100
		}
		return 0
	})
	e.claim(above("time 20: trials in which SLT is a hop or more nearer than LT", "some", percentNearer, percent, 0))

	saved := minus(e.ask(underLT), e.ask(underSLT))
	e.claim(above("time 20: mean hops of LT less those of SLT", "up to 1", saved, hops, 0))
}

func (e *enrouteLab) moreCopiesNarrowTheGap() {
	const mostCopies = 6
	withCopies := func(copies float64, strategy string) []float64 {
		return e.ask(question{strategy: strategy, copies: copies, time: 200, exponential: true})
	}

	headings := append([]string{"copies"}, exponentialLifetimes.strategies...)
	table := e.table("Hops by the number of copies, at time 200 with exponential lifetimes", 1, headings...)
	for copies := 1.0; copies <= mostCopies; copies++ {
		row := []string{fmt.Sprint(copies)}
		for _, strategy := range exponentialLifetimes.strategies {
			row = append(row, cell(withCopies(copies, strategy), 2))
		}
		table.Add(row...)
	}

	for _, strategy := range []string{lt, slt, plt, randomStops} {
		saved := minus(withCopies(1, strategy), withCopies(mostCopies, strategy))
		e.claim(above("time 200: hops of "+strategy+" with 1 copy less with 6", "narrows the gap", saved, hops, 0))
	}
}

// onTheRoad goes beyond the paper, to its ready scenario.
func (e *enrouteLab) onTheRoad() {
	scenario := func(seed uint64) replay.Scenario {
		s := e.scenario(seed)
		s.Duration = sized(e.lab, 50*time.Minute, 20*time.Minute)
		return s
	}
	t := e.replay("on the road", e.seeds(4), scenario, e.scenario(1).Policies...)

	const vehicles = 0 // the scenario's first group
	vehicleHops := metrics.Hops.InGroup(vehicles)
	table := e.table("Beyond the paper: vehicles' files, with measured lifetimes", 1,
		"policy", "satisfied %", fromParkedCopy.Heading, "hops", "hops less the first row's")
	for _, spec := range t.specs {
		table.Add(
			spec,
			t.cell(spec, metrics.Satisfied.InGroup(vehicles).WithDecimals(1)),
			t.cell(spec, fromParkedCopy.InGroup(vehicles)),
			t.cell(spec, vehicleHops),
			cell(t.lead(spec, t.specs[0], vehicleHops.Of), 2),
		)
	}
	e.illustrate(t)
}

var fromParkedCopy = metrics.Metric{
	Heading:  "from a parked copy %",
	Decimals: 1,
	Of:       func(r *replay.Result) float64 { return metrics.Percent(r.FromStores, r.Satisfied) },
}
