package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// A metric is one figure of a result, as a person reads it.
type metric struct {
	heading  string
	decimals int
	of       func(*Run) float64
}

func share(part, whole int64) float64 { return 100 * float64(part) / float64(max(1, whole)) }

var (
	satisfaction = metric{"satisfied %", 2, func(r *Run) float64 { return 100 * r.Satisfaction() }}
	hitRatio     = metric{"hit ratio %", 2, func(r *Run) float64 { return 100 * r.HitRatio() }}
	latency      = metric{"latency ms", 1, func(r *Run) float64 { return 1000 * r.MeanLatency }}
	controlBytes = metric{"control kB", 0, func(r *Run) float64 { return float64(r.ControlBytes) / 1000 }}
	offloaded    = metric{"kept off cellular %", 2, func(r *Run) float64 { return 100 * r.Offloaded() }}
	connected    = metric{"slots served %", 2, func(r *Run) float64 { return 100 * (1 - r.Uplink.Outage) }}
)

var headline = []metric{
	{"requests", 0, func(r *Run) float64 { return float64(r.Requests) }},
	satisfaction,
	{"from stores %", 2, func(r *Run) float64 { return share(r.FromStores, r.Requests) }},
	hitRatio,
	{"hops", 2, func(r *Run) float64 { return r.MeanHops }},
	latency,
	{"evictions", 0, func(r *Run) float64 { return float64(r.Evictions) }},
	controlBytes,
}

var playback = []metric{
	{"start-up s", 2, func(r *Run) float64 { return r.Playback.MeanStartupDelay }},
	{"stalls a video", 2, func(r *Run) float64 { return share(r.Playback.Stalls, r.Playback.Videos) / 100 }},
	{"stalled s a video", 2, func(r *Run) float64 { return r.Playback.Stalled / float64(max(1, r.Playback.Videos)) }},
}

var uplink = []metric{
	{"outage %", 2, func(r *Run) float64 { return 100 * r.Uplink.Outage }},
	{"rate Mbps", 3, func(r *Run) float64 { return r.Uplink.MeanRate }},
	{"rate gain kbps", 1, func(r *Run) float64 { return 1000 * r.Uplink.MeanGain }},
	{"fairness kbps", 1, func(r *Run) float64 { return 1000 * r.Uplink.Fairness }},
	{"nodes worse off", 1, func(r *Run) float64 { return float64(r.Uplink.WorseOff) }},
	controlBytes,
}

func (c *Comparison) every(holds func(Run) bool) bool {
	return !slices.ContainsFunc(c.Results, func(r Run) bool { return !holds(r) })
}

// onlyIf returns the metrics if every run has what they need.
func (c *Comparison) onlyIf(has func(Run) bool, metrics ...metric) []metric {
	if c.every(has) {
		return metrics
	}
	return nil
}

// tabulate makes a table with a row for each policy.
func tabulate(corner string, rows []row, metrics []metric) *text.Table {
	t := &text.Table{Left: 1, Rows: [][]string{{corner}}}
	for _, m := range metrics {
		t.Rows[0] = append(t.Rows[0], m.heading)
	}
	for _, r := range rows {
		cells := []string{r.label()}
		for _, m := range metrics {
			cells = append(cells, r.interval(m.of).Text(m.decimals))
		}
		t.Add(cells...)
	}
	return t
}

