package link

import (
	"cmp"
	"math"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// What 5G assumes where a scenario is silent.
const (
	usualAccessDelay      = 250 * time.Millisecond
	usualDeviceMbps       = 50
	usualD2DPowerDBm      = 10
	usualCellularPowerDBm = 23
)

var fiveGOptions = []*option{powerOption, rateOption, delayOption}

var deviceToDeviceKind = Kind{
	Name:     "5g-d2d",
	Face:     forward.ClearRadio,
	takes:    fiveGOptions,
	prepare:  prepareDeviceToDevice,
	ownRange: func(s RadioSettings) geo.Metres { return friisRange(s, usualD2DPowerDBm) },
}

var cellularKind = Kind{
	Name:     "5g-cellular",
	Face:     forward.Cellular,
	takes:    append([]*option{sharedOption}, fiveGOptions...),
	prepare:  prepareCellular,
	ownRange: func(s RadioSettings) geo.Metres { return friisRange(s, usualCellularPowerDBm) },
}

// friisRange is the distance at which free-space loss, with no antenna gain,
// brings a device's signal down to the level of detection.
func friisRange(s RadioSettings, usualPowerDBm float64) geo.Metres {
	const lightSpeed = 299_792_458
	wavelength := lightSpeed / (s.GHz * 1e9)
	powerDBm := *cmp.Or(s.PowerDBm, &usualPowerDBm)
	return geo.Metres(wavelength / (4 * math.Pi) * math.Pow(10, (powerDBm-s.DetectionDBm)/20))
}

func prepareDeviceToDevice(s RadioSettings) (Opener, error) {
	return func(env RadioEnvironment) Medium {
		m := newScheduled(env, s)
		m.overhear = s.Overhear
		return m
	}, nil
}

// On the cellular link nobody overhears, and a station's broadcast is for its own cell.
func prepareCellular(s RadioSettings) (Opener, error) {
	return func(env RadioEnvironment) Medium {
		if s.Shared {
			return newSharedCells(env, s)
		}
		m := newScheduled(env, s)
		m.takesBroadcast = env.Serves
		return m
	}, nil
}

// A scheduled radio is one whose network hands out resources, so that nothing
// collides. It sends each node's packets one after another, cut into fragments.
// A packet is lost if the contact does not last through all of them.
type scheduled struct {
	flights
	grants
	senders []sender
}

// grants are the terms on which a network hands out resources.
type grants struct {
	// accessDelay is the wait for a grant. The waits of several packets overlap.
	accessDelay             time.Duration
	deviceMbps, stationMbps float64
	isStation               func(node int32) bool
	queueLimit              int
}

func grantsOf(s RadioSettings) grants {
	return grants{
		accessDelay: *cmp.Or(s.Delay, new(usualAccessDelay)),
		deviceMbps:  cmp.Or(s.Mbps, usualDeviceMbps),
		stationMbps: s.StationMbps,
		isStation:   s.IsStation,
		queueLimit:  s.Queue,
	}
}

func (g *grants) mbpsOf(sender int32) float64 {
	if g.isStation(sender) {
		return g.stationMbps
	}
	return g.deviceMbps
}

type sender struct {
	freeAt ndncache.Time
	queued int
}

func newScheduled(env RadioEnvironment, s RadioSettings) *scheduled {
	m := &scheduled{
		flights: flights{RadioEnvironment: env},
		grants:  grantsOf(s),
		senders: make([]sender, env.Nodes),
	}
	m.port = env.Queue.Attach(m)
	return m
}

// Send queues a packet.
func (m *scheduled) Send(now ndncache.Time, p Packet) bool {
	s := &m.senders[p.From]
	if s.queued >= m.queueLimit {
		m.Counters.QueueDrops++
		return false
	}
	start := max(now.Add(m.accessDelay), s.freeAt)
	size := fragmentedSize(p.Size)
	airtime := SendingTime(size, m.mbpsOf(p.From))
	s.freeAt = start + airtime
	s.queued++
	m.Counters.Frames += int64(fragmentCount(p.Size))
	m.countTransmission(now, p.From, size, airtime)
	m.launch(p, start, s.freeAt)
	return true
}

// Handle delivers a packet.
func (m *scheduled) Handle(e event.Event) {
	from := m.onAir.At(e.A).From
	m.senders[from].queued--
	m.land(e.At, e.A)
}
