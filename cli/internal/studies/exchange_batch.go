package studies

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/coordination/exchange"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// cellFigures are the means over a batch of placements, under one way of accepting.
type cellFigures struct {
	gain       float64 // the nodes' mean, in kbps
	efficiency float64 // in b/s/Hz
	fairness   float64 // the geometric mean of the nodes' gains, in kbps
	withALoser float64 // the percentage of placements in which a node is worse off
	outage     float64 // in percent
	powerSaved float64 // in dB
}

// A cellFigure picks one of them.
type cellFigure func(*cellFigures) float64

func rateGain(f *cellFigures) float64      { return f.gain }
func efficiency(f *cellFigures) float64    { return f.efficiency }
func geometricMean(f *cellFigures) float64 { return f.fairness }
func withALoser(f *cellFigures) float64    { return f.withALoser }
func outage(f *cellFigures) float64        { return f.outage }
func powerSaved(f *cellFigures) float64    { return f.powerSaved }

func (e *exchangeLab) slots() int { return sized(e.lab, 3000, 500) }

// placements are those of one batch, and the same for every policy and for the calculation.
func (e *exchangeLab) placements(nodes int, seed uint64) [][]complex128 {
	random := rand.New(rand.NewPCG(seed, uint64(nodes)))
	placements := make([][]complex128, sized(e.lab, 20, 4))
	for i := range placements {
		placements[i] = drawPlaces(nodes, random)
	}
	return placements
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

// replayBatch runs a policy through the engine.
func (e *exchangeLab) replayBatch(nodes int, who entrant, seed uint64) (figures cellFigures) {
	policy := replay.Policy{Name: who.String(), Build: who.builder()}
	placements := e.placements(nodes, seed)
	for i, places := range placements {
		channelSeed := seed*uint64(len(placements)) + uint64(i) // so that each placement fades in its own way
		result := e.runOne(e.loadCell(e.slots(), places), policy, channelSeed)
		figures.addPlacement(places, result.Uplink, 1/float64(len(placements)))
	}
	return figures
}

// calculateBatch plays every way of accepting in the model, with no messages and with the true chances and gains.
func (e *exchangeLab) calculateBatch(nodes int, seed uint64) (figures [ways]cellFigures) {
	random := rand.New(rand.NewPCG(seed, fadingStream))
	placements := e.placements(nodes, seed)
	for _, places := range placements {
		for w, fares := range newCellModel(places).play(e.slots(), random) {
			figures[w].addPlacement(places, sumUp(fares), 1/float64(len(placements)))
		}
	}
	return figures
}

// sumUp gives the model's fares the form of a replay's result.
func sumUp(fares []fare) *replay.UplinkResult {
	gains := stats.Each(fares, func(node *fare) float64 { return node.gain })
	result := &replay.UplinkResult{
		Outage:   mean(stats.Each(fares, func(node *fare) float64 { return node.outage })),
		MeanRate: mean(stats.Each(fares, func(node *fare) float64 { return node.rate })),
		MeanGain: mean(gains),
		Fairness: stats.GeometricMean(gains),
	}
	for _, gain := range gains {
		if gain < 0 {
			result.WorseOff++
		}
	}
	return result
}

// addPlacement counts one placement, whose weight is its share of the batch.
func (f *cellFigures) addPlacement(places []complex128, result *replay.UplinkResult, weight float64) {
	f.gain += weight * 1000 * result.MeanGain
	f.efficiency += weight * result.MeanRate / float64(exchange.PaperUplink().Bandwidth)
	f.fairness += weight * 1000 * result.Fairness
	f.outage += weight * 100 * result.Outage
	f.powerSaved += weight * powerForOutage(places, result.Outage)
	if result.WorseOff > 0 {
		f.withALoser += weight * 100
	}
}

// powerForOutage is how many dB more power some nodes would need, with no cooperation, to have some mean outage.
func powerForOutage(places []complex128, wanted float64) float64 {
	link := must(exchange.NewLink(exchange.PaperUplink()))
	outageWith := func(decibels float64) float64 {
		boost := ndncache.Gain(math.Pow(10, decibels/10))
		return mean(stats.Each(places, func(place *complex128) float64 {
			return link.Outage(boost * exchange.MeanGain(cmplx.Abs(*place)))
		}))
	}

	const bisections = 40
	low, high := -30.0, 60.0
	for range bisections {
		middle := (low + high) / 2
		if outageWith(middle) > wanted {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
