package replay

import "github.com/ndnroam/ndnroam/geo"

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
	// ControlBytes is what the policy added to the traffic: its messages, its tags and what it fetched.
	ControlBytes int64 `json:"control_bytes"`
	// PrefetchedBytes is the payload that the policy fetched unasked, and PrefetchedUnusedBytes
	// the part of it that never answered a request at the node that fetched it.
	PrefetchedBytes       int64 `json:"prefetched_bytes"`
	PrefetchedUnusedBytes int64 `json:"prefetched_unused_bytes"`
	// RadioBytes is all that was sent over the air, with the links' headers, retries and
	// acknowledgements. Airtime is the seconds that it took. Both count the cellular link.
	RadioBytes int64   `json:"radio_bytes"`
	Airtime    float64 `json:"airtime_s"`
	// BusiestAirtime is the share of the first of the BusiestPlaces, of which there are up to five. It is 0 if nodes have no positions.
	BusiestAirtime float64     `json:"busiest_airtime"`
	BusiestPlaces  []BusyPlace `json:"busiest_places,omitempty"`

	// Classes has one for each of the scenario's Contents, and Nodes one for each node if the scenario has ByNode.
	Classes  []ClassResult `json:"classes"`
	Nodes    []NodeResult  `json:"nodes,omitempty"`
	Groups   []GroupResult `json:"groups"`
	Links    []LinkResult  `json:"links"`
	Timeline []Period      `json:"timeline"`
	Ranks    []RankResult  `json:"ranks"`
	// Rollout, Playback and Uplink are set if the scenario has requests that are made once, videos, or an uplink.
	Rollout  *Rollout      `json:"rollout,omitempty"`
	Playback *Playback     `json:"playback,omitempty"`
	Uplink   *UplinkResult `json:"uplink,omitempty"`
	// Retransmissions counts the requests that repeat one which had timed out; see [Requests.Consumer].
	Retransmissions int64 `json:"retransmissions,omitempty"`
	// Sample holds up to 3,000 requests, made at the same times under every policy.
	Sample []Request `json:"-"`
}

// A Request is one request, and how it ended.
type Request struct {
	At geo.Seconds `json:"at"`
	// Node is an index of [Replay.Nodes].
	Node      int  `json:"node"`
	Satisfied bool `json:"satisfied"`
}

// An UplinkResult sums up the slots of the nodes on an [Uplink].
type UplinkResult struct {
	Slots int64 `json:"slots"`
	// Outage is the share of slots without the minimum rate, and OutageAlone what it would be with no deals.
	Outage      float64 `json:"outage"`
	OutageAlone float64 `json:"outage_alone"`
	// MeanGain is the rate that deals added to MeanRate.
	MeanRate float64 `json:"mean_rate_mbps"`
	MeanGain float64 `json:"mean_gain_mbps"`
	// Fairness is the geometric mean of the nodes' mean gains, and so 0 unless all gain.
	Fairness float64 `json:"fairness_mbps"`
	// WorseOff counts the nodes that lost more than they gained.
	WorseOff int `json:"worse_off"`
}

