package studies

import (
	"fmt"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// An exchangeLab runs the bandwidth exchange of Zhang, Shinkuma and Mandayam (2009).
type exchangeLab struct {
	*lab
	// cells holds the runs of a cell, by its number of nodes.
	cells map[int]*runs[cellFigures]
}

// cellSizes are the numbers of nodes that a cell is tried with.
var cellSizes = []int{2, 5, 10, 20}

func planExchange(l *lab) experiments {
	e := &exchangeLab{lab: l, cells: map[int]*runs[cellFigures]{}}
	for _, nodes := range cellSizes {
		play := func(who entrant, seed uint64) cellFigures { return e.replayBatch(nodes, who, seed) }
		e.cells[nodes] = newRuns(l, fmt.Sprint(nodes, " nodes"), l.batches(), play)
	}
	return e
}

func (e *exchangeLab) judgeClaims() {
	e.note("Every slot goes through the engine: nodes estimate their chances and gains online, " +
		"and make each deal by their own messages.")
	e.coverage()
	e.tabulateCells()
	e.engineMatchesTheCalculation()
	e.gainRisesWithNodes()
	e.bargainingAgainstAlwaysAccepting()
	e.alwaysAcceptingMakesLosers()
	e.bargainingSavesPower()
	e.fromVehicles()
}

func (e *exchangeLab) contrastPolicies() {
	e.contrast("20 nodes: mean rate gain of bargaining", e.of(20, bargaining, rateGain), kbps)
	e.contrast("20 nodes: geometric mean of the gains", e.of(20, bargaining, geometricMean), kbps)
}

var kbps = unit{suffix: " kbps", decimals: 1}

// of measures a figure of a cell, with one way of accepting.
func (e *exchangeLab) of(nodes int, w way, f cellFigure) measure {
	return e.cells[nodes].measure(waySpecs[w], f)
}

func (e *exchangeLab) tabulateCells() {
	table := e.table("A cell of radius 1 km", 2, "nodes", "relays accept",
		"rate gain kbps", "b/s/Hz", "geometric mean kbps", "trials with a loser %", "outage %", "power saved dB")
	for _, nodes := range cellSizes {
		e.cells[nodes].prepare(waySpecs[:]...)
		for w := range ways {
			table.Add(
				strconv.Itoa(nodes),
				wayNames[w],
				e.of(nodes, w, rateGain).cell(1),
				e.of(nodes, w, efficiency).cell(2),
				e.of(nodes, w, geometricMean).cell(1),
				e.of(nodes, w, withALoser).cell(0),
				e.of(nodes, w, outage).cell(1),
				e.of(nodes, w, powerSaved).cell(1),
			)
		}
	}
}

func (e *exchangeLab) engineMatchesTheCalculation() {
	// Each is under a twentieth of what cooperation changes with 20 nodes.
	const gainTolerance, outageTolerance = 5, 1
	for _, nodes := range cellSizes {
		batches := each(e.lab, "calculating", e.batches(), func(i int) [ways]cellFigures {
			return e.calculateBatch(nodes, seedAt(i))
		})
		for _, w := range []way{bargaining, always, myopic} {
			calculated := func(f cellFigure) measure {
				return given(stats.Each(batches, func(batch *[ways]cellFigures) float64 { return f(&batch[w]) }))
			}
			what := fmt.Sprintf("%d nodes, %s: ", nodes, wayNames[w])
			e.mustMatch(what+"rate gain", e.of(nodes, w, rateGain), calculated(rateGain), kbps, gainTolerance)
			e.mustMatch(what+"outage", e.of(nodes, w, outage), calculated(outage), percent.withDecimals(2), outageTolerance)
		}
	}
}

func (e *exchangeLab) gainRisesWithNodes() {
	rise := minus(e.of(20, bargaining, rateGain), e.of(2, bargaining, rateGain))
	e.claim(above("mean rate gain of bargaining with 20 nodes less with 2", "rises", rise, kbps, 0))

	// Taking away the efficiency with no cooperation leaves out the luck of the placements.
	added := func(nodes int) measure {
		return minus(e.of(nodes, bargaining, efficiency), e.of(nodes, alone, efficiency))
	}
	bitsPerHertz := unit{suffix: " b/s/Hz", decimals: 3}
	e.claim(above("spectral efficiency that bargaining adds with 20 nodes less with 2",
		"rises", minus(added(20), added(2)), bitsPerHertz, 0))
}

func (e *exchangeLab) bargainingAgainstAlwaysAccepting() {
	const closeEnough = 25
	bargained := e.of(20, bargaining, rateGain)
	accepted := e.of(20, always, rateGain)
	e.claim(above("20 nodes: mean gain of always accepting less that of bargaining",
		"highest", minus(accepted, bargained), kbps, 0))
	e.claim(between("20 nodes: mean gain of bargaining against always accepting",
		"close", percentAbove(bargained, accepted), percent, -closeEnough, closeEnough))
	e.claim(above("20 nodes: geometric mean of bargaining less that of always accepting",
		"higher", minus(e.of(20, bargaining, geometricMean), e.of(20, always, geometricMean)), kbps, 0))
}

func (e *exchangeLab) alwaysAcceptingMakesLosers() {
	const tolerance = 10
	var bySize []measure
	for _, nodes := range cellSizes {
		bySize = append(bySize, e.of(nodes, always, withALoser))
	}
	e.claim(near("2 to 20 nodes: trials in which always accepting leaves a node worse off",
		20, averageOf(bySize), percent, tolerance))
}

// bargainingSavesPower is not in the paper, but in an author's grant report on the same work.
func (e *exchangeLab) bargainingSavesPower() {
	decibels := unit{suffix: " dB", decimals: 1}
	e.claim(about("20 nodes: transmit power saved by bargaining, at equal mean outage (from the grant report)",
		6, e.of(20, bargaining, powerSaved), decibels))
}

// fromVehicles goes beyond the paper, to its ready scenario.
func (e *exchangeLab) fromVehicles() {
	scenario := func(seed uint64) replay.Scenario {
		s := e.scenario(seed)
		s.Duration = sized(e.lab, s.Duration, 10*time.Minute)
		return s
	}
	t := e.newTrial("vehicles", e.seeds(5), scenario)
	specs := e.scenario(1).Policies

	const heading = "Beyond the paper: 40 vehicles, whose messages go by 802.11p"
	table := e.trialTable(heading, nil, []metrics.Metric{
		metrics.Outage.WithDecimals(1),
		metrics.RateGain,
		metrics.Fairness.Headed("geometric mean kbps"),
		metrics.WorseOff,
	})
	table.add(t, specs)
	e.illustrate(t, specs...)
}
