package replay

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
)

// A Result is what one policy did with one seed, after the warm-up. It holds
// no wall-clock figure, so equal runs give equal results.
type Result struct {
	Policy string `json:"policy"`
	Seed   uint64 `json:"seed"`
	// Oracle is set if the policy knew more than its nodes could.
	Oracle bool `json:"oracle"`
	Metrics
	// MedianLatency and TailLatency, the 95th percentile, are right to about 2%.
	MedianLatency float64 `json:"median_latency_s"`
	TailLatency   float64 `json:"p95_latency_s"`
	// ControlBytes is what the policy added to the traffic: its messages and its tags.
	ControlBytes int64 `json:"control_bytes"`

	Groups   []GroupResult `json:"groups"`
	Links    []LinkResult  `json:"links"`
	Timeline []Period      `json:"timeline"`
	Ranks    []RankResult  `json:"ranks"`
}

// Metrics sum up the requests of some nodes, and their stores.
type Metrics struct {
	// Every request is satisfied or expires, once.
	Requests  int64 `json:"requests"`
	Satisfied int64 `json:"satisfied"`
	Expired   int64 `json:"expired"`
	// FromStores counts the requests satisfied by a copy rather than by its producer.
	FromStores int64 `json:"from_stores"`
	// Failures counts the expired requests by reason.
	Failures map[string]int64 `json:"failures"`
	// The means are over satisfied requests.
	MeanHops    float64 `json:"mean_hops"`
	MeanLatency float64 `json:"mean_latency_s"`

	// Lookups counts the Interests put to stores, a node's own included.
	Lookups     int64 `json:"lookups"`
	Hits        int64 `json:"hits"`
	StaleMisses int64 `json:"stale_misses"`
	// NodeHitRatio is the mean of each node's own hit ratio, over the nodes that had a lookup.
	NodeHitRatio float64 `json:"node_hit_ratio"`
	// Without a warm-up, Inserts − Evictions − Erasures is Entries: what the stores hold at the end.
	Inserts   int64 `json:"inserts"`
	Evictions int64 `json:"evictions"`
	Erasures  int64 `json:"erasures"`
	Entries   int64 `json:"entries"`
	// Pending counts the entries made in pending tables, by relays as well as
	// consumers, and PendingSatisfied those that got their Data.
	Pending          int64 `json:"pending"`
	PendingSatisfied int64 `json:"pending_satisfied"`
}

func ratio[T int64 | float64](part T, whole int64) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// Satisfaction is the share of requests that were satisfied.
func (m *Metrics) Satisfaction() float64 { return ratio(m.Satisfied, m.Requests) }

// HitRatio is the share of lookups that hit.
func (m *Metrics) HitRatio() float64 { return ratio(m.Hits, m.Lookups) }

// A GroupResult holds the metrics of one group's nodes.
type GroupResult struct {
	Name string `json:"name"`
	Metrics
}

// A LinkResult holds the traffic of one radio or one set of wires. Bytes are
// those handed to the link, before its own headers and retries.
type LinkResult struct {
	Name          string `json:"name"`
	InterestBytes int64  `json:"interest_bytes"`
	DataBytes     int64  `json:"data_bytes"`
	BeaconBytes   int64  `json:"beacon_bytes"`
	TagBytes      int64  `json:"tag_bytes"`
	MessageBytes  int64  `json:"message_bytes"`
	// Frames counts transmissions, retries included. Receptions and Collisions
	// count a frame once for each node in range that it was meant for.
	Frames     int64 `json:"frames"`
	Receptions int64 `json:"receptions"`
	Collisions int64 `json:"collisions"`
	QueueDrops int64 `json:"queue_drops"`
	// Undelivered counts the unicast packets that were given up.
	Undelivered int64 `json:"undelivered"`
}

// A Period is one fiftieth of a run.
type Period struct {
	End geo.Seconds `json:"end_s"`
	// These are of the requests made in the period.
	Requests    int64   `json:"requests"`
	Satisfied   int64   `json:"satisfied"`
	MeanLatency float64 `json:"mean_latency_s"`
	// These are from the end of the warm-up to End.
	Lookups      int64   `json:"lookups"`
	Hits         int64   `json:"hits"`
	NodeHitRatio float64 `json:"node_hit_ratio"`
	Inserts      int64   `json:"inserts"`
	ControlBytes int64   `json:"control_bytes"`
}

// A RankResult holds the requests for the ranks of popularity from First,
// counting from 1, up to the next RankResult's. The first 64 have one each.
type RankResult struct {
	First     int   `json:"first"`
	Requests  int64 `json:"requests"`
	Satisfied int64 `json:"satisfied"`
	// Copies is the mean number that stores held of the contents that started at these ranks.
	Copies float64 `json:"copies"`
}

func newMetrics(r *engine.Requests, s *engine.Stores) Metrics {
	m := Metrics{
		Requests: r.Made, Satisfied: r.Satisfied, Expired: r.Expired, FromStores: r.FromStore, Failures: map[string]int64{},
		MeanHops: ratio(r.Hops, r.Satisfied), MeanLatency: ratio(r.Latency, r.Satisfied),
		Lookups: s.Lookups, Hits: s.Hits, StaleMisses: s.StaleMisses, NodeHitRatio: ratio(s.HitRatios, s.Asked),
		Inserts: s.Inserts, Evictions: s.Evictions, Erasures: s.Erasures, Entries: s.Entries,
		Pending: s.Opened, PendingSatisfied: s.Satisfied,
	}
	for failure, count := range r.Failures {
		if count > 0 {
			m.Failures[engine.FailureNames[failure]] = count
		}
	}
	return m
}

func (r *Replay) newResult(books *engine.Books) Result {
	result := Result{
		Oracle: books.Oracle, MedianLatency: books.Latencies.Quantile(0.5), TailLatency: books.Latencies.Quantile(0.95),
		Links: []LinkResult{}, Ranks: []RankResult{},
	}
	var requests engine.Requests
	var stores engine.Stores
	for i, g := range r.summary.Groups {
		requests.Add(&books.Requests[i])
		stores.Add(&books.Stores[i], 1)
		result.Groups = append(result.Groups, GroupResult{g.Name, newMetrics(&books.Requests[i], &books.Stores[i])})
	}
	result.Metrics = newMetrics(&requests, &stores)
	for i, t := range books.Traffic {
		result.ControlBytes += t.Tags + t.Messages
		result.Links = append(result.Links, LinkResult{
			r.world.Links[i], t.Interests, t.Data, t.Beacons, t.Tags, t.Messages,
			t.Frames, t.Receptions, t.Collisions, t.QueueDrops, t.Undelivered,
		})
	}
	for _, p := range books.Timeline {
		m := newMetrics(&p.Requests, &p.Stores)
		result.Timeline = append(result.Timeline, Period{
			geo.Seconds(p.End.Seconds()), m.Requests, m.Satisfied, m.MeanLatency, m.Lookups, m.Hits, m.NodeHitRatio, m.Inserts, p.Control,
		})
	}
	for band, b := range books.Bands {
		result.Ranks = append(result.Ranks, RankResult{engine.FirstRank(band) + 1, b.Made, b.Satisfied, math.Round(b.Copies*100) / 100})
	}
	return result
}
