package link

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

const microsecond = ndncache.Time(time.Microsecond)

// A phy is one 802.11 physical layer, at all its rates.
type phy struct {
	name string
	macTiming
	// The rates are in Mbps. Data goes in dataFormat, but for legacyRates, which
	// go in ackFormat as acknowledgements do.
	rates, legacyRates, ackRates []float64
	usualRate                    float64
	dataFormat, ackFormat        frameFormat
	// mhz is the width of the band, and ghz its usual frequency.
	mhz float64
	ghz channel.GHz
	// isHighThroughput is set if it can aggregate frames, and shorten its guard interval.
	isHighThroughput bool
}

// macTiming holds the MAC's parameters that depend on the physical layer.
type macTiming struct {
	slot, sifs   ndncache.Time
	cwMin, aifsn int
	// header is what the MAC adds to a payload: its header, LLC and checksum.
	header int32
}

var dot11b = phy{
	name:       "802.11b",
	macTiming:  macTiming{slot: 20 * microsecond, sifs: 10 * microsecond, cwMin: 31, aifsn: 2, header: 36},
	rates:      []float64{1, 2, 5.5, 11},
	ackRates:   []float64{1, 2},
	usualRate:  1,
	dataFormat: dsss,
	ackFormat:  dsss,
	mhz:        22,
	ghz:        2.437,
}

var dot11p = phy{
	name:       "802.11p",
	macTiming:  macTiming{slot: 13 * microsecond, sifs: 32 * microsecond, cwMin: 15, aifsn: 2, header: 36},
	rates:      []float64{3, 4.5, 6, 9, 12, 18, 24, 27},
	ackRates:   []float64{3, 6, 12},
	usualRate:  6,
	dataFormat: ofdm10MHz,
	ackFormat:  ofdm10MHz,
	mhz:        10,
	ghz:        5.9,
}

var dot11a = phy{
	name:       "802.11a",
	macTiming:  macTiming{slot: 9 * microsecond, sifs: 16 * microsecond, cwMin: 15, aifsn: 2, header: 36},
	rates:      []float64{6, 9, 12, 18, 24, 36, 48, 54},
	ackRates:   []float64{6, 12, 24},
	usualRate:  54,
	dataFormat: ofdm20MHz,
	ackFormat:  ofdm20MHz,
	mhz:        20,
	ghz:        5.18,
}

// dot11n is one stream in 20 MHz at 5 GHz: MCS 0 to 7.
var dot11n = phy{
	name:        "802.11n",
	macTiming:   macTiming{slot: 9 * microsecond, sifs: 16 * microsecond, cwMin: 15, aifsn: 3, header: 38},
	rates:       []float64{6.5, 13, 19.5, 26, 39, 52, 58.5, 65},
	legacyRates: dot11a.rates,
	ackRates:    []float64{6, 12, 24},
	usualRate:   65,
	dataFormat:  htMixed,
	ackFormat:   ofdm20MHz,
	mhz:         20,
	ghz:         5.18,

	isHighThroughput: true,
}

// A frameFormat is a preamble and then whole symbols.
type frameFormat struct {
	preamble, symbol ndncache.Time
	extraBits        float64
	// subcarriers counts those that carry data. DSSS has none.
	subcarriers int
}

const ofdmServiceAndTailBits = 22

var (
	dsss      = frameFormat{preamble: 192 * microsecond, symbol: microsecond}
	ofdm10MHz = frameFormat{preamble: 40 * microsecond, symbol: 8 * microsecond, extraBits: ofdmServiceAndTailBits, subcarriers: 48}
	ofdm20MHz = frameFormat{preamble: 20 * microsecond, symbol: 4 * microsecond, extraBits: ofdmServiceAndTailBits, subcarriers: 48}
	htMixed   = frameFormat{preamble: 36 * microsecond, symbol: 4 * microsecond, extraBits: ofdmServiceAndTailBits, subcarriers: 52}
)

func (f *frameFormat) bitsPerSymbolAt(mbps float64) float64 {
	return mbps * float64(f.symbol/microsecond)
}

// A modulation is a frame format at one rate.
type modulation struct {
	frameFormat
	mbps, bitsPerSymbol float64
	// errors gives the curve of the rate, and headerErrors that of the frame's header.
	errors, headerErrors func() *errorCurve
}

// airtime is how long a frame of this size, the MAC's header included, is on the air.
func (m *modulation) airtime(size int32) ndncache.Time {
	bits := m.extraBits + 8*float64(size)
	symbols := math.Ceil(bits / m.bitsPerSymbol)
	return m.preamble + m.symbol*ndncache.Time(symbols)
}

// A phyMode is a physical layer at one rate.
type phyMode struct{ data, ack modulation }

// at returns the mode of a rate in Mbps, or with 0 of the usual rate.
func (p *phy) at(mbps float64, s WiFiSettings) (phyMode, error) {
	mbps = cmp.Or(mbps, p.usualRate)
	headerErrors := p.ackFormat.errorsAt(p.ackRates[0], s.decoder())
	modulate := func(f frameFormat, mbps float64) modulation {
		return modulation{
			frameFormat:   f,
			mbps:          mbps,
			bitsPerSymbol: f.bitsPerSymbolAt(mbps),
			errors:        f.errorsAt(mbps, s.decoder()),
			headerErrors:  headerErrors,
		}
	}

	mode := phyMode{ack: modulate(p.ackFormat, p.ackRate(mbps))}
	switch {
	case slices.Contains(p.legacyRates, mbps):
		mode.data = modulate(p.ackFormat, mbps)
	case slices.Contains(p.rates, mbps):
		mode.data = modulate(p.dataFormat, mbps)
		if s.ShortGuard {
			mode.data.symbol -= shortGuardSaves
		}
	default:
		return phyMode{}, settings.Errorf("mbps", "%s has no rate of %v Mbps; choose from %v", p.name, mbps, p.rates)
	}
	return mode, nil
}

// shortGuardSaves is what the short guard interval takes off each symbol.
const shortGuardSaves = 400 * ndncache.Time(time.Nanosecond)

// ackRate is the fastest mandatory rate that is not above the data's.
func (p *phy) ackRate(dataRate float64) float64 {
	fastest := p.ackRates[0]
	for _, rate := range p.ackRates {
		if rate <= dataRate {
			fastest = rate
		}
	}
	return fastest
}
