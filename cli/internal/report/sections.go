package report

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// A chart stays legible up to these numbers of lines and of ranked rows.
const (
	mostLines  = 8
	mostRanked = 30
)

// Sections returns the body of the comparison's page.
func (c *Comparison) Sections() []Section {
	g := c.goal()
	rows := c.rowsWithOracle()
	ranked := g.rank(rows)
	drawn := rows
	if len(rows) > mostLines {
		drawn = ranked[:mostLines]
	}

	var sections []Section
	if len(c.Scenario.Warnings) > 0 {
		sections = append(sections, Section{Heading: "Warnings", List: c.Scenario.Warnings})
	}
	tables := c.tables()
	if c.hasGoal() {
		sections = append(sections, tables[0])
		tables = tables[1:]
	}
	sections = append(sections, Section{
		Heading: "Ranking",
		Text:    c.rankingNote(len(rows)),
		Charts:  append([]Chart{c.rankingChart(g, atMost(mostRanked, ranked))}, c.rolloutCharts(drawn)...),
	})
	if c.Map != nil && len(c.Map.Nodes) > 0 {
		sections = append(sections, Section{Heading: "Map", Map: c.Map.withOutcomes(drawn)})
	}
	if c.Results[0].Requests > 0 {
		charts := slices.Concat(overTime(drawn), byPopularity(drawn))
		sections = append(sections, Section{Heading: "Over time and by popularity", Charts: charts})
	}
	sections = append(sections, tables...)
	return append(sections, c.assumptions())
}

func hasOnlyDiscs(r Run) bool {
	return !slices.ContainsFunc(r.Links, func(l replay.LinkResult) bool { return l.ByDistance != nil })
}

func (c *Comparison) rankingNote(rows int) string {
	note := "Each policy ran with one seed, so there are no intervals."
	if len(c.Statistics) > 0 {
		note = "Each bar is a 95% interval over seeds. All policies face the same requests, " +
			"so their paired differences, below, are surer than the bars suggest."
	}
	if len(c.Bounds) > 0 {
		note += " The ceiling is what any policy could satisfy with unlimited storage and bandwidth." +
			" The oracle is a fixed placement chosen with full knowledge."
		if !c.every(hasOnlyDiscs) {
			note += " With a channel, the ceiling takes any two nodes within its horizon to be linked, buildings or not."
		}
	}
	if rows > mostLines {
		note += fmt.Sprintf(" Of %d rows, the best %d are ranked here and the best %d drawn below; %s has them all.",
			rows, min(rows, mostRanked), mostLines, CSVFile)
	}
	return note
}

func (c *Comparison) rankingChart(g goal, ranked []row) Chart {
	chart := Chart{File: "ranking", X: g.Heading, Kind: Ranking}
	ceilingsApply := c.ceilingsApply(g)
	for _, r := range ranked {
		if ceilingsApply && r.hasCeiling() {
			chart.Series = append(chart.Series, rankedSeries(r.ceilingLabel(), stats.Of(r.ceilings)))
		}
	}
	for _, r := range ranked {
		chart.Series = append(chart.Series, rankedSeries(r.label(), r.interval(g.Of)))
	}
	return chart
}

func rankedSeries(label string, interval stats.Interval) Series {
	return Series{Label: label, Points: []Point{{X: interval.Mean, Margin: interval.Margin}}}
}

func (c *Comparison) assumptions() Section {
	s := c.Scenario
	list := slices.Concat(s.Assumed, PlainNotes(s.Notes, s.Warnings))
	if s.Synthetic {
		list = append(list, "some or all of the tracks are synthetic")
	}
	if s.Warmup > 0 {
		list = append(list, fmt.Sprintf("the first %v s are a warm-up, and left out", s.Warmup))
	}
	list = append(list, "dropped from the files: "+text.Tally(s.Dropped))
	return Section{Heading: "Assumed and dropped", List: list}
}

// PlainNotes returns the notes that are not warnings.
func PlainNotes(notes, warnings []string) []string {
	isWarning := func(note string) bool { return slices.Contains(warnings, note) }
	return slices.DeleteFunc(slices.Clone(notes), isWarning)
}
