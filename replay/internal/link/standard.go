package link

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

const microsecond = ndncache.Time(time.Microsecond)

// A Standard is the timing of one 802.11 physical layer at one rate.
type Standard struct {
	Slot, SIFS   ndncache.Time
	CWMin, AIFSN int
	// Header is what the MAC adds to a payload: its header, LLC and checksum.
	Header    int32
	data, ack modulation
}

// A modulation sends a preamble and then whole symbols.
type modulation struct {
	preamble, symbol ndncache.Time
	bitsPerSymbol    float64
	extraBits        float64 // OFDM's service and tail bits
}

func (m modulation) airtime(frame int32) ndncache.Time {
	return m.preamble + m.symbol*ndncache.Time(math.Ceil((m.extraBits+8*float64(frame))/m.bitsPerSymbol))
}

// Airtime is how long a frame of this size, header included, is on the air.
func (s *Standard) Airtime(frame int32) ndncache.Time { return s.data.airtime(frame) }

func dsss(mbps float64) modulation { return modulation{192 * microsecond, microsecond, mbps, 0} }

func ofdm(preamble, symbol ndncache.Time) func(float64) modulation {
	return func(mbps float64) modulation {
		return modulation{preamble * microsecond, symbol * microsecond, math.Round(mbps * float64(symbol)), 22}
	}
}

// A family is a physical layer at all its rates.
type family struct {
	Standard
	rates, ackRates []float64
	usualRate       float64
	data, ack       func(mbps float64) modulation
}

var families = map[string]family{
	"802.11b": {
		Standard{Slot: 20 * microsecond, SIFS: 10 * microsecond, CWMin: 31, AIFSN: 2, Header: 36},
		[]float64{1, 2, 5.5, 11}, []float64{1, 2}, 1, dsss, dsss,
	},
	"802.11p": {
		Standard{Slot: 13 * microsecond, SIFS: 32 * microsecond, CWMin: 15, AIFSN: 2, Header: 36},
		[]float64{3, 4.5, 6, 9, 12, 18, 24, 27}, []float64{3, 6, 12}, 6, ofdm(40, 8), ofdm(40, 8),
	},
	"802.11a": {
		Standard{Slot: 9 * microsecond, SIFS: 16 * microsecond, CWMin: 15, AIFSN: 2, Header: 36},
		[]float64{6, 9, 12, 18, 24, 36, 48, 54}, []float64{6, 12, 24}, 54, ofdm(20, 4), ofdm(20, 4),
	},
	// One stream in 20 MHz at 5 GHz, without aggregation: MCS 0 to 7.
	"802.11n": {
		Standard{Slot: 9 * microsecond, SIFS: 16 * microsecond, CWMin: 15, AIFSN: 3, Header: 38},
		[]float64{6.5, 13, 19.5, 26, 39, 52, 58.5, 65}, []float64{6, 12, 24}, 65, ofdm(36, 4), ofdm(20, 4),
	},
}

// NewStandard returns a standard such as "802.11p" at a rate in Mbps, or with
// 0 at its usual rate.
func NewStandard(name string, mbps float64) (*Standard, error) {
	f, found := families[name]
	if !found {
		return nil, fmt.Errorf("%.40q is no 802.11 standard", name)
	}
	if mbps = cmp.Or(mbps, f.usualRate); name == "802.11n" && slices.Contains(families["802.11a"].rates, mbps) {
		f.data = f.ack // an 802.11n radio also sends at the older rates
	} else if !slices.Contains(f.rates, mbps) {
		return nil, fmt.Errorf("%s has no rate of %v Mbps; choose from %v", name, mbps, f.rates)
	}
	// An acknowledgement goes at the fastest mandatory rate that is not above the data's.
	ackRate := f.ackRates[0]
	for _, rate := range f.ackRates {
		if rate <= mbps {
			ackRate = rate
		}
	}
	f.Standard.data, f.Standard.ack = f.data(mbps), f.ack(ackRate)
	return &f.Standard, nil
}
