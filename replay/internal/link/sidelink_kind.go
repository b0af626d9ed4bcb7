package link

import (
	"cmp"
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// What the sidelink assumes where a scenario is silent.
const (
	usualSidelinkPower       channel.DBm = 23
	usualSidelinkDetection   channel.DBm = -90.5
	usualSidelinkNoiseFigure channel.DB  = 9
	usualSidelinkGHz         channel.GHz = 5.9
	usualNumerology                      = 1
	usualRetries                         = 3
	usualSelectionWindow                 = 20 * time.Millisecond
	// usualEfficiency, in bits a second and hertz, is about that of QPSK with a code of rate 0.7.
	usualEfficiency = 0.9
	// usualSubchannel is in resource blocks.
	usualSubchannel = 10
)

const (
	// A resource block is 12 subcarriers for one slot, which is this many hertz-seconds under every numerology.
	blockRoom = 180
	// controlBlocks of a transmission carry its sidelink control information (SCI), of controlBits.
	controlBlocks = 2
	controlBits   = 48
	// sidelinkHeader is what MAC, RLC and PDCP add to a transport block, in bytes.
	sidelinkHeader = 8
)

// SidelinkSettings are those that only the sidelink takes.
type SidelinkSettings struct {
	Numerology  *int
	MHz         float64
	Subchannels int
	// SelectionWindow is how far ahead a node looks for a resource for one transmission.
	SelectionWindow time.Duration
	// Repeats are made blindly, and Retries of a unicast until it is acknowledged.
	Repeats int
	Retries *int
	// Keep is the chance that a reservation that has run out is renewed as it is.
	Keep float64
}

func (s SidelinkSettings) numerology() int { return *cmp.Or(s.Numerology, new(usualNumerology)) }

// isLTE reports whether the sidelink is LTE's mode 4, rather than NR's mode 2.
func (s SidelinkSettings) isLTE() bool { return s.numerology() == 0 }

var sidelinkOptions = []*option{
	sidelinkOption("numerology", func(s SidelinkSettings) bool { return s.Numerology != nil }),
	sidelinkOption("mhz", func(s SidelinkSettings) bool { return s.MHz != 0 }),
	sidelinkOption("subchannels", func(s SidelinkSettings) bool { return s.Subchannels != 0 }),
	sidelinkOption("selection_window", func(s SidelinkSettings) bool { return s.SelectionWindow != 0 }),
	sidelinkOption("repeats", func(s SidelinkSettings) bool { return s.Repeats != 0 }),
	sidelinkOption("retries", func(s SidelinkSettings) bool { return s.Retries != nil }),
	sidelinkOption("keep", func(s SidelinkSettings) bool { return s.Keep != 0 }),
}

func sidelinkOption(key string, isSet func(SidelinkSettings) bool) *option {
	return &option{
		key:     key,
		isSet:   func(s RadioSettings) bool { return isSet(s.Sidelink) },
		refusal: "only 5g-sidelink takes this, and the radio is KIND; remove it",
	}
}

var sidelinkKind = Kind{
	Name:    "5g-sidelink",
	Face:    forward.Radio,
	takes:   append([]*option{channelOption, powerOption, noiseOption, rateOption}, sidelinkOptions...),
	prepare: prepareSidelink,
	budget:  sidelinkBudget,
	peak:    sidelinkPeak,
}

// A slot is the number of one, or a length of time in them.
type slot int64

// A pool is the sidelink's resources, and the rules for using them.
type pool struct {
	slotLength ndncache.Time
	// Each of the subchannels has so many resource blocks, and each of those carries so many bits of data.
	subchannels, blocksEach int32
	bitsPerBlock            float64
	// noise is that of one resource block.
	noise, detection channel.Milliwatts

	isLTE            bool
	window           slot
	repeats, retries int
	keep             float64
}

func poolOf(s RadioSettings) pool {
	const (
		usedShare        = 0.9 // of the band, of which the rest guards it
		mhzPerBlockInLTE = 0.18
		usualMHzInLTE    = 10
	)
	own := s.Sidelink
	scale := 1 << own.numerology()
	mhzPerBlock := mhzPerBlockInLTE * float64(scale)
	mhz := cmp.Or(own.MHz, usualMHzInLTE*float64(scale))
	blocks := int32(usedShare*mhz/mhzPerBlock + 1e-9)
	usedMHz := float64(blocks) * mhzPerBlock

	p := pool{
		slotLength:   ndncache.Time(time.Millisecond) / ndncache.Time(scale),
		subchannels:  cmp.Or(int32(own.Subchannels), max(1, blocks/usualSubchannel)),
		bitsPerBlock: blockRoom * cmp.Or(s.Mbps/usedMHz, usualEfficiency),
		noise:        channel.Noise(mhzPerBlock, s.noiseFigure(usualSidelinkNoiseFigure)),
		detection:    s.detection(usualSidelinkDetection),
		isLTE:        own.isLTE(),
		repeats:      own.Repeats,
		retries:      *cmp.Or(own.Retries, new(usualRetries)),
		keep:         own.Keep,
	}
	p.blocksEach = blocks / p.subchannels
	p.window = max(1, p.slotsIn(cmp.Or(own.SelectionWindow, usualSelectionWindow)))
	return p
}

func (p *pool) slotsIn(d time.Duration) slot {
	return slot((ndncache.Time(d) + p.slotLength/2) / p.slotLength)
}

// largestPayload is that of a transport block that takes all the subchannels.
func (p *pool) largestPayload() int32 {
	return int32(float64(p.subchannels*p.blocksEach-controlBlocks)*p.bitsPerBlock/8) - sidelinkHeader
}

// A shape is what one transport block takes of a slot.
type shape struct {
	bits float64
	// blocks counts the resource blocks of its data, and subchannels those that hold them and its control information.
	blocks, subchannels int32
}

func (p *pool) shapeOf(payload int32) shape {
	bits := 8 * float64(payload+sidelinkHeader)
	blocks := int32(math.Ceil(bits/p.bitsPerBlock - 1e-9))
	return shape{bits: bits, blocks: blocks, subchannels: (blocks+controlBlocks-1)/p.blocksEach + 1}
}

func (s shape) errorRate(sinr float64) float64 {
	return channel.BlockErrorRate(s.bits, blockRoom*float64(s.blocks), sinr)
}

func (p *pool) noiseIn(s shape) channel.Milliwatts {
	return p.noise * channel.Milliwatts(s.blocks+controlBlocks)
}

// floor is 4 dB under the noise of a subchannel, as 802.11's is under that of its band.
func (p *pool) floor() channel.Milliwatts {
	const underNoise channel.DB = -4
	return p.noise * channel.Milliwatts(float64(p.blocksEach)*underNoise.Ratio())
}

func sidelinkBudget(s RadioSettings) channel.Budget {
	p := poolOf(s)
	short := p.shapeOf(min(shortFrame, p.largestPayload()))
	sinr := channel.SINRAtWhich(func(sinr float64) bool { return short.errorRate(sinr) <= 0.5 })
	return channel.Budget{
		Power:  s.power(usualSidelinkPower),
		GHz:    cmp.Or(channel.GHz(s.GHz), usualSidelinkGHz),
		Needed: max(p.detection, p.noiseIn(short)*channel.Milliwatts(sinr), p.floor()),
		Floor:  p.floor(),
	}
}

func sidelinkPeak(s RadioSettings) (mbps float64) {
	p := poolOf(s)
	bitsPerSlot := float64(p.subchannels*p.blocksEach) * p.bitsPerBlock
	return bitsPerSlot / p.slotLength.Seconds() / 1e6
}

func prepareSidelink(s RadioSettings) (Opener, error) {
	const (
		fewestBlocks    = 5
		mostSubchannels = 27 // as in NR
		// These are about the ends of NR's table of modulations and codes, in bits a second and hertz.
		leastEfficiency, mostEfficiency = 0.15, 4.5
		leastPayload                    = 16
	)
	p := poolOf(s)
	blocks := p.subchannels * p.blocksEach
	efficiency := p.bitsPerBlock / blockRoom
	switch {
	case p.subchannels > mostSubchannels:
		return nil, settings.Errorf("mhz", "that makes %d subchannels, and the limit is %d; "+
			"set fewer subchannels, or a higher numerology", p.subchannels, mostSubchannels)
	case p.blocksEach < fewestBlocks:
		return nil, settings.Errorf("subchannels", "each would have %d resource blocks, and needs %d; "+
			"use fewer, or a wider band with mhz", p.blocksEach, fewestBlocks)
	case efficiency < leastEfficiency || efficiency > mostEfficiency:
		perEfficiency := s.Mbps / efficiency
		return nil, settings.Errorf("mbps", "this band carries from %.3g to %.3g Mbps; choose within that, or change mhz",
			leastEfficiency*perEfficiency, mostEfficiency*perEfficiency)
	case p.largestPayload() < leastPayload:
		return nil, settings.Errorf("mbps", "a slot of %d resource blocks would hold next to nothing; raise mbps or mhz", blocks)
	}
	return func(env RadioEnvironment) Medium { return newSidelink(env, p, s) }, nil
}