// Metrics sum up the requests of some nodes, and their stores.
type Metrics struct {
	// Every request is satisfied or expires, once.
	Requests  int64 `json:"requests"`
	Satisfied int64 `json:"satisfied"`
	Expired   int64 `json:"expired"`
	// FromStores counts the requests satisfied by a copy rather than by its producer: for an object, in most of its bytes.
	FromStores int64 `json:"from_stores"`
	// RequestedBytes is the payload of all requests. DeliveredBytes is that of those
	// satisfied, and CellularBytes the part of that which came by the cellular link.
	RequestedBytes int64 `json:"requested_bytes"`
	DeliveredBytes int64 `json:"delivered_bytes"`
	CellularBytes  int64 `json:"cellular_bytes"`
	// UnfinishedBytes is what came of the objects that were not whole in time.
	UnfinishedBytes int64 `json:"unfinished_bytes"`
	// Failures counts the expired requests by reason.
	Failures map[string]int64 `json:"failures"`
	// The means are over satisfied requests.
	MeanHops    float64 `json:"mean_hops"`
	MeanLatency float64 `json:"mean_latency_s"`
	// MeanWait is over all requests: one that expires waits for its whole lifetime.
	MeanWait float64 `json:"mean_wait_s"`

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

// BytesMet is the share of the payload asked for that was delivered in time.
func (m *Metrics) BytesMet() float64 { return ratio(m.DeliveredBytes, m.RequestedBytes) }

// HitRatio is the share of lookups that hit.
func (m *Metrics) HitRatio() float64 { return ratio(m.Hits, m.Lookups) }

// Offloaded is the share of the payload delivered that was kept off the cellular link.
func (m *Metrics) Offloaded() float64 {
	return ratio(m.DeliveredBytes-m.CellularBytes, m.DeliveredBytes)
}

// A GroupResult holds the metrics of one group's nodes.
type GroupResult struct {
	Name string `json:"name"`
	Metrics
	// Uplink is set if any of them is on an uplink.
	Uplink *UplinkResult `json:"uplink,omitempty"`
}

// A NodeResult holds the metrics of one node, and what it sent over the air.
type NodeResult struct {
	// Name is "group/id".
	Name string `json:"name"`
	Metrics
	RadioBytes int64   `json:"radio_bytes"`
	Airtime    float64 `json:"airtime_s"`
}

// A LinkResult holds the traffic of one radio or one set of wires. Bytes by kind are
// those handed to the link, before its own headers and retries.
type LinkResult struct {
	Name string `json:"name"`
	// Kind is "radio", "cellular" or "wires".
	Kind          string `json:"kind"`
	InterestBytes int64  `json:"interest_bytes"`
	DataBytes     int64  `json:"data_bytes"`
	BeaconBytes   int64  `json:"beacon_bytes"`
	TagBytes      int64  `json:"tag_bytes"`
	MessageBytes  int64  `json:"message_bytes"`
	// Frames counts transmissions, retries included. Receptions and Collisions
	// count a frame once for each node in range that it was meant for. With a channel,
	// a collision is the loss, beside another, of a frame that would have had an even chance alone.
	Frames     int64 `json:"frames"`
	Receptions int64 `json:"receptions"`
	Collisions int64 `json:"collisions"`
	QueueDrops int64 `json:"queue_drops"`
	// Undelivered counts the unicast packets that were given up.
	Undelivered int64 `json:"undelivered"`
	// RadioBytes and Airtime are this link's part of those of the [Result].
	RadioBytes int64   `json:"radio_bytes"`
	Airtime    float64 `json:"airtime_s"`
	// ByDistance is set for a radio with a channel. It is a pointer to keep the type comparable, so == does not look into the bins.
	ByDistance *[]DistanceBin `json:"by_distance,omitempty"`
}

// A BusyPlace is where much was sent on one radio, the cellular link aside.
type BusyPlace struct {
	Radio string `json:"radio"`
	// X and Y are as in the nodes' tracks. Lat and Lon are set if those are on the globe.
	X   geo.Metres `json:"x_m"`
	Y   geo.Metres `json:"y_m"`
	Lat float64    `json:"lat,omitempty"`
	Lon float64    `json:"lon,omitempty"`
	// Share is the airtime of the frames that were sent within [Node.Range] of there, over the
	// time measured. It can pass 1, since senders that do not hear each other may overlap.
	Share float64 `json:"share"`
}

// A DistanceBin counts broadcast frames, once for each other node that was from From to 50 m more away
// as they started. There are none beyond the channel's horizon, and none without a chance.
type DistanceBin struct {
	From     geo.Metres `json:"from_m"`
	Chances  int64      `json:"chances"`
	Received int64      `json:"received"`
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
