package workload

import (
	"time"

	"github.com/ndnroam/ndnroam/replay/internal/transfer"
)

// These are ndnSIM's defaults.
const (
	shortestRTO    = 200 * time.Millisecond
	longestRTO     = 200 * time.Second
	mostMultiplier = 64
)

// An rtoEstimator gives ndnSIM's retransmission timeout.
type rtoEstimator struct {
	roundTrip  transfer.RoundTrip
	multiplier int
}

func newRTOEstimator() rtoEstimator { return rtoEstimator{multiplier: 1} }

func (e *rtoEstimator) timeout() time.Duration {
	plain := max(shortestRTO, e.roundTrip.Longest())
	return min(longestRTO, time.Duration(e.multiplier)*min(plain, longestRTO))
}

func (e *rtoEstimator) backOff() { e.multiplier = min(2*e.multiplier, mostMultiplier) }

// sample takes the round-trip time of an Interest that was sent only once, and ends the backoff.
func (e *rtoEstimator) sample(rtt time.Duration) {
	e.multiplier = 1
	e.roundTrip.Add(rtt)
}
