package channel

import "math"

// A Code is 802.11's convolutional code, with the generators 133 and 171 in octal, punctured to one rate.
type Code struct {
	// period is the number of bits of data after which the puncturing repeats.
	period float64
	// The wrong paths differ from the right one in free bits, and then in every so many more.
	free, step int
	// paths counts the wrong paths at each such distance that start within a period, and bits their wrong bits of data.
	paths, bits [10]float64
}

// The codes, with the first ten terms of their distance spectra.
var (
	Half = &Code{
		period: 1, free: 10, step: 2,
		paths: [...]float64{11, 38, 193, 1331, 7275, 40406, 234969, 1337714, 7594819, 43375588},
		bits:  [...]float64{36, 211, 1404, 11633, 77433, 502690, 3322763, 21292910, 134365911, 843425871},
	}
	TwoThirds = &Code{
		period: 2, free: 6, step: 1,
		paths: [...]float64{1, 16, 48, 158, 642, 2435, 9174, 34701, 131533, 499312},
		bits:  [...]float64{3, 70, 285, 1276, 6160, 27128, 117019, 498835, 2103480, 8781268},
	}
	ThreeQuarters = &Code{
		period: 3, free: 5, step: 1,
		paths: [...]float64{8, 31, 160, 892, 4512, 23297, 120976, 624304, 3229885, 16721329},
		bits:  [...]float64{42, 201, 1492, 10469, 62935, 379546, 2252394, 13064540, 75080308, 427474864},
	}
	FiveSixths = &Code{
		period: 5, free: 4, step: 1,
		paths: [...]float64{14, 69, 654, 4996, 39677, 314973, 2503576, 19875546, 157824160, 1253169928},
		bits:  [...]float64{92, 528, 8694, 79453, 791795, 7369828, 67809347, 609896348, 5416272113, 47544404956},
	}
)

// A Constellation is the number of points of an OFDM subcarrier.
type Constellation float64

// The constellations.
const (
	BPSK  Constellation = 2
	QPSK  Constellation = 4
	QAM16 Constellation = 16
	QAM64 Constellation = 64
)

// margin returns, for Gray's mapping at an SINR, the square of half the distance between
// neighbouring points over the noise's deviation, and the share of bits that have a neighbour so near.
func (c Constellation) margin(sinr float64) (squared, shareAtRisk float64) {
	if c == BPSK {
		return 2 * sinr, 1
	}
	points := float64(c)
	return 3 * sinr / (points - 1), 4 * (1 - 1/math.Sqrt(points)) / math.Log2(points)
}

// A Decoder gives the chance that a bit of data starts an error, at an SINR.
type Decoder func(c Constellation, code *Code, sinr float64) float64

// Soft is Viterbi decoding with soft decisions, as in real chips. It is the union bound, with only
// the nearest neighbours counted as by Caire, Taricco and Biglieri 1998: Σ paths · shareᵈ · Q(√(d · margin)).
func Soft(c Constellation, code *Code, sinr float64) float64 {
	margin, share := c.margin(sinr)
	var sum float64
	for i, paths := range code.paths {
		d := float64(code.free + i*code.step)
		sum += paths * math.Pow(share, d) * gaussianTail(math.Sqrt(d*margin))
	}
	return sum / code.period
}

// Hard is decoding with hard decisions, which needs 3 to 4 dB more. It is NIST's model, by Pei
// and Henderson 2010: Chernoff's bound Σ bits · Dᵈ / 2, where D² = 4p(1 − p) and p is the rate of raw errors.
func Hard(c Constellation, code *Code, sinr float64) float64 {
	margin, share := c.margin(sinr)
	p := share * gaussianTail(math.Sqrt(margin))
	bhattacharyya := math.Sqrt(4 * p * (1 - p))
	var sum float64
	for i, bits := range code.bits {
		sum += bits * math.Pow(bhattacharyya, float64(code.free+i*code.step))
	}
	return sum / (2 * code.period)
}

// SpreadSpectrum gives the chance that a bit starts an error in 802.11b, at one of its four rates.
// The noise is that of 22 MHz, and there are 11 million chips a second.
func SpreadSpectrum(mbps, sinr float64) float64 {
	perChip := 2 * sinr
	perBit := 22 * sinr / mbps
	// In CCK, a receiver that does not know the phase mistakes a word for one at a squared distance of so many chips' energy.
	mistaken := func(distance float64) float64 { return math.Exp(-distance*perChip/4) / 2 }
	switch mbps {
	case 1: // DBPSK
		return math.Exp(-perBit) / 2
	case 2: // DQPSK, by the usual approximation
		return gaussianTail(math.Sqrt(2 * (2 - math.Sqrt2) * perBit))
	case 5.5: // the union bound over 16 words of 4 bits
		return (14*mistaken(16) + mistaken(32)) / 4
	}
	// The same over 256 words of 8 bits.
	return (24*mistaken(8) + 16*mistaken(12) + 174*mistaken(16) + 16*mistaken(20) + 24*mistaken(24) + mistaken(32)) / 8
}

// BlockErrorRate is that of a sidelink's block of so many bits in so many hertz-seconds. The code reaches
// 0.4 of Shannon's capacity, as 3GPP TR 36.942 has for a device that sends. The edge is as wide as the
// normal approximation of Polyanskiy, Poor and Verdú 2010 makes it.
func BlockErrorRate(bits, room, sinr float64) float64 {
	const shareOfCapacity, certain = 0.4, 6 // deviations
	surplus := math.Log1p(sinr) - math.Ln2*bits/room/shareOfCapacity
	dispersion := 1 - 1/((1+sinr)*(1+sinr))
	if surplus > 0 && surplus*surplus*room > certain*certain*dispersion {
		return 0
	}
	return gaussianTail(surplus * math.Sqrt(room/dispersion))
}
