package transfer

import "time"

// A RoundTrip holds Jacobson's moving mean and deviation of the round-trip time, with the gains of RFC 6298.
type RoundTrip struct {
	mean, deviation time.Duration
	isKnown         bool
}

// Add takes the round-trip time of an Interest that was sent only once.
func (r *RoundTrip) Add(sample time.Duration) {
	if !r.isKnown {
		*r = RoundTrip{mean: sample, deviation: sample / 2, isKnown: true}
		return
	}
	difference := sample - r.mean
	r.mean += difference / 8
	r.deviation += (difference.Abs() - r.deviation) / 4
}

// Longest is a time that few round trips pass. It is a second until one has been measured.
func (r *RoundTrip) Longest() time.Duration {
	if !r.isKnown {
		return time.Second
	}
	return r.mean + 4*r.deviation
}
