package report

import (
	"math"

	"github.com/ndnroam/ndnroam/replay"
)

// timeCharts lists the charts of a figure of each period. A figure is NaN where there was nothing to count.
var timeCharts = []struct {
	file    string
	heading string
	of      func(replay.Period) float64
}{
	{
		file:    "satisfaction-over-time",
		heading: "satisfied %",
		of:      func(p replay.Period) float64 { return 100 * float64(p.Satisfied) / float64(p.Requests) },
	},
	{
		file:    "hit-ratio-over-time",
		heading: "hit ratio so far %",
		of:      func(p replay.Period) float64 { return 100 * float64(p.Hits) / float64(p.Lookups) },
	},
	{
		file:    "latency-over-time",
		heading: "latency ms",
		of:      func(p replay.Period) float64 { return 1000 * p.MeanLatency },
	},
	{
		file:    "inserts-over-time",
		heading: "inserts so far",
		of:      func(p replay.Period) float64 { return float64(p.Inserts) },
	},
}

// popularityCharts lists the charts of a figure of each band of ranks, whose width is its number of contents.
var popularityCharts = []struct {
	file    string
	heading string
	of      func(band replay.RankResult, width int) float64
}{
	{
		file:    "satisfaction-by-popularity",
		heading: "satisfied %",
		of: func(band replay.RankResult, _ int) float64 {
			return 100 * float64(band.Satisfied) / float64(band.Requests)
		},
	},
	{
		file:    "copies-by-popularity",
		heading: "copies in stores",
		of: func(band replay.RankResult, width int) float64 {
			return band.Copies / float64(max(1, width))
		},
	},
}

// A curve gives the points of one run.
type curve func(*Run) []Point

const secondsPerMinute = 60

func overTime(rows []row) []Chart {
	var charts []Chart
	for _, c := range timeCharts {
		byPeriod := func(run *Run) []Point {
			var points []Point
			for _, period := range run.Timeline {
				points = append(points, Point{X: float64(period.End) / secondsPerMinute, Y: c.of(period)})
			}
			return points
		}
		charts = append(charts, Chart{File: c.file, X: "minutes", Y: c.heading, Series: meanLines(rows, byPeriod)})
	}
	return charts
}

func byPopularity(rows []row) []Chart {
	var charts []Chart
	for _, c := range popularityCharts {
		byBand := func(run *Run) []Point {
			var points []Point
			for i := range len(run.Ranks) - 1 { // the last band's width is not known
				band := run.Ranks[i]
				width := run.Ranks[i+1].First - band.First
				points = append(points, Point{X: float64(band.First), Y: c.of(band, width)})
			}
			return points
		}
		charts = append(charts, Chart{
			File:   c.file,
			X:      "rank of popularity",
			Y:      c.heading,
			Kind:   LogLines,
			Series: meanLines(rows, byBand),
		})
	}
	return charts
}

// meanLines makes a series for each row.
func meanLines(rows []row, pointsOf curve) []Series {
	var lines []Series
	for _, r := range rows {
		lines = append(lines, Series{Label: r.label(), Points: meanPoints(r.runs, pointsOf)})
	}
	return lines
}

// meanPoints returns the mean over the runs of each point, without the values that are NaN.
func meanPoints(runs []Run, pointsOf curve) []Point {
	type total struct{ x, sum, count float64 }
	var totals []total
	for i := range runs {
		for j, point := range pointsOf(&runs[i]) {
			if j == len(totals) {
				totals = append(totals, total{x: point.X})
			}
			if !math.IsNaN(point.Y) {
				totals[j].sum += point.Y
				totals[j].count++
			}
		}
	}

	var means []Point
	for _, t := range totals {
		if t.count > 0 {
			means = append(means, Point{X: t.x, Y: t.sum / t.count})
		}
	}
	return means
}
