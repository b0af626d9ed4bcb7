package metrics

import (
	"math"

	"github.com/ndnroam/ndnroam/replay"
)

func megabytes(bytes int64) float64 { return float64(bytes) / 1e6 }

// The metrics of bytes and of the air.
var (
	BytesMet = Metric{
		Heading:  "bytes met %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.BytesMet() },
	}
	KeptOff = Metric{
		Heading:  "kept off MB",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return megabytes(r.DeliveredBytes - r.CellularBytes) },
	}
	CellularBill = Metric{
		Heading:  "sent by cellular MB",
		Decimals: 2,
		Of:       sentByCellular,
	}
	RadioBytes = Metric{
		Heading:  "radio MB",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return megabytes(r.RadioBytes) },
	}
	Airtime = Metric{
		Heading:  "airtime s",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return r.Airtime },
	}
	BusiestAirtime = Metric{
		Heading:  "busiest place's airtime %",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return 100 * r.BusiestAirtime },
	}
	Prefetched = Metric{
		Heading:  "prefetched MB",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return megabytes(r.PrefetchedBytes) },
	}
	PrefetchedUnused = Metric{
		Heading:  "never used MB",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return megabytes(r.PrefetchedUnusedBytes) },
	}
	Unfinished = Metric{
		Heading:  "unfinished MB",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return megabytes(r.UnfinishedBytes) },
	}
)

func sentByCellular(r *replay.Result) float64 {
	var bytes int64
	for _, link := range r.Links {
		if link.Kind == "cellular" {
			bytes += link.RadioBytes
		}
	}
	return megabytes(bytes)
}

// The metrics of the contents of cells.
var (
	TilesInTime = Metric{
		Heading:  "tiles in time %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * ofCells(r, "tiles").Satisfaction() },
	}
	ReportsInTime = Metric{
		Heading:  "reports in time %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * ofCells(r, "reports").Satisfaction() },
	}
	ReportAge = Metric{
		Heading:  "age s",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return ofCells(r, "reports").MeanAge },
	}
)

// ofCells sums the requests and the ages of all the classes of tiles, or of reports.
func ofCells(r *replay.Result, cells string) *replay.ClassResult {
	var sum replay.ClassResult
	var ages float64
	for _, class := range r.Classes {
		if class.Cells == cells {
			sum.Requests += class.Requests
			sum.Satisfied += class.Satisfied
			ages += class.MeanAge * float64(class.Satisfied)
		}
	}
	if sum.Requests > 0 {
		sum.MeanAge = ifAny(sum.Satisfied, ages/float64(sum.Satisfied))
	}
	return &sum
}

// The metrics of a run that has a Rollout. A time that is never reached is NaN.
var (
	UpdatedOverTime = Metric{
		Heading:  "fleet updated, mean over time %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.Rollout.MeanShare },
	}
	UpdatedAtEnd = Metric{
		Heading:  "at the end %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.Rollout.FinalShare },
	}
	HalfUpdated = Metric{
		Heading:  "half after min",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return minutes(r.Rollout.HalfAfter) },
	}
	MostUpdated = Metric{
		Heading:  "90% after min",
		Decimals: 1,
		Of:       func(r *replay.Result) float64 { return minutes(r.Rollout.MostAfter) },
	}
)

func minutes(seconds *float64) float64 {
	if seconds == nil {
		return math.NaN()
	}
	return *seconds / 60
}

// The metrics of what viewers saw. Start-up and stalls are of the videos that showed anything, and NaN if none did.
var (
	Interrupted = Metric{
		Heading:  "time with no picture %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return 100 * r.Playback.Interrupted() },
	}
	FirstPicture = Metric{
		Heading:  "start-up s",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return ifAny(r.Playback.Shown, r.Playback.MeanFirstPicture) },
	}
	Breaks = Metric{
		Heading:  "stalls a video",
		Decimals: 2,
		Of: func(r *replay.Result) float64 {
			return ifAny(r.Playback.Shown, Percent(r.Playback.Breaks, r.Playback.Shown)/100)
		},
	}
	NeverShown = Metric{
		Heading:  "never start %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return Percent(r.Playback.Videos-r.Playback.Shown, r.Playback.Videos) },
	}
)

// ifAny is NaN for a mean of nothing.
func ifAny(count int64, mean float64) float64 {
	if count == 0 {
		return math.NaN()
	}
	return mean
}
