package studies

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// exchangeStudy is the bandwidth exchange of Zhang, Shinkuma and Mandayam (2009).
func exchangeStudy(l *lab) {
	e := &exchangeLab{lab: l, cells: map[int][ways]cellSamples{}}

	e.coverage()
	e.playCells()
	e.gainRisesWithNodes()
	e.bargainingAgainstAlwaysAccepting()
	e.alwaysAcceptingMakesLosers()
	e.bargainingSavesPower()
	e.fromVehicles()
}

// cellSizes are the numbers of nodes that a cell is tried with.
var cellSizes = []int{2, 5, 10, 20}

var kbps = unit{suffix: " kbps", decimals: 1}

type exchangeLab struct {
	*lab
	// cells holds what playCells measured, by the number of nodes.
	cells map[int][ways]cellSamples
}

// cellFigures are the means over a batch of placements, under one way of accepting.
type cellFigures struct {
	gain       float64 // the nodes' mean, in kbps
	efficiency float64 // in b/s/Hz
	fairness   float64 // the geometric mean of the nodes' gains, in kbps
	withALoser float64 // the percentage of placements in which a node is worse off
	outage     float64 // in percent
	powerSaved float64 // in dB
}

// cellSamples hold each of the cellFigures, for every batch.
type cellSamples struct {
	gain, efficiency, fairness, withALoser, outage, powerSaved []float64
}

func (s *cellSamples) add(batch cellFigures) {
	s.gain = append(s.gain, batch.gain)
	s.efficiency = append(s.efficiency, batch.efficiency)
	s.fairness = append(s.fairness, batch.fairness)
	s.withALoser = append(s.withALoser, batch.withALoser)
	s.outage = append(s.outage, batch.outage)
	s.powerSaved = append(s.powerSaved, batch.powerSaved)
}

// playCells measures and tabulates cells of each size, for the claims that follow.
func (e *exchangeLab) playCells() {
	table := e.table("A cell of radius 1 km", 2, "nodes", "relays accept",
		"rate gain kbps", "b/s/Hz", "geometric mean kbps", "trials with a loser %", "outage %", "power saved dB")
	for _, nodes := range cellSizes {
		e.cells[nodes] = e.playBatches(nodes)
		for w, samples := range e.cells[nodes] {
			table.Add(
				strconv.Itoa(nodes),
				wayNames[w],
				cell(samples.gain, 1),
				cell(samples.efficiency, 2),
				cell(samples.fairness, 1),
				cell(samples.withALoser, 0),
				cell(samples.outage, 1),
				cell(samples.powerSaved, 1),
			)
		}
	}
}

func (e *exchangeLab) playBatches(nodes int) [ways]cellSamples {
	batches := each(e.lab, fmt.Sprint(nodes, " nodes"), e.batches(), func(batch int) [ways]cellFigures {
		return e.playBatch(nodes, rand.New(rand.NewPCG(uint64(batch), uint64(nodes))))
	})

	var samples [ways]cellSamples
	for _, batch := range batches {
		for w := range ways {
			samples[w].add(batch[w])
		}
	}
	return samples
}

func (e *exchangeLab) playBatch(nodes int, random *rand.Rand) [ways]cellFigures {
	placements := sized(e.lab, 20, 5)
	slots := sized(e.lab, 4000, 1500)

	var figures [ways]cellFigures
	for range placements {
		model := newCellModel(drawPlaces(nodes, random))
		faresByWay := model.play(slots, random)
		for w, fares := range faresByWay {
			figures[w].addPlacement(model, fares, 1/float64(placements))
		}
	}
	return figures
}

// drawPlaces spreads nodes evenly over the area of the cell.
func drawPlaces(nodes int, random *rand.Rand) []complex128 {
	const radius = 1000
	places := make([]complex128, nodes)
	for i := range places {
		distance := radius * math.Sqrt(random.Float64())
		angle := 2 * math.Pi * random.Float64()
		places[i] = cmplx.Rect(distance, angle)
	}
	return places
}

