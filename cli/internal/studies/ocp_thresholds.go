package studies

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/coordination/ocp"
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// sameCost is the solver's: among thresholds whose costs are this close, it takes the smallest.
const sameCost = 1e-6

// A planCensus sorts the thresholds of all the plans of one run.
type planCensus struct {
	betas []float64
	// A threshold of 0 is a tie if caching all through the slot would cost the same, and otherwise a choice.
	aboveZero, zeroByTie, zeroByChoice int
	// offers counts the chunks that came to relays, and kept those that they stored.
	offers, kept int
}

func (p *planCensus) addPlan(chunks []ocp.Chunk, outcomes []ocp.Outcome) {
	isTie := map[ocp.Chunk]bool{} // since many chunks are alike
	for i, chunk := range chunks {
		p.betas = append(p.betas, chunk.Beta)
		if outcomes[i].Threshold > 0 {
			p.aboveZero++
			continue
		}
		if _, known := isTie[chunk]; !known {
			isTie[chunk] = must(chunk.Evaluate(ocp.Constant(1))).Cost-outcomes[i].Cost <= sameCost
		}
		if isTie[chunk] {
			p.zeroByTie++
		} else {
			p.zeroByChoice++
		}
	}
}

func (p *planCensus) Observe(e ndncache.Event) {
	isRelayed := e.Interest != nil && e.Interest.Hops > 0
	switch {
	case isRelayed && e.Kind == ndncache.Arrived && e.Entry == nil:
		p.offers++
	case isRelayed && e.Kind == ndncache.Inserted:
		p.kept++
	}
}

func (p *planCensus) percentOfChunks(count int) float64 {
	return metrics.Percent(int64(count), int64(len(p.betas)))
}

// betaAt is the request rate that some share of the chunks do not exceed.
func (p *planCensus) betaAt(share float64) float64 {
	if len(p.betas) == 0 {
		return 0
	}
	slices.Sort(p.betas)
	return p.betas[int(share*float64(len(p.betas)-1))]
}

// takeCensus runs OCP with a weight ψ, and looks at its plans.
func (o *ocpLab) takeCensus(t *trial, psi float64) []planCensus {
	return each(o.lab, "thresholds", t.seeds, func(i int) planCensus {
		var census planCensus
		build := func(node ndncache.Node) (ndncache.Policy, error) {
			return ocp.New(node, ocp.Settings{Psi: psi, OnPlan: census.addPlan})
		}
		// Stations have no store, and so are no relays that could keep anything.
		watcher := func(node ndncache.Node) ndncache.Observer {
			if node.Capacity == 0 {
				return observerFunc(func(ndncache.Event) {})
			}
			return &census
		}
		o.runOne(t.loaders[i](), replay.Policy{Build: watched(build, watcher)}, seedAt(i))
		return census
	})
}

// whatThePlansSay shows why relays hardly cache, and how far ψ, β and the tie-break move that.
func (o *ocpLab) whatThePlansSay() {
	table := o.table("The thresholds of the reported chunks, and what relays keep", 2,
		"case", "ψ", "median β", "β at 99%", "above 0 %", "0 by a tie %", "0 by choice %", "relayed chunks kept %")
	addRow := func(t *trial, psi float64) {
		censuses := o.takeCensus(t, psi)
		column := func(decimals int, of func(*planCensus) float64) string {
			return cell(stats.Each(censuses, of), decimals)
		}
		table.Add(t.name, fmt.Sprint(psi),
			column(5, func(p *planCensus) float64 { return p.betaAt(0.5) }),
			column(5, func(p *planCensus) float64 { return p.betaAt(0.99) }),
			column(1, func(p *planCensus) float64 { return p.percentOfChunks(p.aboveZero) }),
			column(1, func(p *planCensus) float64 { return p.percentOfChunks(p.zeroByTie) }),
			column(1, func(p *planCensus) float64 { return p.percentOfChunks(p.zeroByChoice) }),
			column(1, func(p *planCensus) float64 { return metrics.Percent(int64(p.kept), int64(p.offers)) }),
		)
	}
	addRow(o.videos(20), 0.5)
	addRow(o.videos(20), 0.99)
	addRow(o.videos(2), 0.5)
	addRow(o.videos(2), 0.99)

	others := []string{"ocp:psi=0.99", "ocp:unlisted=cache"}
	o.allRuns.add(o.videos(20), others, o.videos(20).name)
	o.allRuns.add(o.videos(2), slices.Concat([]string{ocpSpec, lceLRU}, others), o.videos(2).name)
}

// whereTheControlActs solves the model of the study's network over a grid of β and ψ. The control
// does something where its threshold costs less than both never caching at relays and always doing so.
func (o *ocpLab) whereTheControlActs() {
	const nodes, side, reach = 200, 2000, 150
	betas := []float64{0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3}
	weights := []float64{0.1, 0.3, 0.5, 0.7, 0.9, 0.99}

	headings := []string{"holders", "β"}
	for _, psi := range weights {
		headings = append(headings, fmt.Sprint("ψ = ", psi))
	}
	table := o.table("The best threshold in the model, and what it saves of J against the better of never and always", 2, headings...)
	for _, holders := range []float64{1, 10, 60} {
		for _, beta := range betas {
			row := []string{fmt.Sprint(holders, " of ", nodes), fmt.Sprint(beta)}
			for _, psi := range weights {
				row = append(row, describeControl(ocp.Chunk{
					Start:    ocp.Shares{A: 1 - holders/nodes, X: holders / nodes},
					Beta:     beta,
					Spread:   estimators.WaypointNeighbours(nodes, side, reach),
					Eviction: 1 / storeTurnover.Seconds(),
					Psi:      psi,
				}))
			}
			table.Add(row...)
		}
	}
}

// storeTurnover is the time in which a viewer's own chunks, of 2 s each, fill its store of 60.
const storeTurnover = 120 * time.Second

func describeControl(chunk ocp.Chunk) string {
	best := must(chunk.Solve())
	never := must(chunk.Evaluate(ocp.Constant(0))).Cost
	always := must(chunk.Evaluate(ocp.Constant(1))).Cost
	switch {
	case never-best.Cost <= sameCost:
		return "never"
	case always-best.Cost <= sameCost:
		return "always"
	}
	saved := 100 * (1 - best.Cost/min(never, always))
	return fmt.Sprintf("%.1f s, %.1f%%", best.Threshold.Seconds(), saved)
}
