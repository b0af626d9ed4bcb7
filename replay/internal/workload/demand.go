// Package workload says what there is to ask for in a replay, and who asks when.
// Requests depend on the seed alone, so every policy faces the same ones. The one
// exception is ndnSIM's consumer, which asks again for what it did not get.
//
// The engine sees each workload as a [Pattern]. A new kind of workload is a file
// with its pattern, and a row in the table of kinds.go.
package workload

import (
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Demand is a family of requests, and the terms on which they are made.
type Demand struct {
	Terms
	Pattern
}

// Terms are how a consumer asks.
type Terms struct {
	Lifetime time.Duration
	// IsStanding is set for a need that lasts the whole replay. Its request is measured even if
	// it was made in the warm-up, and does not outlast the replay.
	IsStanding bool
	// IsOfCrowd is set if many consumers may ask at one instant, or probe in step.
	IsOfCrowd bool
	// Retry is the time between Interests for one request, or 0 for one only.
	// For an object it is the longest, and Window the most that are out at once.
	Retry       time.Duration
	Window      int
	MustBeFresh bool
	// Fallback, if not 0, is the wait after which a request also goes over the cellular link.
	Fallback time.Duration
}

// Deadline returns when a request expires, in a replay that ends at a time.
func (t *Terms) Deadline(asked, end ndncache.Time) ndncache.Time {
	if t.IsStanding {
		return min(end, asked.Add(t.Lifetime))
	}
	return asked.Add(t.Lifetime)
}

// IsMeasured reports whether a request counts in the results.
func (t *Terms) IsMeasured(asked, warmup ndncache.Time) bool { return asked >= warmup || t.IsStanding }

// A Request is one consumer's wish for one content or, if that is a segment, for the whole object that it begins.
type Request struct {
	At            ndncache.Time
	Node, Content int32
	// Rank is the content's place by popularity, from 0.
	Rank int32
}

// A Pattern says who asks for what, and when. Runs share it, and never change it.
type Pattern interface {
	// Sources returns the streams of requests of one run.
	Sources(run Run) []Source
	// RankContents writes the rank that each of its contents has as a run starts, by content.
	RankContents(seed uint64, ranks []int32)
	// Rate is the requests a second that it draws for each consumer, or 0 if they are all given.
	Rate() float64
}

// A Run is what a pattern is told of one run.
type Run struct {
	Seed uint64
	// Demand is the demand's number in its scenario, which keeps its draws apart from those of others.
	Demand int
	// Books takes what is measured of the requests made from Warmup to End.
	Books       *Books
	Warmup, End ndncache.Time
}

// Books hold what workloads measure beside the requests.
type Books struct {
	// Playback is nil unless there are videos.
	Playback *Playback
	// Rollout is nil unless there are standing requests.
	Rollout *Rollout
	// Retransmissions counts the requests that repeat one which had timed out.
	Retransmissions int64
}

// A Source yields the requests of one stream in order of time.
type Source interface {
	// Next returns a request at Never when there are no more. It may skip those
	// before notBefore, when their consumer is absent.
	Next(notBefore ndncache.Time) Request
}

// A Follower is a Source that is also told what becomes of its requests.
type Follower interface {
	Source
	// Making says that the latest request from Next is being made, and returns a
	// number for it. It may change what is asked for.
	Making(request *Request) (number int32)
	// Ended says that a request was satisfied, or else has expired.
	Ended(now ndncache.Time, number int32, satisfied bool)
}

// Stream returns a generator for one purpose of one run.
func Stream(seed uint64, purpose string, index int) *rand.Rand {
	return ndncache.Node{Seed: seed, ID: ndncache.NodeID(index)}.Rand("replay/" + purpose)
}
