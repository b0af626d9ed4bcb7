package replay

import (
	"math"

	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// newResult turns the sums in the books of a run into the means and shares of its result.
func (r *Replay) newResult(policy string, seed uint64, books *engine.Books) Result {
	result := Result{
		Policy:          policy,
		Seed:            seed,
		Oracle:          books.Oracle,
		Metrics:         totalMetrics(books),
		MedianLatency:   books.Latencies.Quantile(0.5),
		TailLatency:     books.Latencies.Quantile(0.95),
		ControlBytes:    controlBytes(books.Traffic),
		Classes:         r.classResults(books.Classes),
		Nodes:           r.nodeResults(books.Nodes),
		Groups:          r.groupResults(books),
		Links:           r.linkResults(books.Traffic),
		Timeline:        timeline(books.Timeline),
		Ranks:           rankResults(books.Bands),
		Rollout:         rollout(books.Workload.Rollout),
		Playback:        playback(books.Workload.Playback),
		Uplink:          uplinkResult(books.Uplink),
		Retransmissions: books.Workload.Retransmissions,
		Sample:          sample(books.Marks),

		PrefetchedBytes:       books.Prefetches.Bytes,
		PrefetchedUnusedBytes: books.Prefetches.Bytes - books.Prefetches.Used,
		BusiestPlaces:         r.busyPlaces(books.BusyPlaces),
	}
	for _, link := range result.Links {
		result.RadioBytes += link.RadioBytes
		result.Airtime += link.Airtime
	}
	if len(result.BusiestPlaces) > 0 {
		result.BusiestAirtime = result.BusiestPlaces[0].Share
	}
	return result
}

func (r *Replay) nodeResults(nodes []engine.NodeBooks) (results []NodeResult) {
	for i := range nodes {
		n := &nodes[i]
		results = append(results, NodeResult{
			Name:       r.world.Nodes[i].Name,
			Metrics:    newMetrics(&n.Requests, &n.Stores),
			RadioBytes: n.Sent.Bytes,
			Airtime:    n.Sent.Airtime.Seconds(),
		})
	}
	return results
}

func newMetrics(r *engine.Requests, s *engine.Stores) Metrics {
	failures := map[string]int64{}
	for failure, count := range r.Failures {
		if count > 0 {
			failures[engine.Failure(failure).String()] = count
		}
	}
	return Metrics{
		Requests:        r.Made,
		Satisfied:       r.Satisfied,
		Expired:         r.Expired,
		FromStores:      r.FromStore,
		RequestedBytes:  r.RequestedBytes,
		UnfinishedBytes: r.UnfinishedBytes,
		DeliveredBytes:  r.Bytes,
		CellularBytes:   r.CellularBytes,
		Failures:        failures,
		MeanHops:        ratio(r.Hops, r.Satisfied),
		MeanLatency:     ratio(r.Latency, r.Satisfied),
		MeanWait:        ratio(r.Waited, r.Made),

		Lookups:          s.Lookups,
		Hits:             s.Hits,
		StaleMisses:      s.StaleMisses,
		NodeHitRatio:     ratio(s.HitRatios, s.NodesAsked),
		Inserts:          s.Inserts,
		Evictions:        s.Evictions,
		Erasures:         s.Erasures,
		Entries:          s.Entries,
		Pending:          s.Opened,
		PendingSatisfied: s.Satisfied,
	}
}

func totalMetrics(books *engine.Books) Metrics {
	var requests engine.Requests
	var stores engine.Stores
	for group := range books.Requests {
		requests.Add(&books.Requests[group])
		stores.Add(&books.Stores[group])
	}
	return newMetrics(&requests, &stores)
}

func (r *Replay) groupResults(books *engine.Books) []GroupResult {
	var groups []GroupResult
	for i, g := range r.summary.Groups {
		groups = append(groups, GroupResult{
			Name:    g.Name,
			Metrics: newMetrics(&books.Requests[i], &books.Stores[i]),
			Uplink:  uplinkResult(r.uplinkBooksOf(i, books.Uplink)),
		})
	}
	return groups
}

// uplinkBooksOf picks those of one group's nodes.
func (r *Replay) uplinkBooksOf(group int, all []engine.UplinkBooks) (picked []engine.UplinkBooks) {
	for i, books := range all {
		if node := r.world.Uplink.Nodes[i]; r.world.Nodes[node].Group == group {
			picked = append(picked, books)
		}
	}
	return picked
}

func timeline(periods []engine.Period) []Period {
	var results []Period
	for _, p := range periods {
		m := newMetrics(&p.Requests, &p.Stores)
		results = append(results, Period{
			End:          event.SecondsAt(p.End),
			Requests:     m.Requests,
			Satisfied:    m.Satisfied,
			MeanLatency:  m.MeanLatency,
			Lookups:      m.Lookups,
			Hits:         m.Hits,
			NodeHitRatio: m.NodeHitRatio,
			Inserts:      m.Inserts,
			ControlBytes: p.Control,
		})
	}
	return results
}

func rankResults(bands []engine.Band) []RankResult {
	results := make([]RankResult, len(bands))
	for i, band := range bands {
		results[i] = RankResult{
			First:     engine.FirstRank(i) + 1,
			Requests:  band.Made,
			Satisfied: band.Satisfied,
			Copies:    math.Round(band.Copies*100) / 100,
		}
	}
	return results
}

func sample(marks []engine.Mark) []Request {
	var requests []Request
	for _, m := range marks {
		requests = append(requests, Request{At: event.SecondsAt(m.At), Node: int(m.Node), Satisfied: m.Satisfied})
	}
	return requests
}

func uplinkResult(nodes []engine.UplinkBooks) *UplinkResult {
	if len(nodes) == 0 {
		return nil
	}
	var total engine.UplinkBooks
	var meanGains []float64
	worseOff := 0
	for _, n := range nodes {
		total.Slots += n.Slots
		total.Outages += n.Outages
		total.OutagesAlone += n.OutagesAlone
		total.Rate += n.Rate
		total.Gain += n.Gain
		if n.Slots > 0 {
			meanGains = append(meanGains, ratio(float64(n.Gain), n.Slots))
		}
		if n.Gain < 0 {
			worseOff++
		}
	}
	return &UplinkResult{
		Slots:       total.Slots,
		Outage:      ratio(total.Outages, total.Slots),
		OutageAlone: ratio(total.OutagesAlone, total.Slots),
		MeanRate:    ratio(float64(total.Rate), total.Slots),
		MeanGain:    ratio(float64(total.Gain), total.Slots),
		Fairness:    stats.GeometricMean(meanGains),
		WorseOff:    worseOff,
	}
}
