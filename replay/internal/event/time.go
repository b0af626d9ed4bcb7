package event

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// TimeAt converts seconds from the start of a replay.
func TimeAt(t geo.Seconds) ndncache.Time { return ndncache.Time(math.Round(float64(t) * 1e9)) }

// EndAt is TimeAt for the end of something, which never comes if it is the end of the replay.
func EndAt(t, replayEnd geo.Seconds) ndncache.Time {
	const rounding = 1e-6
	if t >= replayEnd-rounding {
		return ndncache.Never
	}
	return TimeAt(t)
}

// SecondsAt is the inverse of TimeAt.
func SecondsAt(t ndncache.Time) geo.Seconds { return geo.Seconds(t.Seconds()) }
