// Package exchange is Bandwidth Exchange: a node that cannot reach its access
// point pays a neighbour in spectrum for relaying, and each pair settles by
// Nash bargaining how often one helps the other.
//
// [Link] is the rate model, [Bargain] the settlement, and [New] the policy that runs them.
//
// Source: Zhang, Shinkuma and Mandayam, "Bandwidth exchange for enabling
// forwarding in wireless access networks", PIMRC 2009.
package exchange

import (
	"cmp"
	"errors"
	"math"
	"sort"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// MeanGain is the paper's mean channel gain at a distance in metres (equation 12).
func MeanGain(metres float64) ndncache.Gain {
	const atOneMetre = 6e6
	metres = max(1, metres)
	return ndncache.Gain(atOneMetre / (metres * metres * metres))
}

// PaperUplink is the paper's: 50 subcarriers of 10 kHz, 100 mW, and 0.7 Mbps needed.
func PaperUplink() ndncache.Uplink {
	return ndncache.Uplink{Slot: time.Second, Bandwidth: 0.5, Subcarrier: 0.01, MilliWatts: 100, MinRate: 0.7}
}

// A Link works out deals on one kind of uplink. Make it with [NewLink].
type Link struct {
	uplink ndncache.Uplink
	// needs[k] is the least gain at which k + 1 steps of the band carry the minimum rate.
	needs []ndncache.Gain
	step  ndncache.MHz
}

// NewLink checks an uplink.
func NewLink(u ndncache.Uplink) (*Link, error) {
	const (
		finestSteps = 2000 // for a band that is lent in any amount
		mostSteps   = 1e6
		rounding    = 1e-9
	)
	step := cmp.Or(u.Subcarrier, u.Bandwidth/finestSteps)
	steps := math.Floor(float64(u.Bandwidth/step) + rounding)

	positive := u.Bandwidth > 0 && u.MilliWatts > 0 && u.MinRate > 0
	stepsInRange := steps >= 1 && steps <= mostSteps
	if !positive || !stepsInRange {
		return nil, errors.New("an uplink needs a bandwidth, a power and a minimum rate above 0, " +
			"and from one to a million subcarriers")
	}

	l := &Link{uplink: u, step: step}
	for lent := int(steps) - 1; lent >= 0; lent-- {
		kept := u.Bandwidth - ndncache.MHz(lent)*step
		l.needs = append(l.needs, l.needed(kept, u.MinRate))
	}
	return l, nil
}

// needed inverts the rate: it is the gain at which a band carries it.
func (l *Link) needed(band ndncache.MHz, rate ndncache.Mbps) ndncache.Gain {
	snr := math.Exp2(float64(rate)/float64(band)) - 1
	return ndncache.Gain(float64(band) * snr / l.uplink.MilliWatts)
}

// leastGain is that at which the whole band carries the minimum rate.
func (l *Link) leastGain() ndncache.Gain { return l.needs[len(l.needs)-1] }

// spare is what a source can lend at a gain of needs[k].
func (l *Link) spare(k int) ndncache.MHz { return ndncache.MHz(len(l.needs)-1-k) * l.step }

// InOutage reports whether a node's own band cannot carry the minimum rate at a gain.
func (l *Link) InOutage(gain ndncache.Gain) bool {
	enough := gain >= l.leastGain() // and not NaN
	return !enough
}

// Outage is the chance of that under Rayleigh fading with a mean gain.
func (l *Link) Outage(mean ndncache.Gain) float64 {
	return -math.Expm1(-float64(l.leastGain() / mean))
}

// Terms are what one exchange comes to.
type Terms struct {
	Lent ndncache.MHz
	// RelayRate is what the relay has left for itself, and RelayGain how much
	// more that is than without the deal. The gain may be negative.
	RelayRate, RelayGain ndncache.Mbps
}

// Exchange is equations 1 to 5. The source keeps just the band that carries the
// minimum rate to the relay, in whole subcarriers rounded up, and lends the
// rest. The request is supportable if the relay then still has the minimum rate itself.
func (l *Link) Exchange(sourceToRelay, relayToAccessPoint ndncache.Gain) (t Terms, supportable bool) {
	u := &l.uplink
	if l.InOutage(sourceToRelay) || l.InOutage(relayToAccessPoint) {
		return t, false
	}
	t.Lent = l.lendable(sourceToRelay)
	t.RelayRate = u.Rate(u.Bandwidth+t.Lent, relayToAccessPoint) - u.MinRate
	t.RelayGain = t.RelayRate - u.Rate(u.Bandwidth, relayToAccessPoint)
	return t, t.RelayRate >= u.MinRate
}

// lendable is the most that a source can lend, and still reach the relay at the minimum rate.
func (l *Link) lendable(sourceToRelay ndncache.Gain) ndncache.MHz {
	const finest = 1e-12
	u := &l.uplink
	k := sort.Search(len(l.needs), func(k int) bool { return l.needs[k] <= sourceToRelay })
	lent := l.spare(k)
	if u.Subcarrier != 0 {
		return lent
	}

	// Without subcarriers, bisection adds a part of one more step.
	for more := l.step / 2; more > finest; more /= 2 {
		if u.Rate(u.Bandwidth-lent-more, sourceToRelay) >= u.MinRate {
			lent += more
		}
	}
	return lent
}

// Expect works out one side of a bargain from the mean gains of Rayleigh fading.
func (l *Link) Expect(sourceToAccessPoint, sourceToRelay, relayToAccessPoint ndncache.Gain) (s Side) {
	u := &l.uplink

	// The sums are over each amount that the source may lend, from the most down.
	lendsMore := 0.0
	for k, need := range l.needs {
		lendsAtLeast := chanceOfGain(need, sourceToRelay)
		lendsExactly := lendsAtLeast - lendsMore
		lendsMore = lendsAtLeast

		// The relay's wider band has to carry the minimum rate of both.
		wider := u.Bandwidth + l.spare(k)
		relayNeeds := l.needed(wider, 2*u.MinRate)
		supportable := lendsExactly * chanceOfGain(relayNeeds, relayToAccessPoint)
		if supportable > 0 {
			withDeal := l.meanRate(wider, relayNeeds, relayToAccessPoint) - u.MinRate
			without := l.meanRate(u.Bandwidth, relayNeeds, relayToAccessPoint)
			s.Chance += supportable
			s.Gain += ndncache.Mbps(supportable) * (withDeal - without)
		}
	}

	// The gain is a mean over the supportable requests, and only a source in outage makes one.
	if s.Chance != 0 {
		s.Gain /= ndncache.Mbps(s.Chance)
	}
	s.Chance *= l.Outage(sourceToAccessPoint)
	return s
}

// chanceOfGain is that of an exponential gain being at least some value.
func chanceOfGain(least, mean ndncache.Gain) float64 { return math.Exp(-float64(least / mean)) }

// meanRate is that of a band, given that its exponential gain is at least some value.
func (l *Link) meanRate(band ndncache.MHz, least, mean ndncache.Gain) ndncache.Mbps {
	x := (float64(band)/l.uplink.MilliWatts + float64(least)) / float64(mean)
	return l.uplink.Rate(band, least) + ndncache.Mbps(float64(band)*scaledE1(x)/math.Ln2)
}

// scaledE1 is eˣ times the exponential integral E₁(x), by its series or its continued fraction.
func scaledE1(x float64) float64 {
	const (
		terms       = 24
		seriesBelow = 2
		eulerGamma  = 0.5772156649015329
	)
	if x < seriesBelow {
		sum := -eulerGamma - math.Log(x)
		term := -1.0
		for n := 1.0; n <= terms; n++ {
			term *= -x / n
			sum += term / n
		}
		return math.Exp(x) * sum
	}

	fraction := 0.0
	for n := float64(terms); n >= 1; n-- {
		fraction = n * n / (x + 2*n + 1 - fraction)
	}
	return 1 / (x + 1 - fraction)
}
