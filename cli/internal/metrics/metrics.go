// Package metrics is the one table of the figures that the commands show, rank by and tune for.
package metrics

import "github.com/ndnroam/ndnroam/replay"

// A Metric is one figure of a result, as a person reads it.
type Metric struct {
	Heading  string
	Decimals int
	Of       func(*replay.Result) float64
}

// Headed returns the metric under another heading.
func (m Metric) Headed(heading string) Metric {
	m.Heading = heading
	return m
}

// WithDecimals returns the metric, written with so many decimals.
func (m Metric) WithDecimals(decimals int) Metric {
	m.Decimals = decimals
	return m
}

// InGroup narrows a metric to the nodes of one group. It is only for what [replay.Metrics] holds.
func (m Metric) InGroup(group int) Metric {
	return m.narrowedTo(func(r *replay.Result) replay.Metrics { return r.Groups[group].Metrics })
}

// AtNode is InGroup for one node.
func (m Metric) AtNode(node int) Metric {
	return m.narrowedTo(func(r *replay.Result) replay.Metrics { return r.Nodes[node].Metrics })
}

// InClass narrows a metric of requests to those for one class of contents.
func (m Metric) InClass(class int) Metric {
	return m.narrowedTo(func(r *replay.Result) replay.Metrics {
		c := &r.Classes[class]
		return replay.Metrics{
			Requests:       c.Requests,
			Satisfied:      c.Satisfied,
			FromStores:     c.FromStores,
			RequestedBytes: c.RequestedBytes,
			DeliveredBytes: c.DeliveredBytes,
			MeanHops:       c.MeanHops,
			MeanLatency:    c.MeanLatency,
		}
	})
}

func (m Metric) narrowedTo(part func(*replay.Result) replay.Metrics) Metric {
	ofAll := m.Of
	m.Of = func(r *replay.Result) float64 { return ofAll(&replay.Result{Metrics: part(r)}) }
	return m
}

// Percent is a part's percentage of a whole, which counts as 1 if it is 0.
func Percent(part, whole int64) float64 { return 100 * float64(part) / float64(max(1, whole)) }

// The metrics of every run.
var (
	Requests = Metric{
		Heading: "requests",
		Of:      func(r *replay.Result) float64 { return float64(r.Requests) },
	}
	Satisfied = Metric{
		Heading:  "satisfied %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.Satisfaction() },
	}
	FromStores = Metric{
		Heading:  "from stores %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return Percent(r.FromStores, r.Requests) },
	}
	HitRatio = Metric{
		Heading:  "hit ratio %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.HitRatio() },
	}
	Hops = Metric{
		Heading:  "hops",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return r.MeanHops },
	}
	Latency = Metric{
		Heading:  "latency ms",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return 1000 * r.MeanLatency },
	}
	// Wait is like Latency, but also counts the requests that expired.
	Wait = Metric{
		Heading:  "wait ms",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return 1000 * r.MeanWait },
	}
	Evictions = Metric{
		Heading: "evictions",
		Of:      func(r *replay.Result) float64 { return float64(r.Evictions) },
	}
	Control = Metric{
		Heading: "control kB",
		Of:      func(r *replay.Result) float64 { return float64(r.ControlBytes) / 1000 },
	}
	Traffic = Metric{
		Heading: "bytes a satisfied request",
		Of:      bytesPerSatisfied,
	}
	Retransmitted = Metric{
		Heading:  "retransmissions %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return Percent(r.Retransmissions, r.Requests) },
	}
	Offloaded = Metric{
		Heading:  "kept off cellular %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.Offloaded() },
	}
)

func bytesPerSatisfied(r *replay.Result) float64 {
	total := r.ControlBytes
	for _, link := range r.Links {
		total += link.InterestBytes + link.DataBytes
	}
	return float64(total) / float64(max(1, r.Satisfied))
}

// The metrics of a run that has a Playback.
var (
	StartupDelay = Metric{
		Heading:  "start-up s",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return r.Playback.MeanStartupDelay },
	}
	Stalls = Metric{
		Heading:  "stalls a video",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return Percent(r.Playback.Stalls, r.Playback.Videos) / 100 },
	}
	Stalled = Metric{
		Heading:  "stalled s a video",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return r.Playback.Stalled / float64(max(1, r.Playback.Videos)) },
	}
)

// The metrics of a run that has an Uplink.
var (
	Outage = Metric{
		Heading:  "outage %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.Uplink.Outage },
	}
	SlotsServed = Metric{
		Heading:  "slots served %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * (1 - r.Uplink.Outage) },
	}
	Rate = Metric{
		Heading:  "rate Mbps",
		Decimals: 3,
		Of:       func(r *replay.Result) float64 { return r.Uplink.MeanRate },
	}
	RateGain = Metric{
		Heading:  "rate gain kbps",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return 1000 * r.Uplink.MeanGain },
	}
	Fairness = Metric{
		Heading:  "fairness kbps",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return 1000 * r.Uplink.Fairness },
	}
	WorseOff = Metric{
		Heading:  "nodes worse off",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return float64(r.Uplink.WorseOff) },
	}
)
