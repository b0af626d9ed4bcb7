package report

import (
	"fmt"
	"math"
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
	ranked := g.rank(c.withOracle())
	sections := []Section{{Heading: "Ranking", Text: c.rankingNote(len(ranked)), Charts: []Chart{c.ranking(g, ranked[:min(len(ranked), mostRanked)])}}}
	shown := c.withOracle()
	if len(shown) > mostLines {
		shown = ranked[:mostLines]
	}
	if c.Map != nil && len(c.Map.Nodes) > 0 {
		sections = append(sections, Section{Heading: "Map", Map: c.Map.with(shown)})
	}
	if c.Results[0].Requests > 0 {
		sections = append(sections, Section{Heading: "Over time and by popularity", Charts: append(overTime(shown), byPopularity(shown)...)})
	}
	return slices.Concat(sections, c.tables(), []Section{c.assumptions()})
}

func (c *Comparison) rankingNote(rows int) string {
	note := "Each policy ran with one seed, so there are no intervals."
	if len(c.Statistics) > 0 {
		note = "Each bar is a 95% interval over seeds. All policies face the same requests, so their paired differences, below, are surer than the bars suggest."
	}
	if len(c.Bounds) > 0 {
		note += " The ceiling is what any policy could satisfy with unlimited storage and bandwidth. The oracle is a fixed placement chosen with full knowledge."
	}
	if rows > mostLines {
		note += fmt.Sprintf(" Of %d rows, the best %d are ranked here and the best %d drawn below; results.csv has them all.", rows, min(rows, mostRanked), mostLines)
	}
	return note
}

func (c *Comparison) ranking(g goal, ranked []row) Chart {
	chart := Chart{File: "ranking", X: g.heading, Kind: Ranking}
	add := func(label string, i stats.Interval) {
		chart.Series = append(chart.Series, Series{Label: label, Points: []Point{{X: i.Mean, Margin: i.Margin}}})
	}
	for _, r := range ranked {
		if r.ceilings != nil && g.heading == satisfaction.heading {
			add(r.ceilingLabel(), stats.Of(r.ceilings))
		}
	}
	for _, r := range ranked {
		add(r.label(), r.interval(g.of))
	}
	return chart
}

// lines makes a series for each row, with the mean over its runs of each point.
func lines(chart Chart, rows []row, points func(*Run) []Point) Chart {
	for _, r := range rows {
		var sums []Point
		var counts []float64
		for i := range r.runs {
			for j, p := range points(&r.runs[i]) {
				if j == len(sums) {
					sums, counts = append(sums, Point{X: p.X}), append(counts, 0)
				}
				if !math.IsNaN(p.Y) {
					sums[j].Y, counts[j] = sums[j].Y+p.Y, counts[j]+1
				}
			}
		}
		s := Series{Label: r.label()}
		for j, p := range sums {
			if counts[j] > 0 {
				s.Points = append(s.Points, Point{X: p.X, Y: p.Y / counts[j]})
			}
		}
		chart.Series = append(chart.Series, s)
	}
	return chart
}

func overTime(rows []row) (charts []Chart) {
	for _, c := range []struct {
		file, heading string
		of            func(replay.Period) float64
	}{
		{"satisfaction-over-time", "satisfied %", func(p replay.Period) float64 { return 100 * float64(p.Satisfied) / float64(p.Requests) }},
		{"hit-ratio-over-time", "hit ratio so far %", func(p replay.Period) float64 { return 100 * float64(p.Hits) / float64(p.Lookups) }},
		{"latency-over-time", "latency ms", func(p replay.Period) float64 { return 1000 * p.MeanLatency }},
		{"inserts-over-time", "inserts so far", func(p replay.Period) float64 { return float64(p.Inserts) }},
	} {
		charts = append(charts, lines(Chart{File: c.file, X: "minutes", Y: c.heading}, rows, func(r *Run) (points []Point) {
			for _, p := range r.Timeline {
				points = append(points, Point{X: float64(p.End) / 60, Y: c.of(p)})
			}
			return points
		}))
	}
	return charts
}

func byPopularity(rows []row) []Chart {
	of := func(file, heading string, figure func(band replay.RankResult, width int) float64) Chart {
		return lines(Chart{File: file, X: "rank of popularity", Y: heading, Kind: LogLines}, rows, func(r *Run) (points []Point) {
			for i, band := range r.Ranks {
				if i+1 < len(r.Ranks) { // the last band's width is not known
					points = append(points, Point{X: float64(band.First), Y: figure(band, r.Ranks[i+1].First-band.First)})
				}
			}
			return points
		})
	}
	return []Chart{
		of("satisfaction-by-popularity", "satisfied %", func(b replay.RankResult, _ int) float64 { return 100 * float64(b.Satisfied) / float64(b.Requests) }),
		of("copies-by-popularity", "copies in stores", func(b replay.RankResult, width int) float64 { return b.Copies / float64(max(1, width)) }),
	}
}

func (c *Comparison) assumptions() Section {
	s := Section{Heading: "Assumed and dropped", List: slices.Concat(c.Scenario.Assumed, c.Scenario.Notes)}
	if c.Scenario.Synthetic {
		s.List = append(s.List, "some or all of the tracks are synthetic")
	}
	if c.Scenario.Warmup > 0 {
		s.List = append(s.List, fmt.Sprintf("the first %v s are a warm-up, and left out", c.Scenario.Warmup))
	}
	s.List = append(s.List, "dropped from the traces: "+text.Tally(c.Scenario.Dropped))
	return s
}
