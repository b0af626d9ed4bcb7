package report

import (
	"fmt"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
)

// hasGoal reports whether the scenario says what it is judged by. A sweep that varies that has none.
func (c *Comparison) hasGoal() bool {
	_, isVaried := c.Results[0].Settings["goal"]
	return c.Scenario.Goal != "" && !isVaried
}

// leadTable has the figure that the scenario is judged by, and what that cost. It is nil if there is no such figure.
func (c *Comparison) leadTable(rows []row) *text.Table {
	if !c.hasGoal() {
		return nil
	}
	g := c.goal()
	columns := append([]metrics.Metric{g.Metric}, g.Beside...)
	if c.every(hasCellular) && g.Name != "offload" {
		columns = append(columns, metrics.Offloaded)
	}
	table := tabulate("policy", rows, append(columns, metrics.RadioBytes))
	for _, r := range rows {
		if r.hasCeiling() && c.ceilingsApply(g) {
			table.Add(r.ceilingLabel(), stats.Of(r.ceilings).Text(g.Decimals))
		}
	}
	return table
}

// ceilingsApply reports whether a goal is the share of all the requests, which is what a ceiling bounds.
func (c *Comparison) ceilingsApply(g goal) bool {
	return g.IsShareOfRequests && c.every(func(r Run) bool { return g.Of(&r.Result) == metrics.Satisfied.Of(&r.Result) })
}

// asides are the sentences that follow the finding of a scenario with a goal.
func (c *Comparison) asides() (sentences []string) {
	if !c.hasGoal() {
		return nil
	}
	g := c.goal()
	if g.Aside != "" {
		best := g.rank(c.rows())[0]
		sentence := g.Aside
		for _, m := range g.Beside {
			sentence = strings.Replace(sentence, "%s", best.cell(m), 1)
		}
		if !strings.Contains(sentence, noFigure) {
			sentences = append(sentences, sentence)
		}
	}
	if c.every(hasCellular) && g.Name != "offload" {
		best := goal{Goal: metrics.GoalNamed("offload")}.rank(c.rows())[0]
		share, amount := best.cell(metrics.Offloaded), best.cell(metrics.KeptOff)
		sentence := fmt.Sprintf("%s keeps the most off the cellular link: %s%% of what is delivered, or %s MB.", best.label(), share, amount)
		if len(c.rows()) == 1 {
			sentence = fmt.Sprintf("It keeps %s%% of what is delivered off the cellular link, or %s MB.", share, amount)
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

// rolloutCharts has the share of the fleet over time, if there is a rollout.
func (c *Comparison) rolloutCharts(rows []row) []Chart {
	if !c.every(hasRollout) {
		return nil
	}
	byTime := func(run *Run) []Point {
		points := []Point{{}}
		for _, p := range run.Rollout.Curve {
			points = append(points, Point{X: p.After / secondsPerMinute, Y: 100 * p.Share})
		}
		return points
	}
	return []Chart{{File: "fleet-updated", X: "minutes after the release", Y: "fleet updated %", Series: meanLines(rows, byTime)}}
}
