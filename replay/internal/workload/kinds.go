package workload

import (
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// kinds lists the workloads. A plan gets the first that applies to it, and if none does, plain drawn requests.
var kinds = []kind{
	{applies: asksForCells, build: newAheadPattern},
	{applies: asksOnce, build: newOncePattern},
	{applies: retransmits, build: newRetransmittingPattern},
	{applies: dealsLog, build: newDealtPattern},
	{applies: hasLog, build: newLogPattern},
	{applies: asksForVideos, build: newVideoPattern},
}

// A kind is one kind of workload.
type kind struct {
	applies func(*Plan) bool
	build   func(*Plan) (Pattern, error)
}

// A Plan is what a scenario says of one family of requests, with its names looked up.
type Plan struct {
	Consumers []int32
	// Class is what they ask for. A pattern may add contents to it while it is built.
	Class     *Class
	Terms     Terms
	Law       Law
	Foresight Foresight
	// Pause is the longest that a viewer waits before a video.
	Pause time.Duration
	// Retransmits is set if the consumers are those of ndnSIM.
	Retransmits bool
	// Log is nil unless the requests are read from one.
	Log *Log

	// End is the end of the replay.
	End      ndncache.Time
	Presence Presence
	// TrackOf returns a node's ID and its paths, on the replay's clock.
	TrackOf func(node int32) geo.Track
	// Err returns an error once the work is to stop.
	Err func() error
	// Dropped counts, by reason, what a pattern has to leave out of its input.
	Dropped map[string]int
}

// Presence returns the first time, from the given one on, at which a node exists.
type Presence func(node int32, from ndncache.Time) ndncache.Time

func (plan *Plan) isPresent(node int32, at ndncache.Time) bool { return plan.Presence(node, at) == at }

// NewPattern builds the workload that a plan calls for. Its error is a settings.Error for the key at fault.
func NewPattern(plan *Plan) (Pattern, error) {
	if err := plan.checkOthersOnly(); err != nil {
		return nil, err
	}
	for _, k := range kinds {
		if k.applies(plan) {
			return k.build(plan)
		}
	}
	return drawnBy(plan.Law, plan), nil
}
