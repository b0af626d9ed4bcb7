package studies

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/coordination/exchange"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

const (
	// The map is a grid of squares around the access point.
	squareSide    = 50 // metres
	squaresAcross = 40
	// A place is covered if its outage is below this.
	coveredOutage = 0.1
)

// coverage maps where a third node has an outage below 10%, beside two at (±450, 0).
func (e *exchangeLab) coverage() {
	maps := newRuns(e.lab, "coverage", e.seeds(5), e.replayCoverage)
	spec := waySpecs[bargaining]
	unaidedAt300 := unaidedCoverage(0.3)
	unaidedAt700 := unaidedCoverage(0.7)

	e.chart("Where a third node's outage is below 10%", report.Chart{
		File:   "coverage",
		X:      "metres",
		Y:      "metres",
		Kind:   report.Areas,
		Series: []report.Series{unaidedAt300, {Label: "exchange, 700 kbps", Points: maps.outcomes(spec, nil)[0]}, unaidedAt700},
	})

	area := maps.measure(spec, func(covered *[]report.Point) float64 { return squareKilometres(*covered) })
	km2 := unit{suffix: " km²", decimals: 3}
	e.claim(above("coverage with the exchange exceeds that with no cooperation, at 700 kbps",
		"larger", area, km2, squareKilometres(unaidedAt700.Points)))
	e.claim(about("coverage with the exchange at 700 kbps is that of no cooperation at 300",
		squareKilometres(unaidedAt300.Points), area, km2))

	const tolerance = 0.1 // km², or about an eighth of what the exchange adds
	calculated := each(e.lab, "calculating", maps.seeds, func(i int) float64 {
		return squareKilometres(e.calculateCoverage(seedAt(i)))
	})
	e.mustMatch("coverage with bargaining", area, given(calculated), km2, tolerance)
}

// fixedPair is where the first two nodes stand.
var fixedPair = []complex128{-450, 450}

func (e *exchangeLab) replayCoverage(who entrant, seed uint64) []report.Point {
	policy := replay.Policy{Name: who.String(), Build: who.builder()}
	channelSeeds := rand.New(rand.NewPCG(seed, coverageStream))
	return coveredSquares(func(place complex128) float64 {
		result := e.runOne(e.loadCell(e.slots(), []complex128{place}, fixedPair), policy, channelSeeds.Uint64())
		return result.Groups[0].Uplink.Outage
	})
}

func (e *exchangeLab) calculateCoverage(seed uint64) []report.Point {
	random := rand.New(rand.NewPCG(seed, coverageStream))
	return coveredSquares(func(place complex128) float64 {
		fares := newCellModel(append([]complex128{place}, fixedPair...)).play(e.slots(), random)
		return fares[bargaining][0].outage
	})
}

func unaidedCoverage(minRate ndncache.Mbps) report.Series {
	uplink := exchange.PaperUplink()
	uplink.MinRate = minRate
	link := must(exchange.NewLink(uplink))
	covered := coveredSquares(func(place complex128) float64 {
		return link.Outage(exchange.MeanGain(cmplx.Abs(place)))
	})
	return report.Series{Label: fmt.Sprintf("no cooperation, %v kbps", 1000*minRate), Points: covered}
}

// coveredSquares returns the centres of the squares that are covered. The
// map is symmetric about both axes, so only one quarter of it is worked out.
func coveredSquares(outageAt func(place complex128) float64) []report.Point {
	var covered []report.Point
	for row := range squaresAcross / 2 {
		for col := range squaresAcross / 2 {
			x := (float64(col) + 0.5) * squareSide
			y := (float64(row) + 0.5) * squareSide
			if outageAt(complex(x, y)) < coveredOutage {
				covered = append(covered, report.Point{X: x, Y: y}, report.Point{X: -x, Y: y})
				covered = append(covered, report.Point{X: x, Y: -y}, report.Point{X: -x, Y: -y})
			}
		}
	}
	return covered
}

func squareKilometres(squares []report.Point) float64 {
	return float64(len(squares)) * squareSide * squareSide / 1e6
}