// addPlacement counts one placement, whose weight is its share of the batch.
func (f *cellFigures) addPlacement(model *cellModel, fares []fare, weight float64) {
	gains := stats.Each(fares, func(node *fare) float64 { return 1000 * node.gain })
	rates := stats.Each(fares, func(node *fare) float64 { return node.rate })
	outages := stats.Each(fares, func(node *fare) float64 { return node.outage })
	outage := mean(outages)

	f.gain += weight * mean(gains)
	f.efficiency += weight * mean(rates) / float64(model.uplink.Bandwidth)
	f.fairness += weight * stats.GeometricMean(gains)
	f.outage += 100 * weight * outage
	f.powerSaved += weight * model.powerSaved(outage)
	if slices.Min(gains) < 0 {
		f.withALoser += 100 * weight
	}
}

func (e *exchangeLab) gainRisesWithNodes() {
	few, many := e.cells[2], e.cells[20]
	rise := minus(many[bargaining].gain, few[bargaining].gain)
	e.claim(above("mean rate gain of bargaining with 20 nodes less with 2", "rises", rise, kbps, 0))

	// Taking away the efficiency with no cooperation leaves out the luck of the placements.
	addedToFew := minus(few[bargaining].efficiency, few[alone].efficiency)
	addedToMany := minus(many[bargaining].efficiency, many[alone].efficiency)
	bitsPerHertz := unit{suffix: " b/s/Hz", decimals: 3}
	e.claim(above("spectral efficiency that bargaining adds with 20 nodes less with 2",
		"rises", minus(addedToMany, addedToFew), bitsPerHertz, 0))
}

func (e *exchangeLab) bargainingAgainstAlwaysAccepting() {
	const closeEnough = 25
	bargained := e.cells[20][bargaining]
	accepted := e.cells[20][always]
	e.claim(above("20 nodes: mean gain of always accepting less that of bargaining",
		"highest", minus(accepted.gain, bargained.gain), kbps, 0))
	e.claim(between("20 nodes: mean gain of bargaining against always accepting",
		"close", percentAbove(bargained.gain, accepted.gain), percent, -closeEnough, closeEnough))
	e.claim(above("20 nodes: geometric mean of bargaining less that of always accepting",
		"higher", minus(bargained.fairness, accepted.fairness), kbps, 0))
}

func (e *exchangeLab) alwaysAcceptingMakesLosers() {
	const tolerance = 10
	var bySize [][]float64
	for _, nodes := range cellSizes {
		bySize = append(bySize, e.cells[nodes][always].withALoser)
	}
	e.claim(near("2 to 20 nodes: trials in which always accepting leaves a node worse off",
		20, averageBySeed(bySize), percent, tolerance))
}

func (e *exchangeLab) bargainingSavesPower() {
	saved := e.cells[20][bargaining].powerSaved
	decibels := unit{suffix: " dB", decimals: 1}
	e.claim(about("20 nodes: transmit power saved by bargaining, at equal mean outage", 6, saved, decibels))
}

// fromVehicles goes beyond the paper, to its ready scenario.
func (e *exchangeLab) fromVehicles() {
	scenario := func(seed uint64) replay.Scenario {
		s := e.scenario(seed)
		s.Duration = sized(e.lab, s.Duration, 10*time.Minute)
		return s
	}
	t := e.replay("vehicles", e.seeds(5), scenario, e.scenario(1).Policies...)

	const heading = "Beyond the paper: 40 vehicles, with online estimates and real messages"
	table := e.trialTable(heading, nil, []metrics.Metric{
		metrics.Outage.WithDecimals(1),
		metrics.RateGain,
		metrics.Fairness.Headed("geometric mean kbps"),
		metrics.WorseOff,
	})
	table.add(t)
	e.illustrate(t)
}
