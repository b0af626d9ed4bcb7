package engine

import (
	"math/bits"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// A Failure is why a request expired.
type Failure uint8

// The failures. Each request gets the first that applies.
const (
	// ConsumerLeft: the consumer was absent when its time ran out.
	ConsumerLeft Failure = iota
	// DataLost: a copy was found, and did not get back in time.
	DataLost
	// NoNeighbour: nobody was in range when the consumer asked.
	NoNeighbour
	// InterestLost: someone was in range, and nobody received the Interest.
	InterestLost
	// JoinedFailed: it waited on another's Interest, which failed.
	JoinedFailed
	// HopLimit: the Interest was stopped at the hop limit, with no copy found.
	HopLimit
	// NoCopy: no node that the Interest reached had the content.
	NoCopy
	Failures
)

// FailureNames are the failures as results call them.
var FailureNames = [Failures]string{"consumer_left", "data_lost", "no_neighbour", "interest_lost", "joined_failed", "hop_limit", "no_copy"}

// Requests sums up requests.
type Requests struct {
	Made, Satisfied, Expired int64
	// FromStore counts those satisfied by a copy rather than by the producer.
	FromStore int64
	Hops      int64
	// Latency sums the seconds that satisfied requests took, and Waited those that all did.
	Latency, Waited float64
	Failures        [Failures]int64
	// Bytes is the payload delivered, and CellularBytes the part of it that came by the cellular link.
	Bytes, CellularBytes int64
}

// Add adds other to r.
func (r *Requests) Add(other *Requests) {
	r.Made += other.Made
	r.Satisfied += other.Satisfied
	r.Expired += other.Expired
	r.FromStore += other.FromStore
	r.Hops += other.Hops
	r.Bytes += other.Bytes
	r.CellularBytes += other.CellularBytes
	r.Latency += other.Latency
	r.Waited += other.Waited
	for i, count := range other.Failures {
		r.Failures[i] += count
	}
}

// Stores sums up the stores and pending tables of nodes.
type Stores struct {
	Lookups, Hits, StaleMisses   int64
	Inserts, Evictions, Erasures int64
	Entries                      int64
	Opened, Satisfied            int64
	// HitRatios sums the hit ratios of the Asked nodes that had any lookup.
	HitRatios float64
	Asked     int64
}

// Add adds other to s, or with the sign −1 takes it away.
func (s *Stores) Add(other *Stores, sign int64) {
	s.Lookups += sign * other.Lookups
	s.Hits += sign * other.Hits
	s.StaleMisses += sign * other.StaleMisses
	s.Inserts += sign * other.Inserts
	s.Evictions += sign * other.Evictions
	s.Erasures += sign * other.Erasures
	s.Opened += sign * other.Opened
	s.Satisfied += sign * other.Satisfied
	if sign > 0 {
		s.Entries += other.Entries
		s.HitRatios += other.HitRatios
		s.Asked += other.Asked
	}
}

// Traffic is what was handed to one link, in bytes before fragments and retries.
type Traffic struct {
	link.Counters
	Interests, Data, Beacons int64
	// Tags and Messages are what policies added.
	Tags, Messages int64
}

// column returns where a packet is booked: what a policy fetches is control traffic.
func (t *Traffic) column(usual *int64, b baggage) *int64 {
	if b.ticket == noRequest {
		return &t.Messages
	}
	return usual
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

// A Band is the requests for some ranks of popularity.
type Band struct {
	Made, Satisfied int64
	// Copies is the mean number held in stores, for the band's contents together.
	Copies float64
}

// Books are all that a run measured after its warm-up.
type Books struct {
	Requests  []Requests // by group
	Stores    []Stores   // by group
	Traffic   []Traffic  // by link
	Timeline  []Period
	Bands     []Band
	Latencies Histogram
	Playback  Playback
	Uplink    []UplinkBooks // as Uplink.Nodes
	Marks     []Mark
	// Oracle is set if the policy knew more than its nodes could.
	Oracle bool
}

// exactRanks have a band each. Beyond them each band is twice as wide as the last.
const exactRanks = 64

// BandOf returns the band of a rank from 0.
func BandOf(rank int32) int {
	if rank < exactRanks {
		return int(rank)
	}
	return exactRanks + bits.Len32(uint32(rank)/exactRanks) - 1
}

// FirstRank is the inverse of BandOf.
func FirstRank(band int) int {
	if band < exactRanks {
		return band
	}
	return exactRanks << (band - exactRanks)
}

// A Histogram counts lengths of time in steps of about 3%.
type Histogram [64 << histogramBits]int64

const histogramBits = 5

func (h *Histogram) add(t ndncache.Time) {
	shift := max(0, bits.Len64(uint64(t))-histogramBits-1)
	h[shift<<histogramBits+int(t>>shift)]++
}

// Quantile returns the seconds below which the given share lies, or 0 if there are none.
func (h *Histogram) Quantile(share float64) float64 {
	var total, seen int64
	for _, count := range h {
		total += count
	}
	for i, count := range h {
		if seen += count; count > 0 && float64(seen) >= share*float64(total) {
			shift := max(0, i>>histogramBits-1)
			return ndncache.Time((i-shift<<histogramBits)<<shift + 1<<shift/2).Seconds()
		}
	}
	return 0
}
