package studies

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// cedoSeconds is the length of the ready scenario.
const cedoSeconds = 4000

// settlingTimes are the seconds at which the estimates are read.
var settlingTimes = []float64{125, 250, 500, 1000, 2000, cedoSeconds - 1}

// An accuracy compares estimates of the request rates with the truth.
type accuracy struct {
	// level is the estimates' sum over the truth's.
	level float64
	// misplaced is the share of the estimates that is on the wrong names.
	misplaced float64
}

// estimatesSettle shows how soon the nodes learn the request rates.
func (c *cedoLab) estimatesSettle() {
	table := c.table("How the request-rate estimates settle: random direction, 100 m", 2,
		"policy", "after", "level, % of the true rate", "share on the wrong contents %")
	for _, spec := range []string{cedoSpec, cedoVariance, cedoPeriodic} {
		bySeed := each(c.lab, "settling", c.seeds(cedoSeeds), func(i int) []accuracy {
			return meanAccuracies(c.runWithGauges(spec, seedAt(i)))
		})

		for reading, after := range settlingTimes {
			var levels, misplaced []float64
			for _, accuracies := range bySeed {
				levels = append(levels, accuracies[reading].level)
				misplaced = append(misplaced, accuracies[reading].misplaced)
			}
			table.Add(spec, fmt.Sprint(after, " s"), cell(levels, 0), cell(misplaced, 0))
		}
	}
}

// runWithGauges runs a policy with a gauge at each node.
func (c *cedoLab) runWithGauges(spec string, seed uint64) []*gauge {
	build := must(ndnroam.Parse(spec))
	truth := map[ndncache.Name]float64{}
	var gauges []*gauge
	buildWithGauge := func(node ndncache.Node) (ndncache.Policy, error) {
		policy := must(build(node))
		g := &gauge{rates: policy.Estimators[0], truth: truth}
		gauges = append(gauges, g)
		policy.Coordinator = g
		return policy, nil
	}

	c.runOne(c.load(c.scenario(seed)), replay.Policy{Name: spec, Build: buildWithGauge}, seed)
	return gauges
}

// meanAccuracies returns the mean over the nodes, in percent, at each of settlingTimes.
func meanAccuracies(gauges []*gauge) []accuracy {
	nodes := float64(len(gauges))
	means := make([]accuracy, len(settlingTimes))
	for _, g := range gauges {
		for reading := range means {
			a := g.accuracy(reading, nodes*cedoSeconds)
			means[reading].level += 100 * a.level / nodes
			means[reading].misplaced += 100 * a.misplaced / nodes
		}
	}
	return means
}

// A gauge reads one node's estimates of the request rates, and counts the true requests of all.
type gauge struct {
	rates    ndncache.Estimator
	truth    map[ndncache.Name]float64
	readings []map[ndncache.Name]float64
}

func (g *gauge) Observe(e ndncache.Event) {
	ownRequest := e.Kind.Asks() && e.Interest.Hops == 0
	if ownRequest {
		g.truth[e.Name]++
	}
}

func (g *gauge) Receive(ndncache.Time, ndncache.NodeID, []byte, ndncache.Sender) error { return nil }

func (g *gauge) Tick(now ndncache.Time, _ ndncache.Sender) ndncache.Time {
	if now > 0 {
		g.read(now)
	}
	if len(g.readings) == len(settlingTimes) {
		return ndncache.Never
	}
	const nanosecondsPerSecond = 1e9
	next := settlingTimes[len(g.readings)]
	return ndncache.Time(next * nanosecondsPerSecond)
}

func (g *gauge) read(now ndncache.Time) {
	estimates := map[ndncache.Name]float64{}
	for _, name := range g.names() {
		estimates[name] = g.rates.Estimate(now, name)
	}
	g.readings = append(g.readings, estimates)
}

// names lists what has been asked for, in an order that is the same in every run.
func (g *gauge) names() []ndncache.Name {
	return slices.SortedFunc(maps.Keys(g.truth), ndncache.Name.Compare)
}

// accuracy judges one reading, given the time over which the truth was counted, summed over the nodes.
func (g *gauge) accuracy(reading int, nodeSeconds float64) accuracy {
	estimates := g.readings[reading]
	names := g.names()

	var estimated, counted float64
	for _, name := range names {
		estimated += estimates[name]
		counted += g.truth[name]
	}

	misplaced := 0.0
	for _, name := range names {
		estimatedShare := estimates[name] / cmp.Or(estimated, 1)
		trueShare := g.truth[name] / counted
		misplaced += math.Abs(estimatedShare-trueShare) / 2
	}

	trueRate := counted / nodeSeconds
	return accuracy{level: estimated / trueRate, misplaced: misplaced}
}