func (c *Comparison) groupMetrics() (metrics []metric) {
	for i, g := range c.Results[0].Groups {
		has := func(r Run) bool { return i < len(r.Groups) }
		if g.Requests > 0 {
			metrics = append(metrics, c.onlyIf(has, metric{g.Name + " satisfied %", 2, func(r *Run) float64 { return 100 * r.Groups[i].Satisfaction() }})...)
		}
		if g.Requests > 0 && g.Requests < c.Results[0].Requests {
			metrics = append(metrics, c.onlyIf(has, metric{"hops", 2, func(r *Run) float64 { return r.Groups[i].MeanHops }})...)
		}
		if g.Lookups > 0 {
			metrics = append(metrics, c.onlyIf(has, metric{g.Name + " hit ratio %", 2, func(r *Run) float64 { return 100 * r.Groups[i].HitRatio() }})...)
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
		metrics = append(metrics, metric{strings.ReplaceAll(reason, "_", " "), 2, func(r *Run) float64 { return share(r.Failures[reason], r.Requests) }})
	}
	return metrics
}

// linkMetrics gives the radios that carry beacons, and the control traffic by link where there are messages.
func (c *Comparison) linkMetrics() (metrics []metric) {
	for i, l := range c.Results[0].Links {
		has := func(r Run) bool { return i < len(r.Links) }
		if l.BeaconBytes > 0 {
			metrics = append(metrics, c.onlyIf(has,
				metric{l.Name + " frames", 0, func(r *Run) float64 { return float64(r.Links[i].Frames) }},
				metric{"receptions", 0, func(r *Run) float64 { return float64(r.Links[i].Receptions) }},
				metric{"collisions", 0, func(r *Run) float64 { return float64(r.Links[i].Collisions) }})...)
		}
		if c.every(has) && len(c.Results[0].Links) > 1 && !c.every(func(r Run) bool { return r.Links[i].MessageBytes == 0 }) {
			metrics = append(metrics, metric{l.Name + " control kB", 0, func(r *Run) float64 { return float64(r.Links[i].MessageBytes+r.Links[i].TagBytes) / 1000 }})
		}
	}
	return metrics
}

func hasCellular(r Run) bool {
	return r.Requests > 0 && slices.ContainsFunc(r.Links, func(l replay.LinkResult) bool { return l.Kind == "cellular" })
}

func hasUplink(r Run) bool { return r.Uplink != nil }

// withOracle returns the rows, and after them the oracle's for each of the settings.
func (c *Comparison) withOracle() []row {
	rows := c.rows()
	for _, first := range slices.Clone(rows) {
		oracle := row{baseline: first.runs}
		for _, b := range c.Bounds {
			if first.baseline == nil && maps.Equal(b.Settings, first.runs[0].Settings) {
				oracle.runs, oracle.ceilings = append(oracle.runs, Run{b.Oracle, b.Settings}), append(oracle.ceilings, share(b.Ceiling, b.Oracle.Requests))
			}
		}
		if oracle.runs != nil {
			rows = append(rows, oracle)
		}
	}
	return rows
}

func (r row) ceilingLabel() string {
	return strings.TrimSpace(r.runs[0].Settings.String() + " ceiling")
}

// tables returns those that have anything to say.
func (c *Comparison) tables() (sections []Section) {
	add := func(heading, corner string, metrics []metric) {
		if len(metrics) > 0 {
			sections = append(sections, Section{Heading: heading, Table: tabulate(corner, c.withOracle(), metrics)})
		}
	}
	if !c.every(func(r Run) bool { return r.Requests == 0 }) || c.Results[0].Uplink == nil {
		add("All requests", "policy", headline)
	}
	for _, r := range c.withOracle() {
		if r.ceilings != nil && len(sections) > 0 {
			sections[0].Table.Add(r.ceilingLabel(), r.interval(headline[0].of).Text(0), stats.Of(r.ceilings).Text(2))
		}
	}
	add("Uplink", "uplink", c.onlyIf(hasUplink, uplink...))
	if differences := c.differences(); len(c.Statistics) > 0 && len(differences.Rows) > 1 {
		sections = append(sections, Section{Heading: "Against the baseline", Text: "Each difference is paired by seed, with its 95% interval.", Table: differences})
	}
	add("Delivery", "delivery", slices.Concat(c.onlyIf(hasCellular, offloaded), c.onlyIf(func(r Run) bool { return r.Playback != nil }, playback...)))
	add("By group", "by group", c.groupMetrics())
	add("Why requests failed", "failed, % of requests", c.failureMetrics())
	add("By link", "by link", c.linkMetrics())
	return sections
}

// differences sets each policy against the first.
func (c *Comparison) differences() *text.Table {
	metrics := []metric{c.goal().metric}
	if c.Results[0].Requests > 0 {
		metrics = slices.CompactFunc(append(metrics, hitRatio, latency), func(a, b metric) bool { return a.heading == b.heading })
	}
	t := tabulate("less "+c.Results[0].Policy, nil, metrics)
	for _, r := range c.withOracle() {
		cells := []string{r.label()}
		for _, m := range metrics {
			d := r.difference(r.baseline, m.of)
			if cells = append(cells, d.Signed(m.decimals)); !d.Clear() {
				cells[len(cells)-1] += " (within noise)"
			}
		}
		if r.baseline != nil {
			t.Add(cells...)
		}
	}
	return t
}
