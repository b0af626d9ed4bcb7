package replay

import (
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// A Replay is a scenario with its traces read and its contacts found. It may
// be run from several goroutines at once.
type Replay struct {
	world   engine.World
	summary Summary
	ranges  []geo.Metres // by radio
	chosen  choices
	// projection is nil for tracks in metres.
	projection *geo.Projection

	// footprint and requests are estimates: of the memory, and of the requests of each demand.
	footprint footprint
	requests  []float64
}

// A Summary says what a replay is made of.
type Summary struct {
	Name string `json:"name"`
	// Goal is that of the scenario.
	Goal string `json:"goal,omitempty"`
	// Synthetic is set if any tracks were generated.
	Synthetic bool `json:"synthetic"`
	// Start is the time of day, or the reading of the traces' clock, at which the replay starts.
	Start    string         `json:"start"`
	Duration geo.Seconds    `json:"duration_s"`
	Warmup   geo.Seconds    `json:"warmup_s"`
	Groups   []GroupSummary `json:"groups"`
	// Contacts counts, on a radio with a channel, the times that two nodes come within [Node.Range].
	Contacts int `json:"contacts"`
	// RequestsDependOnPolicy is set if a consumer retransmits in place of new requests; see [Requests.Consumer].
	RequestsDependOnPolicy bool `json:"requests_depend_on_policy,omitempty"`
	// Assumed lists what [Scenario.Assume] filled in.
	Assumed []string `json:"assumed"`
	// Dropped and Notes are those of the traces (see [traceio.Trace]), and of what the scenario makes of them.
	Dropped map[string]int `json:"dropped"`
	Notes   []string       `json:"notes"`
	// Warnings are those of the Notes that say the results may not mean what they seem to.
	Warnings []string `json:"warnings,omitempty"`
}

// A GroupSummary gives the size of one group.
type GroupSummary struct {
	Name  string `json:"name"`
	Nodes int    `json:"nodes"`
}

// Summary describes the replay.
func (r *Replay) Summary() Summary { return r.summary }

// Window returns the same replay, measured only from one time to another. What comes before is its warm-up.
func (r *Replay) Window(from, until geo.Seconds) (*Replay, error) {
	isWithin := 0 <= from && from < until && until <= r.summary.Duration
	if !isWithin {
		return nil, fmt.Errorf("the window from %v to %v s is not within the replay's %v s", from, until, r.summary.Duration)
	}
	window := *r
	window.world.Warmup = event.TimeAt(from)
	window.world.Duration = event.TimeAt(until)
	window.summary.Warmup = from
	window.summary.Duration = until
	return &window, nil
}
