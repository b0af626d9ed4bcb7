package engine

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Requests sums up requests.
type Requests struct {
	Made, Satisfied, Expired int64
	// FromStore counts those satisfied by copies rather than by the producer, for most of their bytes.
	FromStore int64
	// Hops sums, over those satisfied, the mean of each one's packets.
	Hops float64
	// Latency sums the seconds that satisfied requests took, and Waited those that all did.
	Latency, Waited float64
	Failures        [Failures]int64
	// Bytes is the payload of those satisfied, and CellularBytes the part of it that came by the cellular link.
	Bytes, CellularBytes int64
	// RequestedBytes is the payload of all, and UnfinishedBytes what came of those that expired.
	RequestedBytes, UnfinishedBytes int64
	// Age sums the seconds since the live reports that satisfied them were made, and Oldest is the most of those.
	Age, Oldest float64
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
	r.RequestedBytes += other.RequestedBytes
	r.UnfinishedBytes += other.UnfinishedBytes
	r.Latency += other.Latency
	r.Waited += other.Waited
	r.Age += other.Age
	r.Oldest = max(r.Oldest, other.Oldest)
	for i, count := range other.Failures {
		r.Failures[i] += count
	}
}

// A delivery is what has come for one request.
type delivery struct {
	packets, hops int32
	// Of the bytes of payload, so many came by the cellular link, and so many from stores.
	bytes, cellularBytes, copiedBytes int32
	// age is that of a live report.
	age time.Duration
}

func (d *delivery) add(data *ndncache.Data, isByCellular bool) {
	size := int32(data.Size)
	d.packets++
	d.hops += int32(data.Hops)
	d.bytes += size
	if isByCellular {
		d.cellularBytes += size
	}
	if !data.Original {
		d.copiedBytes += size
	}
}

func (d *delivery) meanHops() float64 { return float64(d.hops) / float64(d.packets) }

func (d *delivery) isMostlyCopied() bool { return d.copiedBytes > d.bytes-d.copiedBytes }

func (r *Requests) addSatisfied(waited float64, got *delivery) {
	r.Made++
	r.Satisfied++
	r.Waited += waited
	r.Latency += waited
	r.Hops += got.meanHops()
	r.RequestedBytes += int64(got.bytes)
	r.Bytes += int64(got.bytes)
	r.CellularBytes += int64(got.cellularBytes)
	if got.isMostlyCopied() {
		r.FromStore++
	}
	if got.age > 0 {
		r.Age += got.age.Seconds()
		r.Oldest = max(r.Oldest, got.age.Seconds())
	}
}

func (r *Requests) addExpired(waited float64, why Failure, wanted int64, got *delivery) {
	r.Made++
	r.Expired++
	r.Waited += waited
	r.Failures[why]++
	r.RequestedBytes += wanted
	r.UnfinishedBytes += int64(got.bytes)
}
