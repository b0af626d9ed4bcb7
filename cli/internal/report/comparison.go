// Package report presents results: in a terminal, as files, and as a page.
package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// A Comparison is the results of a replay or a sweep. It is what "run --json" prints.
type Comparison struct {
	Format   int            `json:"format"`
	Scenario replay.Summary `json:"scenario"`
	Results  []Run          `json:"results"`
	// Statistics is there if any policy ran with several seeds.
	Statistics []Statistics `json:"statistics,omitempty"`
	Bounds     []Bounds     `json:"bounds,omitempty"`
	// Map is drawn in the page, if it is set.
	Map *Map `json:"-"`
}

// A Run is a result, and the scenario's settings if a sweep varied them.
type Run struct {
	replay.Result
	Settings Settings `json:"settings,omitempty"`
}

// Bounds are the yardsticks of one seed, and the scenario's settings if a sweep varied them.
type Bounds struct {
	replay.Bounds
	Settings Settings `json:"settings,omitempty"`
}

// Settings are the values of what a sweep varies, by key.
type Settings map[string]string

func (s Settings) String() string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(s)) {
		pairs = append(pairs, key+"="+s[key])
	}
	return strings.Join(pairs, " ")
}

// Runs wraps results that vary no setting.
func Runs(results []replay.Result) []Run {
	runs := make([]Run, len(results))
	for i, r := range results {
		runs[i].Result = r
	}
	return runs
}

// New returns the comparison of runs, in which those of one policy and settings are together.
func New(scenario replay.Summary, runs []Run) *Comparison {
	c := &Comparison{Format: replay.FormatVersion, Scenario: scenario, Results: runs}
	if rows := c.rows(); len(rows) < len(runs) {
		for _, r := range rows {
			c.Statistics = append(c.Statistics, r.statistics())
		}
	}
	return c
}

// A row is the runs of one policy under the same settings.
type row struct {
	runs []Run
	// baseline is the runs of the first policy under those settings, or nil for that policy itself.
	baseline []Run
	// ceilings are set on an oracle's row: the percentage for each seed.
	ceilings []float64
}

func (c *Comparison) rows() (rows []row) {
	start, first := 0, 0
	for i, r := range c.Results {
		if i+1 < len(c.Results) && r.Policy == c.Results[i+1].Policy && maps.Equal(r.Settings, c.Results[i+1].Settings) {
			continue
		}
		next := row{runs: c.Results[start : i+1]}
		if start = i + 1; len(rows) > 0 && maps.Equal(r.Settings, rows[first].runs[0].Settings) {
			next.baseline = rows[first].runs
		} else {
			first = len(rows)
		}
		rows = append(rows, next)
	}
	return rows
}

func (r row) label() string {
	label := r.runs[0].Policy
	if label != "oracle" && slices.ContainsFunc(r.runs, func(r Run) bool { return r.Oracle }) {
		label += " (oracle)"
	}
	return strings.TrimSpace(r.runs[0].Settings.String() + " " + label)
}

func (r row) interval(figure func(*Run) float64) stats.Interval {
	return stats.Of(stats.Each(r.runs, figure))
}

// difference pairs the runs with others of the same seeds.
func (r row) difference(others []Run, figure func(*Run) float64) stats.Interval {
	bySeed := map[uint64]*Run{}
	for i := range others {
		bySeed[others[i].Seed] = &others[i]
	}
	var differences []float64
	for i := range r.runs {
		if other := bySeed[r.runs[i].Seed]; other != nil {
			differences = append(differences, figure(&r.runs[i])-figure(other))
		}
	}
	return stats.Of(differences)
}

// Statistics sum up one policy's runs over their seeds.
type Statistics struct {
	Policy   string   `json:"policy"`
	Settings Settings `json:"settings,omitempty"`
	// Baseline is the policy that differences are from. The baseline itself has none.
	Baseline string            `json:"baseline,omitempty"`
	Metrics  map[string]Figure `json:"metrics"`
}

// A Figure is a mean with its 95% interval, and the paired difference from the baseline.
type Figure struct {
	stats.Interval
	Difference *stats.Interval `json:"difference,omitempty"`
	// WithinNoise is set if the difference's interval takes in 0.
	WithinNoise *bool `json:"within_noise,omitempty"`
}

func (r row) statistics() Statistics {
	s := Statistics{Policy: r.runs[0].Policy, Settings: r.runs[0].Settings, Metrics: map[string]Figure{}}
	values := map[*Run]map[string]float64{}
	for _, runs := range [][]Run{r.runs, r.baseline} {
		for i := range runs {
			values[&runs[i]] = map[string]float64{}
			for _, f := range figures(&runs[i].Result) {
				name := strings.TrimPrefix(f.group+"/"+f.name, "/")
				values[&runs[i]][name], s.Metrics[name] = f.value, Figure{}
			}
		}
	}
	for name := range s.Metrics {
		value := func(run *Run) float64 { return values[run][name] }
		f := Figure{Interval: r.interval(value)}
		if r.baseline != nil {
			s.Baseline, f.Difference = r.baseline[0].Policy, new(r.difference(r.baseline, value))
			f.WithinNoise = new(!f.Difference.Clear())
		}
		s.Metrics[name] = f
	}
	return s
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
	for _, s := range c.tables() {
		parts = append(parts, s.Table.String())
	}
	if finding := c.Finding(); len(c.rows()) > 1 {
		parts = append(parts, text.Printable(finding)+"\n")
	}
	return strings.Join(parts, "\n")
}
