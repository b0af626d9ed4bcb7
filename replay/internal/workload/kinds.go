package workload

import "github.com/ndnroam/ndnroam/geo"

// kinds lists the workloads. A plan gets the first that applies to it, and if none does, plain drawn requests.
var kinds = []kind{
	{applies: retransmits, build: newRetransmittingPattern},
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
	Class     *Class
	Law       Law
	// Retransmits is set if the consumers are those of ndnSIM.
	Retransmits bool
	// Log is nil unless the requests are read from one.
	Log *Log

	// Catalogue holds the class. A pattern may add contents of its own while it is built.
	Catalogue *Catalogue
	// TrackOf returns a node's ID and its paths, on the replay's clock.
	TrackOf func(node int32) geo.Track
	// Dropped counts, by reason, what a pattern has to leave out of its input.
	Dropped map[string]int
}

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
