package estimators

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Neighbours estimates the mean number of the node's neighbours over about the
// last minute. It reads the Neighbours sensor at most once a second, when an
// event comes or an estimate is asked for. It is 0 on a node without the sensor.
func Neighbours(node ndncache.Node) ndncache.Estimator {
	return &neighbours{sense: node.Sensors.Neighbours, looked: math.MinInt64}
}

type neighbours struct {
	sense  func(ndncache.Time, []ndncache.NodeID) []ndncache.NodeID
	seen   []ndncache.NodeID
	looked ndncache.Time
	// The readings are weighted by the time that each stands for, so that busy times count no more than quiet ones.
	sum, weight float64
}

func (n *neighbours) Observe(e ndncache.Event) { n.look(e.Now) }

func (n *neighbours) look(now ndncache.Time) {
	if gap := now.Sub(n.looked); n.sense != nil && gap >= time.Second {
		if n.weight == 0 {
			gap = time.Second
		}
		keep := math.Exp(-gap.Minutes())
		n.seen, n.looked = n.sense(now, n.seen[:0]), now
		n.sum, n.weight = keep*n.sum+(1-keep)*float64(len(n.seen)), keep*n.weight+1-keep
	}
}

func (n *neighbours) Estimate(now ndncache.Time, _ ndncache.Name) float64 {
	if n.look(now); n.weight == 0 {
		return 0
	}
	return n.sum / n.weight
}

// WaypointNeighbours is the mean number of other nodes within reach of one,
// when all move by random waypoint in a square (Xu et al. 2018, equations 2 to
// 4). The side and the reach are in the same unit.
func WaypointNeighbours(nodes int, side, reach float64) float64 {
	if nodes < 2 || !(side > 0 && reach > 0) {
		return 0
	}
	const cells, rings, spokes = 48, 8, 16
	var density [cells][cells]float64
	middle := func(i, of int) float64 { return (float64(i) + 0.5) / float64(of) }
	for i := range cells * cells {
		density[i/cells][i%cells] = waypointDensity(middle(i/cells, cells), middle(i%cells, cells))
	}
	radius, chance := min(reach/side, math.Sqrt2), 0.0
	for i := range cells * cells {
		around := 0.0 // equation 3, from points that each stand for an equal part of the disc
		for j := range rings * spokes {
			sin, cos := math.Sincos(2 * math.Pi * middle(j%spokes, spokes))
			r := radius * math.Sqrt(middle(j/spokes, rings))
			if x, y := middle(i/cells, cells)+r*cos, middle(i%cells, cells)+r*sin; min(x, y) >= 0 && max(x, y) < 1 {
				around += density[int(x*cells)][int(y*cells)] * math.Pi * radius * radius / (rings * spokes)
			}
		}
		chance += around * density[i/cells][i%cells] / (cells * cells)
	}
	return float64(nodes-1) * min(1, chance)
}

// waypointDensity is equation 2 in the unit square.
func waypointDensity(x, y float64) (sum float64) {
	const meanLeg, angles = 0.521405, 32
	for i := range angles {
		sin, cos := math.Sincos(math.Pi * (float64(i) + 0.5) / angles)
		ahead := min(max((1-x)/cos, -x/cos), (1-y)/sin)
		behind := min(max((x-1)/cos, x/cos), y/sin)
		sum += ahead * behind * (ahead + behind) * math.Pi / angles / meanLeg
	}
	return sum
}
