package studies

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/coordination/exchange"
	"github.com/ndnroam/ndnroam/ndncache"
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
	slots := sized(e.lab, 2000, 500)
	aided := each(e.lab, "coverage", e.seeds(5), func(seed int) []report.Point {
		return aidedCoverage(slots, rand.New(rand.NewPCG(uint64(seed), coverageStream)))
	})
	unaidedAt300 := unaidedCoverage(0.3)
	unaidedAt700 := unaidedCoverage(0.7)

	e.chart("Where a third node's outage is below 10%", report.Chart{
		File:   "coverage",
		X:      "metres",
		Y:      "metres",
		Kind:   report.Areas,
		Series: []report.Series{unaidedAt300, {Label: "exchange, 700 kbps", Points: aided[0]}, unaidedAt700},
	})

	var areas []float64
	for _, covered := range aided {
		areas = append(areas, squareKilometres(covered))
	}
	km2 := unit{suffix: " km²", decimals: 3}
	e.claim(above("coverage with the exchange exceeds that with no cooperation, at 700 kbps",
		"larger", areas, km2, squareKilometres(unaidedAt700.Points)))
	e.claim(about("coverage with the exchange at 700 kbps is that of no cooperation at 300",
		squareKilometres(unaidedAt300.Points), areas, km2))
}

func aidedCoverage(slots int, random *rand.Rand) []report.Point {
	return coveredSquares(func(place complex128) float64 {
		const thirdNode = 2
		fares := newCellModel([]complex128{-450, 450, place}).play(slots, random)
		return fares[bargaining][thirdNode].outage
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

// coveredSquares returns the centres of the squares that are covered, row by row.
func coveredSquares(outageAt func(place complex128) float64) []report.Point {
	const firstCentre = -(squaresAcross - 1) * squareSide / 2
	var covered []report.Point
	for row := range squaresAcross {
		for col := range squaresAcross {
			x := float64(firstCentre + col*squareSide)
			y := float64(firstCentre + row*squareSide)
			outage := outageAt(complex(x, y))
			if outage < coveredOutage {
				covered = append(covered, report.Point{X: x, Y: y})
			}
		}
	}
	return covered
}

func squareKilometres(squares []report.Point) float64 {
	return float64(len(squares)) * squareSide * squareSide / 1e6
}
