// Package report presents results: in a terminal, as files, and as a page.
package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// A Comparison is the results of a replay. It is what "run --json" prints.
type Comparison struct {
	Format   int             `json:"format"`
	Scenario replay.Summary  `json:"scenario"`
	Results  []replay.Result `json:"results"`
}

// New returns the comparison of results that are in the order of replay.Run.
func New(scenario replay.Summary, results []replay.Result) *Comparison {
	return &Comparison{Format: replay.FormatVersion, Scenario: scenario, Results: results}
}

// byPolicy returns each policy's results, the baseline first.
func (c *Comparison) byPolicy() (policies [][]replay.Result) {
	for i, r := range c.Results {
		if i == 0 || r.Policy != c.Results[i-1].Policy {
			policies = append(policies, nil)
		}
		policies[len(policies)-1] = append(policies[len(policies)-1], r)
	}
	return policies
}

// A metric is one figure of a result, as a person reads it.
type metric struct {
	heading  string
	decimals int
	of       func(*replay.Result) float64
}

func (m metric) over(results []replay.Result) stats.Interval {
	return stats.Of(stats.Each(results, m.of))
}

func share(part, whole int64) float64 { return 100 * float64(part) / float64(max(1, whole)) }

var satisfaction = metric{"satisfied %", 2, func(r *replay.Result) float64 { return 100 * r.Satisfaction() }}

var headline = []metric{
	{"requests", 0, func(r *replay.Result) float64 { return float64(r.Requests) }},
	satisfaction,
	{"from stores %", 2, func(r *replay.Result) float64 { return share(r.FromStores, r.Requests) }},
	{"hit ratio %", 2, func(r *replay.Result) float64 { return 100 * r.HitRatio() }},
	{"hops", 2, func(r *replay.Result) float64 { return r.MeanHops }},
	{"latency ms", 1, func(r *replay.Result) float64 { return 1000 * r.MeanLatency }},
	{"evictions", 0, func(r *replay.Result) float64 { return float64(r.Evictions) }},
	{"control kB", 0, func(r *replay.Result) float64 { return float64(r.ControlBytes) / 1000 }},
}

func label(results []replay.Result) string {
	if slices.ContainsFunc(results, func(r replay.Result) bool { return r.Oracle }) {
		return results[0].Policy + " (oracle)"
	}
	return results[0].Policy
}

// tabulate makes a table with a row for each policy.
func (c *Comparison) tabulate(corner string, metrics []metric) *text.Table {
	t := &text.Table{Left: 1, Rows: [][]string{{corner}}}
	for _, m := range metrics {
		t.Rows[0] = append(t.Rows[0], m.heading)
	}
	for _, results := range c.byPolicy() {
		row := []string{label(results)}
		for _, m := range metrics {
			row = append(row, m.over(results).Text(m.decimals))
		}
		t.Add(row...)
	}
	return t
}

func (c *Comparison) groupMetrics() (metrics []metric) {
	for i, g := range c.Results[0].Groups {
		if g.Requests > 0 {
			metrics = append(metrics, metric{g.Name + " satisfied %", 2, func(r *replay.Result) float64 { return 100 * r.Groups[i].Satisfaction() }})
		}
		if g.Lookups > 0 {
			metrics = append(metrics, metric{g.Name + " hit ratio %", 2, func(r *replay.Result) float64 { return 100 * r.Groups[i].HitRatio() }})
		}
	}
	return metrics
}

func (c *Comparison) failureMetrics() (metrics []metric) {
	totals := map[string]int64{}
	for _, r := range c.Results {
		for reason, count := range r.Failures {
			totals[reason] += count
		}
	}
	for _, reason := range slices.SortedFunc(maps.Keys(totals), func(a, b string) int { return cmp.Or(cmp.Compare(totals[b], totals[a]), cmp.Compare(a, b)) }) {
		metrics = append(metrics, metric{strings.ReplaceAll(reason, "_", " "), 2, func(r *replay.Result) float64 { return share(r.Failures[reason], r.Requests) }})
	}
	return metrics
}

func (c *Comparison) beaconMetrics() (metrics []metric) {
	for i, l := range c.Results[0].Links {
		if l.BeaconBytes > 0 {
			metrics = append(metrics,
				metric{l.Name + " frames", 0, func(r *replay.Result) float64 { return float64(r.Links[i].Frames) }},
				metric{"receptions", 0, func(r *replay.Result) float64 { return float64(r.Links[i].Receptions) }},
				metric{"collisions", 0, func(r *replay.Result) float64 { return float64(r.Links[i].Collisions) }})
		}
	}
	return metrics
}

// tables returns those that have anything to say.
func (c *Comparison) tables() (tables []*text.Table) {
	for _, t := range []struct {
		corner  string
		metrics []metric
	}{{"policy", headline}, {"by group", c.groupMetrics()}, {"failed, % of requests", c.failureMetrics()}, {"radio", c.beaconMetrics()}} {
		if len(t.metrics) > 0 {
			tables = append(tables, c.tabulate(t.corner, t.metrics))
		}
	}
	return tables
}

// Title says in a line what was replayed.
func (c *Comparison) Title() string {
	s := c.Scenario
	var groups []string
	for _, g := range s.Groups {
		groups = append(groups, text.Count(g.Nodes)+" "+g.Name)
	}
	title := fmt.Sprintf("%s; %v from %s; %s contacts", strings.Join(groups, ", "),
		time.Duration(float64(s.Duration)*1e9).Round(time.Millisecond), s.Start, text.Count(s.Contacts))
	if s.Synthetic && !strings.Contains(s.Name, "synthetic") {
		title += "; synthetic tracks"
	}
	return strings.TrimPrefix(s.Name+": "+title, ": ")
}

// String lays the comparison out for a terminal.
func (c *Comparison) String() string {
	parts := []string{text.Printable(c.Title()) + "\n"}
	for _, t := range c.tables() {
		parts = append(parts, t.String())
	}
	return strings.Join(parts, "\n")
}

// JSON writes any value as the commands print it.
func JSON[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}
