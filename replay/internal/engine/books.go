package engine

import (
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// Books are all that a run measured after its warm-up.
type Books struct {
	Requests []Requests // by group
	Stores   []Stores   // by group
	Classes  []ClassBooks
	// Nodes is nil unless the world asks for it.
	Nodes      []NodeBooks
	Traffic    []Traffic // by link
	Timeline   []Period
	Bands      []Band
	Latencies  Histogram
	Workload   workload.Books
	Uplink     []UplinkBooks // as Uplink.Nodes
	Marks      []Mark
	Prefetches Prefetches
	BusyPlaces []BusyPlace // the busiest first
	// Oracle is set if the policy knew more than its nodes could.
	Oracle bool
}

// ClassBooks are those of one class of contents.
type ClassBooks struct {
	Requests Requests
	// Entries is how many of them the stores hold at the end.
	Entries int64
}

// NodeBooks are those of one node.
type NodeBooks struct {
	Requests Requests
	Stores   Stores
	Sent     Sent
}

// Stores sums up the stores and pending tables of nodes.
type Stores struct {
	Lookups, Hits, StaleMisses   int64
	Inserts, Evictions, Erasures int64
	Entries                      int64
	Opened, Satisfied            int64
	// HitRatios sums the hit ratios of the nodes that had any lookup, and NodesAsked counts them.
	HitRatios  float64
	NodesAsked int64
}

// Add adds other to s.
func (s *Stores) Add(other *Stores) {
	s.addCounters(other, +1)
	s.Entries += other.Entries
	s.HitRatios += other.HitRatios
	s.NodesAsked += other.NodesAsked
}

// addCounters adds, or with the sign −1 takes away, the figures that only grow with time.
func (s *Stores) addCounters(other *Stores, sign int64) {
	s.Lookups += sign * other.Lookups
	s.Hits += sign * other.Hits
	s.StaleMisses += sign * other.StaleMisses
	s.Inserts += sign * other.Inserts
	s.Evictions += sign * other.Evictions
	s.Erasures += sign * other.Erasures
	s.Opened += sign * other.Opened
	s.Satisfied += sign * other.Satisfied
}

// Traffic is what was handed to one link, in bytes before fragments and retries.
type Traffic struct {
	link.Counters
	Interests, Data, Beacons int64
	// Tags and Messages are what policies added.
	Tags, Messages int64
	// ByDistance is set once a radio with a channel has had a broadcast.
	ByDistance channel.Tally
}

// Control is the bytes that the policy added.
func (t *Traffic) Control() int64 { return t.Tags + t.Messages }

// book enters a packet in its usual column or, if a policy fetched it, as control traffic.
func (t *Traffic) book(usual *int64, b baggage, size, tags int) {
	if b.ticket == noRequest {
		t.Messages += int64(size)
	} else {
		*usual += int64(size)
	}
	t.Tags += int64(tags)
}

// A Period is one stretch of the timeline.
type Period struct {
	End ndncache.Time
	// Requests holds those made in the period.
	Requests Requests
	// Stores and Control are totals from the end of the warm-up to End.
	Stores  Stores
	Control int64
}
