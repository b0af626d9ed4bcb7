package estimators

import "math"

// WaypointNeighbours is the mean number of other nodes within reach of one,
// when all move by random waypoint in a square (Xu et al. 2018, equations 2 to
// 4). The side and the reach are in the same unit.
func WaypointNeighbours(nodes int, side, reach float64) float64 {
	positive := side > 0 && reach > 0
	if nodes < 2 || !positive {
		return 0
	}

	var density densityGrid
	for i := range gridCells {
		for j := range gridCells {
			density[i][j] = waypointDensity(middle(i, gridCells), middle(j, gridCells))
		}
	}

	radius := min(reach/side, math.Sqrt2)
	chance := 0.0 // that two given nodes are in reach
	for i := range gridCells {
		for j := range gridCells {
			around := density.withinDisc(middle(i, gridCells), middle(j, gridCells), radius)
			chance += around * density[i][j] / (gridCells * gridCells)
		}
	}
	return float64(nodes-1) * min(1, chance)
}

// gridCells is the number of cells along each side of the unit square.
const gridCells = 48

// A densityGrid holds the density of nodes at the middle of each cell, by x and y.
type densityGrid [gridCells][gridCells]float64

// middle is that of one of some equal parts of the range from 0 to 1.
func middle(part, parts int) float64 { return (float64(part) + 0.5) / float64(parts) }

// withinDisc is equation 3, from points that each stand for an equal part of the disc.
func (g *densityGrid) withinDisc(centreX, centreY, radius float64) float64 {
	const (
		rings  = 8
		spokes = 16
	)
	sum := 0.0
	for ring := range rings {
		distance := radius * math.Sqrt(middle(ring, rings))
		for spoke := range spokes {
			sin, cos := math.Sincos(2 * math.Pi * middle(spoke, spokes))
			x, y := centreX+distance*cos, centreY+distance*sin
			inSquare := min(x, y) >= 0 && max(x, y) < 1
			if inSquare {
				density := g[int(x*gridCells)][int(y*gridCells)]
				sum += density * math.Pi * radius * radius / (rings * spokes)
			}
		}
	}
	return sum
}

// waypointDensity is equation 2 in the unit square.
func waypointDensity(x, y float64) float64 {
	const (
		meanLeg = 0.521405
		angles  = 32
	)
	sum := 0.0
	for i := range angles {
		sin, cos := math.Sincos(math.Pi * (float64(i) + 0.5) / angles)
		// These are the distances to the border, each way along the angle.
		ahead := min(max((1-x)/cos, -x/cos), (1-y)/sin)
		behind := min(max((x-1)/cos, x/cos), y/sin)
		sum += ahead * behind * (ahead + behind) * math.Pi / angles / meanLeg
	}
	return sum
}
