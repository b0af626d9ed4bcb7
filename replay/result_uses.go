package replay

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A ClassResult holds the requests for one class of [Contents]. Its fields mean what those of [Metrics] do.
type ClassResult struct {
	Name string `json:"name"`
	// Cells is that of the class: "tiles", "reports" or empty.
	Cells           string           `json:"cells,omitempty"`
	Requests        int64            `json:"requests"`
	Satisfied       int64            `json:"satisfied"`
	Expired         int64            `json:"expired"`
	FromStores      int64            `json:"from_stores"`
	RequestedBytes  int64            `json:"requested_bytes"`
	DeliveredBytes  int64            `json:"delivered_bytes"`
	CellularBytes   int64            `json:"cellular_bytes"`
	UnfinishedBytes int64            `json:"unfinished_bytes"`
	Failures        map[string]int64 `json:"failures"`
	MeanHops        float64          `json:"mean_hops"`
	MeanLatency     float64          `json:"mean_latency_s"`
	MeanWait        float64          `json:"mean_wait_s"`
	Entries         int64            `json:"entries"`
	// MeanAge and MaxAge are the seconds from the making of a report to its use.
	MeanAge float64 `json:"mean_age_s,omitempty"`
	MaxAge  float64 `json:"max_age_s,omitempty"`
}

// Satisfaction is the share of requests that were satisfied.
func (c *ClassResult) Satisfaction() float64 { return ratio(c.Satisfied, c.Requests) }

func (r *Replay) classResults(classes []engine.ClassBooks) []ClassResult {
	results := make([]ClassResult, len(classes))
	for i, class := range r.world.Catalogue.Classes {
		requests := &classes[i].Requests
		m := newMetrics(requests, new(engine.Stores))
		results[i] = ClassResult{
			Name:            class.Name,
			Cells:           cellsOf(class),
			Requests:        m.Requests,
			Satisfied:       m.Satisfied,
			Expired:         m.Expired,
			FromStores:      m.FromStores,
			RequestedBytes:  m.RequestedBytes,
			DeliveredBytes:  m.DeliveredBytes,
			CellularBytes:   m.CellularBytes,
			UnfinishedBytes: m.UnfinishedBytes,
			Failures:        m.Failures,
			MeanHops:        m.MeanHops,
			MeanLatency:     m.MeanLatency,
			MeanWait:        m.MeanWait,
			Entries:         classes[i].Entries,
			MeanAge:         ratio(requests.Age, requests.Satisfied),
			MaxAge:          requests.Oldest,
		}
	}
	return results
}

func cellsOf(class *workload.Class) string {
	switch {
	case class.IsLive:
		return "reports"
	case class.Grid != nil:
		return "tiles"
	}
	return ""
}

// A Rollout is the spread of what each consumer asks for once. The fleet is all the consumers that
// are present at any time after the release. With several releases, each counts from its own.
type Rollout struct {
	// MeanShare is the share of the fleet that has it, averaged over the time from the
	// release to the replay's end, and FinalShare the share that has it at the end.
	MeanShare  float64 `json:"mean_share"`
	FinalShare float64 `json:"final_share"`
	// HalfAfter and MostAfter are the seconds until half and nine tenths have it, or nil if they never do.
	HalfAfter *float64 `json:"p50_s,omitempty"`
	MostAfter *float64 `json:"p90_s,omitempty"`
	// Curve has the share at fifty even steps.
	Curve []RolloutPoint `json:"curve"`
}

// A RolloutPoint is the share of the fleet that has a release, so many seconds after it.
type RolloutPoint struct {
	After float64 `json:"after_s"`
	Share float64 `json:"share"`
}

func rollout(books *workload.Rollout) *Rollout {
	const steps = 50
	if books == nil {
		return nil
	}
	delays := slices.Sorted(slices.Values(books.Delays))
	timeTo := func(share float64) *float64 {
		needed := int(math.Ceil(share * float64(books.Needs)))
		if needed == 0 || needed > len(delays) {
			return nil
		}
		return new(delays[needed-1])
	}
	result := &Rollout{
		MeanShare:  books.Had / cmp.Or(books.Needed, 1),
		FinalShare: ratio(int64(len(delays)), books.Needs),
		HalfAfter:  timeTo(0.5),
		MostAfter:  timeTo(0.9),
	}

	met := 0
	for step := range steps {
		after := books.Longest * float64(step+1) / steps
		for met < len(delays) && delays[met] <= after {
			met++
		}
		result.Curve = append(result.Curve, RolloutPoint{After: after, Share: ratio(int64(met), books.Needs)})
	}
	return result
}

// Playback is what the viewers of videos saw. Playback starts with the first
// chunk and stalls for any that is late. One that expires is waited for, then skipped.
type Playback struct {
	Videos           int64   `json:"videos"`
	MeanStartupDelay float64 `json:"mean_startup_delay_s"`
	Stalls           int64   `json:"stalls"`
	Stalled          float64 `json:"stalled_s"`
	// Played and Skipped are the seconds of video that came, and that did not.
	Played  float64 `json:"played_s"`
	Skipped float64 `json:"skipped_s"`
	// Shown counts the videos of which any chunk came. MeanFirstPicture is the wait for that to play, and Breaks
	// counts the times that a picture stopped: the stalls, and the runs of chunks that were skipped.
	Shown            int64   `json:"shown"`
	MeanFirstPicture float64 `json:"mean_first_picture_s"`
	Breaks           int64   `json:"breaks"`
}

// Interrupted is the share of the viewers' time with no picture: in start-up, in stalls and in
// what was skipped. Stalls alone would favour a policy under which nothing plays.
func (p *Playback) Interrupted() float64 {
	lost := p.MeanStartupDelay*float64(p.Videos) + p.Stalled + p.Skipped
	return lost / cmp.Or(lost+p.Played, 1)
}

func playback(p *workload.Playback) *Playback {
	if p == nil {
		return nil
	}
	return &Playback{
		Videos:           p.Starts,
		MeanStartupDelay: ratio(p.StartupDelay, p.Starts),
		Stalls:           p.Stalls,
		Stalled:          p.Stalled,
		Played:           p.Played,
		Skipped:          p.Skipped,
		Shown:            p.Shown,
		MeanFirstPicture: ratio(p.FirstPicture, p.Shown),
		Breaks:           p.Breaks,
	}
}
