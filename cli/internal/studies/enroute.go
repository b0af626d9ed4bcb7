package studies

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/coordination/enroute"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// A backbone is the paper's wired network, with its lifetimes by equation 2.
type backbone struct {
	graph.Graph
	hops, towards [][]int32
	lifetimes     []float64 // the longest is 1,000
	places        []ndncache.NodeID
}

func newBackbone(g graph.Graph) *backbone {
	b := &backbone{Graph: g, lifetimes: g.Betweenness()}
	others := float64(len(g) - 1)
	quietest := slices.Min(b.lifetimes) + others
	for node := range g {
		hops, _ := g.Distances(int32(node))
		b.hops, b.towards, b.places = append(b.hops, hops), append(b.towards, g.Towards(hops)), append(b.places, ndncache.NodeID(node))
		// A node is also on every path that ends at it.
		b.lifetimes[node] = 1000 * quietest / (b.lifetimes[node] + others)
	}
	return b
}

// A question is what one trial is asked.
type question struct {
	strategy    string
	copies      float64
	time        float64
	exponential bool
}

var strategies = []string{"every", "optimal", "lt", "slt", "plt", "random"}

// trial returns the hops from the user's new place to the nearest copy left. Equal numbers draw equal trials.
func (b *backbone) trial(number uint64, q question) float64 {
	random := rand.New(rand.NewPCG(number, 3))
	source, last, place := random.IntN(len(b.Graph)), random.IntN(len(b.Graph)), random.IntN(len(b.Graph))
	var route []enroute.Stop
	lasts := map[ndncache.NodeID]float64{}
	for node := int32(source); node != int32(last); {
		node = b.towards[last][node]
		route = append(route, enroute.Stop{Node: ndncache.NodeID(node), Lifetime: time.Duration(b.lifetimes[node] * 1e9), Cost: 1})
		if lasts[ndncache.NodeID(node)] = b.lifetimes[node]; q.exponential {
			lasts[ndncache.NodeID(node)] *= random.ExpFloat64()
		}
	}
	switch q.strategy {
	case "lt":
		route = enroute.LT(route, q.copies)
	case "slt":
		route = enroute.SLT(route, q.copies)
	case "plt":
		route = enroute.PLT(route, q.copies, random)
	case "random":
		route = enroute.Random(route, q.copies, random)
	case "optimal": // for a request at this very time, from anywhere
		route = slices.DeleteFunc(route, func(s enroute.Stop) bool { return s.Lifetime.Seconds() < q.time })
		chosen, _, err := enroute.Optimal(route, q.copies, enroute.Return{
			Source: ndncache.NodeID(source), Places: b.places,
			Hops: func(from, to ndncache.NodeID) int { return int(b.hops[from][to]) }, Within: func(time.Duration) float64 { return 1 },
		})
		route = must(chosen, err)
	}
	nearest := b.hops[place][source]
	for _, s := range route {
		if lasts[s.Node] >= q.time {
			nearest = min(nearest, b.hops[place][s.Node])
		}
	}
	return float64(nearest)
}

func enrouteStudy(l *lab) {
	b := newBackbone(must(graph.TransitStub{Transit: 2, StubNodes: 100, Degree: 3.2, MeanDistance: 8.8, Diameter: 19, MaxDegree: 11}.Generate(l.ctx)))
	batches, size, f := max(2, cmp.Or(l.Seeds, 10)), sized(l, 500, 100), b.Figures()
	l.note("The graph has %d nodes, a mean distance of %.2f (largest %d) and a mean degree of %.2f (largest %d). Intervals are over %d batches of %d trials.",
		len(b.Graph), f.MeanDistance, f.Diameter, f.MeanDegree, f.MaxDegree, batches, size)
	answers := map[question][]float64{}
	ask := func(q question) []float64 {
		if answers[q] == nil {
			answers[q] = each(l, "trials", batches, func(batch int) (mean float64) {
				for i := range size {
					mean += b.trial(uint64(batch*size+i), q) / float64(size)
				}
				return mean
			})
		}
		return answers[q]
	}
	l.claim(near("hops with every node, at once", 4.9, ask(question{"every", 3, 0, false}), hops, 0.5),
		near("hops once every copy has gone", 8.8, ask(question{"every", 3, 1001, false}), hops, 0.5))
	for _, exponential := range []bool{false, true} {
		l.byRequestTime(exponential, ask)
	}
	early := func(strategy string, batch, i int) float64 {
		return b.trial(uint64(batch*size+i), question{strategy, 3, 20, true})
	}
	l.claim(above("time 20: trials in which SLT is a hop or more nearer than LT", "some", each(l, "trials", batches, func(batch int) (share float64) {
		for i := range size {
			if early("slt", batch, i) < early("lt", batch, i) {
				share += 100 / float64(size)
			}
		}
		return share
	}), percent, 0), above("time 20: mean hops of LT less those of SLT", "up to 1", minus(ask(question{"lt", 3, 20, true}), ask(question{"slt", 3, 20, true})), hops, 0))

	table := l.table("Hops by the number of copies, at time 200 with exponential lifetimes", 1, "copies", "every", "lt", "slt", "plt", "random")
	for copies := 1.0; copies <= 6; copies++ {
		row := []string{fmt.Sprint(copies)}
		for _, strategy := range table.Rows[0][1:] {
			row = append(row, cell(ask(question{strategy, copies, 200, true}), 2))
		}
		table.Add(row...)
	}
	for _, strategy := range strategies[2:] {
		l.claim(above("time 200: hops of "+strategy+" with 1 copy less with 6", "narrows the gap", minus(ask(question{strategy, 1, 200, true}), ask(question{strategy, 6, 200, true})), hops, 0))
	}
	l.onTheRoad()
}

