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
	gap := now.Sub(n.looked)
	if n.sense == nil || gap < time.Second {
		return
	}
	if n.weight == 0 {
		gap = time.Second // the first reading
	}
	n.seen = n.sense(now, n.seen[:0])
	n.looked = now

	keep := math.Exp(-gap.Minutes())
	n.sum = keep*n.sum + (1-keep)*float64(len(n.seen))
	n.weight = keep*n.weight + 1 - keep
}

func (n *neighbours) Estimate(now ndncache.Time, _ ndncache.Name) float64 {
	n.look(now)
	if n.weight == 0 {
		return 0
	}
	return n.sum / n.weight
}
