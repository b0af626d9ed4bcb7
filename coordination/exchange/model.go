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
	metres = max(1, metres)
	return ndncache.Gain(6e6 / (metres * metres * metres))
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
	const finestSteps = 2000 // for a band that is lent in any amount
	l := &Link{uplink: u, step: cmp.Or(u.Subcarrier, u.Bandwidth/finestSteps)}
	steps := math.Floor(float64(u.Bandwidth/l.step) + 1e-9)
	if !(min(float64(u.Bandwidth), u.MilliWatts, float64(u.MinRate)) > 0 && steps >= 1 && steps <= 1e6) {
		return nil, errors.New("an uplink needs a bandwidth, a power and a minimum rate above 0, and from one to a million subcarriers")
	}
	for k := int(steps) - 1; k >= 0; k-- {
		l.needs = append(l.needs, l.needed(u.Bandwidth-ndncache.MHz(k)*l.step, u.MinRate))
	}
	return l, nil
}

// needed inverts the rate: it is the gain at which a band carries it.
func (l *Link) needed(band ndncache.MHz, rate ndncache.Mbps) ndncache.Gain {
	return ndncache.Gain(float64(band) * (math.Exp2(float64(rate)/float64(band)) - 1) / l.uplink.MilliWatts)
}

// InOutage reports whether a node's own band cannot carry the minimum rate at a gain.
func (l *Link) InOutage(gain ndncache.Gain) bool { return !(gain >= l.needs[len(l.needs)-1]) }

// Outage is the chance of that under Rayleigh fading with a mean gain.
func (l *Link) Outage(mean ndncache.Gain) float64 {
	return -math.Expm1(-float64(l.needs[len(l.needs)-1] / mean))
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
	k := sort.Search(len(l.needs), func(k int) bool { return l.needs[k] <= sourceToRelay })
	t.Lent = ndncache.MHz(len(l.needs)-1-k) * l.step
	for more := l.step / 2; u.Subcarrier == 0 && more > 1e-12; more /= 2 {
		if u.Rate(u.Bandwidth-t.Lent-more, sourceToRelay) >= u.MinRate {
			t.Lent += more
		}
	}
	t.RelayRate = u.Rate(u.Bandwidth+t.Lent, relayToAccessPoint) - u.MinRate
	t.RelayGain = t.RelayRate - u.Rate(u.Bandwidth, relayToAccessPoint)
	return t, t.RelayRate >= u.MinRate
}

// Expect works out one side of a bargain from the mean gains of Rayleigh fading.
func (l *Link) Expect(sourceToAccessPoint, sourceToRelay, relayToAccessPoint ndncache.Gain) (s Side) {
	u, above := &l.uplink, 0.0
	for k, need := range l.needs {
		reaches := math.Exp(-float64(need / sourceToRelay))
		wider := u.Bandwidth + ndncache.MHz(len(l.needs)-1-k)*l.step
		least := l.needed(wider, 2*u.MinRate)
		if chance := (reaches - above) * math.Exp(-float64(least/relayToAccessPoint)); chance > 0 {
			s.Chance += chance
			s.Gain += ndncache.Mbps(chance) * (l.meanRate(wider, least, relayToAccessPoint) - u.MinRate - l.meanRate(u.Bandwidth, least, relayToAccessPoint))
		}
		above = reaches
	}
	return Side{s.Chance * l.Outage(sourceToAccessPoint), s.Gain / ndncache.Mbps(cmp.Or(s.Chance, 1))}
}

// meanRate is that of a band, given that its exponential gain is at least some value.
func (l *Link) meanRate(band ndncache.MHz, least, mean ndncache.Gain) ndncache.Mbps {
	x := (float64(band)/l.uplink.MilliWatts + float64(least)) / float64(mean)
	return l.uplink.Rate(band, least) + ndncache.Mbps(float64(band)*scaledE1(x)/math.Ln2)
}

// scaledE1 is eˣ times the exponential integral E₁(x), by its series or its continued fraction.
func scaledE1(x float64) float64 {
	const terms, eulerGamma = 24, 0.5772156649015329
	if x < 2 {
		sum, term := -eulerGamma-math.Log(x), -1.0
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
