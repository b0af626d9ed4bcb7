package link

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// kinds lists the radios that a scenario can name.
var kinds = []Kind{
	wifiKind(&dot11p),
	wifiKind(&dot11n),
	wifiKind(&dot11a),
	wifiKind(&dot11b),
	sidelinkKind,
	deviceToDeviceKind,
	cellularKind,
	idealKind,
}

// A Kind is one kind of radio.
type Kind struct {
	// Name is what a scenario gives as the radio's standard.
	Name string
	// Face tells a forwarder how to treat the radio. One that is forward.Cellular
	// joins devices to stations, for control messages and last resorts only.
	Face forward.Kind
	// takes lists the options that it has a use for. The others are refused.
	takes []*option
	// prepare checks the values of a radio's settings.
	prepare func(s RadioSettings) (Opener, error)
	// ownRange, if set, works out the range of a radio that is given none.
	ownRange func(s RadioSettings) geo.Metres
	// budget is set if the radio can have a channel. It takes settings that prepare has passed.
	budget func(s RadioSettings) channel.Budget
	// peak is set if a node can receive no faster than some rate, from however many senders.
	peak func(s RadioSettings) (mbps float64)
}

// An Opener makes a radio's medium for one run. Runs may call it at once.
type Opener func(env RadioEnvironment) Medium

// RadioSettings are what a scenario says of one radio. What is zero or nil is left to its kind.
type RadioSettings struct {
	Range             geo.Metres
	Mbps, StationMbps float64
	PowerDBm          *float64
	DetectionDBm, GHz float64
	// HasChannel is set if the radio has one, and IsCalledDisc if it is said to have none.
	HasChannel, IsCalledDisc bool
	NoiseFigureDB            *float64
	// Shared has the users of a cell share its rates.
	Shared   bool
	WiFi     WiFiSettings
	Sidelink SidelinkSettings
	// Queue is the most packets that wait at a node.
	Queue int
	Delay *time.Duration
	// Overhear passes a unicast to every node that receives it.
	Overhear  bool
	IsStation func(node int32) bool
}

// KindNames lists the kinds of radio.
func KindNames() []string {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = kind.Name
	}
	return names
}

// KindCalled returns the kind that has one of [KindNames].
func KindCalled(name string) *Kind {
	return &kinds[slices.Index(KindNames(), name)]
}

// Prepare checks a radio's settings. Its error is a settings.Error for the key at fault.
func (k *Kind) Prepare(s RadioSettings) (Opener, error) {
	if err := k.checkOptions(s); err != nil {
		return nil, err
	}
	return k.prepare(s)
}

// Range is that of a radio of this kind, given or derived.
func (k *Kind) Range(s RadioSettings) geo.Metres {
	const usual = 300
	switch {
	case s.Range != 0:
		return s.Range
	case k.ownRange != nil:
		return k.ownRange(s)
	}
	return usual
}

// PeakMbps is a rate that no node receives faster than, or infinity. The settings must be sound.
func (k *Kind) PeakMbps(s RadioSettings) float64 {
	if k.peak == nil {
		return math.Inf(1)
	}
	return k.peak(s)
}

// TakesChannel reports whether the radio can have one.
func (k *Kind) TakesChannel() bool { return k.budget != nil }

// Budget is what the channel of a radio needs to know of it. Its settings must be sound.
func (k *Kind) Budget(s RadioSettings) channel.Budget { return k.budget(s) }

// power is that of the settings, or else the usual one.
func (s *RadioSettings) power(usual channel.DBm) channel.Milliwatts {
	if s.PowerDBm == nil {
		return usual.Milliwatts()
	}
	return channel.DBm(*s.PowerDBm).Milliwatts()
}

func (s *RadioSettings) detection(usual channel.DBm) channel.Milliwatts {
	return cmp.Or(channel.DBm(s.DetectionDBm), usual).Milliwatts()
}

func (s *RadioSettings) noiseFigure(usual channel.DB) channel.DB {
	if s.NoiseFigureDB == nil {
		return usual
	}
	return channel.DB(*s.NoiseFigureDB)
}

// shortFrame is the size by which a neighbour is judged: about that of an Interest on the air.
const shortFrame = 100
