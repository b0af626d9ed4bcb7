package report

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// A row is the runs of one policy under the same settings.
type row struct {
	runs []Run
	// baseline is the runs of the first policy under those settings, or nil for that policy itself.
	baseline []Run
	// ceilings are set on an oracle's row: the percentage for each seed.
	ceilings []float64
}

func (c *Comparison) rows() []row {
	var rows []row
	var baseline []Run
	for _, runs := range splitIntoRows(c.Results) {
		newSettings := baseline == nil || !maps.Equal(runs[0].Settings, baseline[0].Settings)
		if newSettings {
			baseline = runs
			rows = append(rows, row{runs: runs})
		} else {
			rows = append(rows, row{runs: runs, baseline: baseline})
		}
	}
	return rows
}

// splitIntoRows cuts the runs wherever the policy or the settings change.
func splitIntoRows(runs []Run) [][]Run {
	var parts [][]Run
	start := 0
	for end := 1; end <= len(runs); end++ {
		if end == len(runs) || !inSameRow(&runs[end-1], &runs[end]) {
			parts = append(parts, runs[start:end])
			start = end
		}
	}
	return parts
}

func inSameRow(a, b *Run) bool { return a.Policy == b.Policy && maps.Equal(a.Settings, b.Settings) }

// rowsWithOracle returns the rows, and after them the oracle's for each of the settings.
func (c *Comparison) rowsWithOracle() []row {
	rows := c.rows()
	var oracles []row
	for _, r := range rows {
		if !r.isBaseline() {
			continue
		}
		if oracle := c.oracleBeside(r); oracle.runs != nil {
			oracles = append(oracles, oracle)
		}
	}
	return append(rows, oracles...)
}

// oracleBeside returns the oracle's row under a baseline's settings. It has no runs if there are no bounds.
func (c *Comparison) oracleBeside(baseline row) row {
	oracle := row{baseline: baseline.runs}
	for _, b := range c.Bounds {
		if maps.Equal(b.Settings, baseline.settings()) {
			oracle.runs = append(oracle.runs, Run{Result: b.Oracle, Settings: b.Settings, Version: b.Version})
			oracle.ceilings = append(oracle.ceilings, metrics.Percent(b.Ceiling, b.Oracle.Requests))
		}
	}
	return oracle
}

func (r row) policy() string     { return r.runs[0].Policy }
func (r row) settings() Settings { return r.runs[0].Settings }
func (r row) isBaseline() bool   { return r.baseline == nil }
func (r row) hasCeiling() bool   { return r.ceilings != nil }

func (r row) label() string {
	name := r.policy()
	seesMore := slices.ContainsFunc(r.runs, func(run Run) bool { return run.Oracle })
	if seesMore && name != "oracle" {
		name += " (oracle)"
	}
	return r.afterSettings(name)
}

func (r row) ceilingLabel() string { return r.afterSettings("ceiling") }

func (r row) afterSettings(name string) string {
	return strings.TrimSpace(r.settings().String() + " " + name)
}

// interval is that of a figure over the row's seeds.
func (r row) interval(of func(*replay.Result) float64) stats.Interval {
	values := stats.Each(r.runs, func(run *Run) float64 { return of(&run.Result) })
	return stats.Of(values)
}

const noFigure = "–"

// cell writes a metric's interval for a table. A figure that any seed lacks, such as a time that is never reached, has none.
func (r row) cell(m metrics.Metric) string {
	interval := r.interval(m.Of)
	if math.IsNaN(interval.Mean) {
		return noFigure
	}
	return interval.Text(m.Decimals)
}

// difference pairs the runs with others of the same seeds.
func (r row) difference(others []Run, of func(*replay.Result) float64) stats.Interval {
	bySeed := map[uint64]*replay.Result{}
	for i := range others {
		bySeed[others[i].Seed] = &others[i].Result
	}

	var differences []float64
	for i := range r.runs {
		own := &r.runs[i].Result
		if other := bySeed[own.Seed]; other != nil {
			differences = append(differences, of(own)-of(other))
		}
	}
	return stats.Of(differences)
}
