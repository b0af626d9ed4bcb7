package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/replay"
)

// headlineColumns begins with the two that a ceiling also has.
var headlineColumns = []metrics.Metric{
	metrics.Requests,
	metrics.Satisfied,
	metrics.FromStores,
	metrics.HitRatio,
	metrics.Hops,
	metrics.Latency,
	metrics.Evictions,
	metrics.Control,
}

func (c *Comparison) uplinkColumns() []metrics.Metric {
	if !c.every(hasUplink) {
		return nil
	}
	return []metrics.Metric{
		metrics.Outage,
		metrics.Rate,
		metrics.RateGain,
		metrics.Fairness,
		metrics.WorseOff,
		metrics.Control,
	}
}

func (c *Comparison) differenceColumns() []metrics.Metric {
	goal := c.goal().Metric
	columns := []metrics.Metric{goal}
	if c.Results[0].Requests == 0 {
		return columns
	}
	if goal.Heading != metrics.HitRatio.Heading {
		columns = append(columns, metrics.HitRatio)
	}
	return append(columns, metrics.Latency)
}

func (c *Comparison) deliveryColumns() []metrics.Metric {
	var columns []metrics.Metric
	if c.every(hasCellular) {
		columns = append(columns, metrics.Offloaded, metrics.KeptOff)
	}
	if c.every(hasCellular) && c.every(hasAirBooks) {
		columns = append(columns, metrics.CellularBill)
	}
	if c.Scenario.RequestsDependOnPolicy {
		columns = append(columns, metrics.Retransmitted)
	}
	if c.every(hasPlayback) && c.goal().Name != "playback" {
		columns = append(columns, metrics.StartupDelay, metrics.Stalls, metrics.Stalled)
	}
	if c.every(hasRollout) && c.goal().Name != "rollout" {
		columns = append(columns, metrics.UpdatedOverTime, metrics.UpdatedAtEnd, metrics.HalfUpdated, metrics.MostUpdated)
	}
	if c.goal().Name != "reports" {
		columns = append(columns, c.thoseNotZero(metrics.ReportAge)...)
	}
	return columns
}

func (c *Comparison) groupColumns() []metrics.Metric {
	first := c.Results[0]
	var columns []metrics.Metric
	for i, group := range first.Groups {
		inEveryRun := c.every(func(r Run) bool { return i < len(r.Groups) })
		if !inEveryRun {
			continue
		}

		asks := group.Requests > 0
		othersAsk := group.Requests < first.Requests
		if asks {
			columns = append(columns, metrics.Satisfied.InGroup(i).Headed(group.Name+" satisfied %"))
		}
		if asks && othersAsk {
			columns = append(columns, metrics.Hops.InGroup(i))
		}
		if group.Lookups > 0 {
			columns = append(columns, metrics.HitRatio.InGroup(i).Headed(group.Name+" hit ratio %"))
		}
	}
	return columns
}

func (c *Comparison) failureColumns() []metrics.Metric {
	totals := map[string]int64{}
	for _, r := range c.Results {
		for reason, count := range r.Failures {
			totals[reason] += count
		}
	}
	commonestFirst := func(a, b string) int {
		return cmp.Or(cmp.Compare(totals[b], totals[a]), cmp.Compare(a, b))
	}

	var columns []metrics.Metric
	for _, reason := range slices.SortedFunc(maps.Keys(totals), commonestFirst) {
		columns = append(columns, metrics.Metric{
			Heading:  strings.ReplaceAll(reason, "_", " "),
			Decimals: 2,
			Of:       func(r *replay.Result) float64 { return metrics.Percent(r.Failures[reason], r.Requests) },
		})
	}
	return columns
}

// linkColumns gives the radios that carry beacons, and the control traffic by link where there are messages.
func (c *Comparison) linkColumns() []metrics.Metric {
	links := c.Results[0].Links
	var columns []metrics.Metric
	for i, link := range links {
		inEveryRun := c.every(func(r Run) bool { return i < len(r.Links) })
		if !inEveryRun {
			continue
		}

		if link.BeaconBytes > 0 {
			columns = append(columns,
				linkColumn(i, link.Name+" frames", framesOn),
				linkColumn(i, "receptions", receptionsOn),
				linkColumn(i, "collisions", collisionsOn),
			)
		}
		noMessages := c.every(func(r Run) bool { return r.Links[i].MessageBytes == 0 })
		if len(links) > 1 && !noMessages {
			columns = append(columns, linkColumn(i, link.Name+" control kB", controlKilobytesOn))
		}
	}
	return columns
}

func linkColumn(link int, heading string, of func(replay.LinkResult) float64) metrics.Metric {
	return metrics.Metric{
		Heading: heading,
		Of:      func(r *replay.Result) float64 { return of(r.Links[link]) },
	}
}

func framesOn(l replay.LinkResult) float64     { return float64(l.Frames) }
func receptionsOn(l replay.LinkResult) float64 { return float64(l.Receptions) }
func collisionsOn(l replay.LinkResult) float64 { return float64(l.Collisions) }
func controlKilobytesOn(l replay.LinkResult) float64 {
	return float64(l.MessageBytes+l.TagBytes) / 1000
}

// airColumns leaves out what is 0 under every policy.
func (c *Comparison) airColumns() []metrics.Metric {
	if !c.every(hasAirBooks) {
		return nil
	}
	return c.thoseNotZero(
		metrics.RadioBytes,
		metrics.Airtime,
		metrics.BusiestAirtime,
		metrics.Prefetched,
		metrics.PrefetchedUnused,
		metrics.Unfinished,
	)
}

func (c *Comparison) thoseNotZero(columns ...metrics.Metric) []metrics.Metric {
	return slices.DeleteFunc(columns, func(m metrics.Metric) bool {
		return c.every(func(r Run) bool { return m.Of(&r.Result) == 0 })
	})
}
