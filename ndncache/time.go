package ndncache

import (
	"math"
	"time"
)

// Time is a reading of a node's clock, in nanoseconds. A live forwarder uses
// Unix time; a replay counts from its start.
type Time int64

// Never is later than every other Time.
const Never Time = math.MaxInt64

// earliest is before every other Time.
const earliest Time = math.MinInt64

// Add returns t+d, held at the ends of the range rather than wrapping round.
func (t Time) Add(d time.Duration) Time {
	sum := t + Time(d)
	switch {
	case d > 0 && sum < t:
		return Never
	case d < 0 && sum > t:
		return earliest
	}
	return sum
}

// Sub returns t-u, held at the ends of the range rather than wrapping round.
func (t Time) Sub(u Time) time.Duration {
	d := t - u
	switch {
	case u < 0 && d < t:
		return math.MaxInt64
	case u > 0 && d > t:
		return math.MinInt64
	}
	return time.Duration(d)
}

// Seconds returns t in seconds since the clock's zero.
func (t Time) Seconds() float64 { return float64(t) / 1e9 }
