package workload

import "time"

// These are ndnSIM's defaults.
const (
	firstRTT       = time.Second
	shortestRTO    = 200 * time.Millisecond
	longestRTO     = 200 * time.Second
	mostMultiplier = 64
)

// An rtoEstimator gives the retransmission timeout, from Jacobson's mean and deviation of the round-trip time.
type rtoEstimator struct {
	rtt, deviation time.Duration
	hasSample      bool
	multiplier     int
}

func newRTOEstimator() rtoEstimator { return rtoEstimator{rtt: firstRTT, multiplier: 1} }

func (e *rtoEstimator) timeout() time.Duration {
	plain := max(shortestRTO, e.rtt+4*e.deviation)
	return min(longestRTO, time.Duration(e.multiplier)*min(plain, longestRTO))
}

func (e *rtoEstimator) backOff() { e.multiplier = min(2*e.multiplier, mostMultiplier) }

// sample takes the round-trip time of an Interest that was sent only once, and ends the backoff.
func (e *rtoEstimator) sample(rtt time.Duration) {
	e.multiplier = 1
	if !e.hasSample {
		e.hasSample = true
		e.rtt = rtt
		e.deviation = rtt / 2
		return
	}
	difference := rtt - e.rtt
	e.rtt += difference / 8
	e.deviation += (difference.Abs() - e.deviation) / 4
}