func (l *lab) byRequestTime(exponential bool, ask func(question) []float64) {
	kind, shown := "fixed", strategies
	if exponential {
		kind, shown = "exponential", slices.Delete(slices.Clone(strategies), 1, 2)
	}
	times := []float64{0, 20, 100, 200, 400, 600, 800, 1000}
	table := l.table("Hops by request time, with 3 copies and "+kind+" lifetimes", 1, append([]string{"time"}, shown...)...)
	chart, overall := report.Chart{File: "hops-" + kind, X: "request time", Y: "hops"}, map[string][]float64{}
	for _, t := range times {
		table.Add(fmt.Sprint(t))
	}
	for _, strategy := range shown {
		s := report.Series{Label: strategy}
		for i, t := range times {
			values := ask(question{strategy, 3, t, exponential})
			if overall[strategy] == nil {
				overall[strategy] = make([]float64, len(values))
			}
			floats.AddScaled(overall[strategy], 1/float64(len(times)), values)
			table.Rows[i+1], s.Points = append(table.Rows[i+1], cell(values, 2)), append(s.Points, report.Point{X: t, Y: mean(values)})
		}
		chart.Series = append(chart.Series, s)
	}
	l.chart("Hops with "+kind+" lifetimes", chart)
	kind += " lifetimes: "
	l.claim(above(kind+"hops of LT at time 1,000 less at once", "rise", minus(ask(question{"lt", 3, 1000, exponential}), ask(question{"lt", 3, 0, exponential})), hops, 0))
	for _, strategy := range []string{"lt", "slt", "plt"} {
		l.claim(above(kind+"hops of random less those of "+strategy+", over all times", "fewer hops", minus(overall["random"], overall[strategy]), hops, 0),
			below(kind+"hops of "+strategy+" less those of every node", "near", minus(overall[strategy], overall["every"]), hops, 0.5))
		if strategy != "lt" {
			l.claim(above(kind+"hops of "+strategy+" less those of lt", "LT is best", minus(overall[strategy], overall["lt"]), hops, 0))
		}
	}
}

// onTheRoad goes beyond the paper, to its ready scenario.
func (l *lab) onTheRoad() {
	t := l.replay("on the road", l.seeds(4), func(seed uint64) replay.Scenario {
		s := l.scenario(seed)
		s.Duration = sized(l, 50*time.Minute, 20*time.Minute)
		return s
	}, l.scenario(1).Policies...)
	table := l.table("Beyond the paper: vehicles' files, with measured lifetimes", 1, "policy", "satisfied %", "from a parked copy %", "hops", "hops less the first row's")
	vehicleHops := func(r *replay.Result) float64 { return r.Groups[0].MeanHops }
	for _, spec := range t.specs {
		table.Add(spec, cell(t.of(spec, func(r *replay.Result) float64 { return 100 * r.Groups[0].Satisfaction() }), 1),
			cell(t.of(spec, func(r *replay.Result) float64 {
				return 100 * float64(r.Groups[0].FromStores) / float64(max(1, r.Groups[0].Satisfied))
			}), 1),
			cell(t.of(spec, vehicleHops), 2), cell(minus(t.of(spec, vehicleHops), t.of(t.specs[0], vehicleHops)), 2))
	}
	l.illustrate(t)
}
