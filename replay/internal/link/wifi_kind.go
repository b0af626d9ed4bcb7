package link

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// What 802.11 assumes where a scenario is silent.
const (
	usualWiFiPower       channel.DBm = 20
	usualWiFiDetection   channel.DBm = -82
	usualWiFiNoiseFigure channel.DB  = 7
	largestAggregate                 = 65535
)

// WiFiSettings are those that only 802.11 takes.
type WiFiSettings struct {
	CarrierSenseDBm float64
	// Decoder is "soft", "hard" or empty.
	Decoder   string
	AdaptRate *bool
	// AMPDUBytes is the limit on an aggregate. With 0 there are none.
	AMPDUBytes *int
	ShortGuard bool
}

func (s WiFiSettings) decoder() channel.Decoder {
	if s.Decoder == "hard" {
		return channel.Hard
	}
	return channel.Soft
}

var (
	decoderOption = &option{
		key:     "decoder",
		isSet:   func(s RadioSettings) bool { return s.WiFi.Decoder != "" },
		refusal: "it is for the convolutional code of 802.11p, n and a, which KIND lacks; remove this",
	}
	adaptOption = &option{
		key:     "adapt_rate",
		isSet:   func(s RadioSettings) bool { return s.WiFi.AdaptRate != nil },
		refusal: "only 802.11 adapts its rate; remove this",
	}
	carrierOption = &option{
		key:     "carrier_sense_dbm",
		isSet:   func(s RadioSettings) bool { return s.WiFi.CarrierSenseDBm != 0 },
		refusal: "only 802.11 senses a carrier; remove this",
	}
	wifiOptions = []*option{decoderOption, adaptOption, carrierOption}

	highThroughputOptions = []*option{
		{
			key:     "ampdu_bytes",
			isSet:   func(s RadioSettings) bool { return s.WiFi.AMPDUBytes != nil },
			refusal: "only 802.11n aggregates frames; remove this",
		},
		{
			key:     "short_guard",
			isSet:   func(s RadioSettings) bool { return s.WiFi.ShortGuard },
			refusal: "only 802.11n has a short guard interval; remove this",
		},
	}
)

func wifiKind(p *phy) Kind {
	takes := []*option{channelOption, powerOption, noiseOption, rateOption, adaptOption, carrierOption}
	if p.dataFormat.subcarriers > 0 {
		takes = append(takes, decoderOption)
	}
	if p.isHighThroughput {
		takes = append(takes, highThroughputOptions...)
	}
	return Kind{Name: p.name, Face: forward.Radio, takes: takes, prepare: p.prepare, budget: p.budget, peak: p.peak}
}

// adapts is by default true of 802.11n with a channel and no rate of its own.
func (p *phy) adapts(s RadioSettings) bool {
	return s.HasChannel && *cmp.Or(s.WiFi.AdaptRate, new(p.isHighThroughput && s.Mbps == 0))
}

// aggregateBytes is by default 0 unless the rate adapts, since at a fixed rate aggregation only flatters a link.
func (p *phy) aggregateBytes(s RadioSettings) int32 {
	switch {
	case s.WiFi.AMPDUBytes != nil:
		return int32(*s.WiFi.AMPDUBytes)
	case p.isHighThroughput && p.adapts(s):
		return largestAggregate
	}
	return 0
}

// fixedMode is that of broadcasts, and of all frames if the rate does not adapt.
func (p *phy) fixedMode(s RadioSettings) (phyMode, error) {
	if p.adapts(s) {
		return p.at(cmp.Or(s.Mbps, p.rates[0]), s.WiFi)
	}
	return p.at(s.Mbps, s.WiFi)
}

func (p *phy) noise(s RadioSettings) channel.Milliwatts {
	return channel.Noise(p.mhz, s.noiseFigure(usualWiFiNoiseFigure))
}

// carrierSense is by default −82 dBm in 20 MHz, and half of that power in half the band, as in ns-3.
func (p *phy) carrierSense(s RadioSettings) channel.Milliwatts {
	const usual, usualMHz = channel.DBm(-82), 20
	if s.WiFi.CarrierSenseDBm != 0 {
		return channel.DBm(s.WiFi.CarrierSenseDBm).Milliwatts()
	}
	return usual.Milliwatts() * channel.Milliwatts(min(1, p.mhz/usualMHz))
}

func (p *phy) budget(s RadioSettings) channel.Budget {
	mode, _ := p.fixedMode(s) // prepare has checked it
	sinr := max(preambleSINR.Ratio(), mode.data.errors().evenChance)
	return channel.Budget{
		Power:  s.power(usualWiFiPower),
		GHz:    cmp.Or(channel.GHz(s.GHz), p.ghz),
		Needed: max(s.detection(usualWiFiDetection), p.noise(s)*channel.Milliwatts(sinr), wifiFloor.Milliwatts()),
		Floor:  wifiFloor.Milliwatts(),
	}
}

func (p *phy) peak(s RadioSettings) (mbps float64) {
	const shortGuardGain = 10.0 / 9
	mode, _ := p.fixedMode(s) // prepare has checked it
	mbps = mode.data.mbps
	if p.adapts(s) {
		mbps = max(mbps, slices.Max(p.rates))
	}
	if s.WiFi.ShortGuard {
		mbps *= shortGuardGain
	}
	return mbps
}

func (p *phy) prepare(s RadioSettings) (Opener, error) {
	fixed, err := p.fixedMode(s)
	if err != nil {
		return nil, err
	}
	if isLegacy := slices.Contains(p.legacyRates, s.Mbps); isLegacy && !p.adapts(s) && p.aggregateBytes(s) > 0 {
		return nil, settings.Errorf("ampdu_bytes", "%v Mbps is a rate of 802.11a, which has no aggregates; choose from %v", s.Mbps, p.rates)
	}
	var modes []phyMode
	if p.adapts(s) {
		for _, rate := range p.rates {
			mode, _ := p.at(rate, s.WiFi) // the rate is its own
			modes = append(modes, mode)
		}
	}
	return func(env RadioEnvironment) Medium { return p.open(env, s, &fixed, modes) }, nil
}

// open takes the modes to adapt among, if any.
func (p *phy) open(env RadioEnvironment, s RadioSettings, fixed *phyMode, modes []phyMode) *wifi {
	m := &wifi{
		RadioEnvironment: env,
		macTiming:        p.macTiming,
		aifs:             p.sifs + ndncache.Time(p.aifsn)*p.slot,
		queueLimit:       int32(s.Queue),
		framing:          p.framing(s, env.Nodes),
		fixed:            fixed,
		stations:         make([]station, env.Nodes),
	}
	m.eifs = m.aifs + p.sifs + fixed.ack.airtime(ackSize)
	m.port = env.Queue.Attach(m)
	if env.Field == nil {
		m.air = &discAir{mac: m, nodes: make([]discReceiver, env.Nodes)}
		return m
	}

	air := newSINRAir(m, p.noise(s), s.detection(usualWiFiDetection), p.carrierSense(s))
	m.air = air
	if modes != nil {
		m.adapter = &rateAdapter{air: air, modes: modes}
	}
	return m
}

func (p *phy) framing(s RadioSettings, nodes int) framing {
	if mostBytes := p.aggregateBytes(s); mostBytes > 0 {
		return &aggregates{header: p.header, mostBytes: mostBytes, overhear: s.Overhear, senders: make([]aggregator, nodes)}
	}
	return &singles{header: p.header, overhear: s.Overhear, outlastsAcks: s.HasChannel, senders: make([]singleSender, nodes)}
}
