package channel

import (
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// spectrumOf counts the wrong paths of the code by walking its trellis. Each pattern says which of one generator's bits are sent.
func spectrumOf(first, second []int, farthest int) (paths, wrongBits map[int]float64) {
	type walk struct{ state, weight int }
	type count struct{ paths, wrongBits float64 }
	parity := func(x int) int { return bits.OnesCount(uint(x)) % 2 }
	paths, wrongBits = map[int]float64{}, map[int]float64{}
	for phase := range first {
		walks := map[walk]count{{}: {paths: 1}}
		for step := phase; len(walks) > 0; step++ {
			next := map[walk]count{}
			for w, c := range walks {
				for bit := range 2 {
					register := bit<<6 | w.state
					weight := w.weight + first[step%len(first)]*parity(register&0o133) + second[step%len(first)]*parity(register&0o171)
					wrong := c.wrongBits + c.paths*float64(bit)
					switch to := (walk{state: register >> 1, weight: weight}); {
					case register == 0 || weight > farthest:
					case to.state == 0:
						paths[weight] += c.paths
						wrongBits[weight] += wrong
					default:
						next[to] = count{paths: next[to].paths + c.paths, wrongBits: next[to].wrongBits + wrong}
					}
				}
			}
			walks = next
		}
	}
	return paths, wrongBits
}

func TestTheSpectraAreThoseOfTheCode(t *testing.T) {
	fixture.Long(t)
	for code, patterns := range map[*Code][2][]int{
		Half:          {{1}, {1}},
		TwoThirds:     {{1, 1}, {1, 0}},
		ThreeQuarters: {{1, 1, 0}, {1, 0, 1}},
		FiveSixths:    {{1, 1, 0, 1, 0}, {1, 0, 1, 0, 1}},
	} {
		paths, wrongBits := spectrumOf(patterns[0], patterns[1], code.free+9*code.step)
		fixture.Equal(t, "free distance", slices.Min(slices.Collect(maps.Keys(paths))), code.free)
		for i := range code.paths {
			fixture.Equal(t, "paths", code.paths[i], paths[code.free+i*code.step])
			fixture.Equal(t, "wrong bits", code.bits[i], wrongBits[code.free+i*code.step])
		}
	}
}

func TestFrameErrorsFollowNS3(t *testing.T) {
	decoders := map[string]Decoder{"TableBased": Soft, "Nist": Hard}
	constellations := map[string]Constellation{"6": QPSK, "12": QAM16, "27": QAM64}
	codes := map[string]*Code{"6": Half, "12": Half, "27": ThreeQuarters}
	worst := map[string]DB{}
	for _, row := range fixture.Rows(t, "reference/channel/fer.csv") {
		model, lost := row["error_model"], row.Number("fer_formula")
		if decoders[model] == nil || lost < 0.01 || lost > 0.9 {
			continue
		}
		curve := NewCurve(func(sinr float64) float64 {
			return decoders[model](constellations[row["mbps"]], codes[row["mbps"]], sinr)
		})
		ours := decibels(curve.SINRFor(8*(row.Number("payload_bytes")+36), 1-lost))
		fixture.Near(t, fmt.Sprint(row), ours, DB(row.Number("snr_db")), 0.5)
		worst[model] = max(worst[model], DB(math.Abs(float64(ours)-row.Number("snr_db"))))
	}
	fixture.Equal(t, "models compared", len(worst), len(decoders))
	t.Logf("the largest gaps: %.2f dB with soft decisions, and %.2f with hard", worst["TableBased"], worst["Nist"])
}

func TestFasterRatesOf80211bNeedMore(t *testing.T) {
	// At 1 Mbps, ½ exp(−22 SINR) is 10⁻⁵ at −3.08 dB.
	fixture.Near(t, "DBPSK", SpreadSpectrum(1, DB(-3.08).Ratio()), 1e-5, 1e-6)
	var before float64
	for _, mbps := range []float64{1, 2, 5.5, 11} {
		needed := NewCurve(func(sinr float64) float64 { return SpreadSpectrum(mbps, sinr) }).SINRFor(8000, 0.9)
		if needed <= before {
			t.Errorf("%v Mbps needs an SINR of %v, and the rate before it %v", mbps, needed, before)
		}
		before = needed
	}
}

func TestBlockErrorsAreEvenAtFourTenthsOfCapacity(t *testing.T) {
	// 0.4 log₂(1 + 3) is 0.8 bits in each hertz-second.
	fixture.Near(t, "at the edge", BlockErrorRate(1440, 1800, 3), 0.5, 1e-9)
	fixture.Near(t, "1 dB above", BlockErrorRate(1440, 1800, 3*DB(1).Ratio()), 0, 1e-6)
	fixture.Near(t, "1 dB below", BlockErrorRate(1440, 1800, 3*DB(-1).Ratio()), 1, 1e-6)
}
