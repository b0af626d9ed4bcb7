package admission

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// DPCSettings are the weights of [DPC].
type DPCSettings struct {
	Demand     *float64 `key:"demand" default:"2" min:"0" max:"1000" try:"2,20" help:"weight of the requests seen here"`
	Centrality *float64 `key:"centrality" default:"1" min:"0" max:"1000" try:"0,1" help:"weight of the number of neighbours"`
	Speed      *float64 `key:"speed" default:"1" min:"0" max:"1000" try:"0,1" help:"weight of the speed relative to the sender"`
}

// DPC admits with a chance that is the weighted mean of local demand,
// centrality and relative speed. A consumer always keeps what it asked for.
//
// This is our reading of an outline. Demand is the name's recent requests over
// those of the name and the victim together, and 1 while there is room.
// Centrality is the neighbours now over those and their usual number together.
// Speed is the difference from the sender's velocity over the sum of both
// speeds: a node that moves away from the last copy spreads it best. The
// sender's velocity is a tag on Data. What cannot be known counts as a half.
//
// Source: Deng, Wang, Li and Li, "Distributed probabilistic caching strategy in
// VANETs through named data networking", INFOCOM Workshops 2016.
func DPC(node ndncache.Node, s DPCSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	if *s.Demand+*s.Centrality+*s.Speed == 0 {
		return nil, errNoWeight
	}
	return &dpc{
		weights:         s,
		sensors:         node.Sensors,
		frequency:       estimators.Frequency(node),
		usualNeighbours: estimators.Neighbours(node),
		rand:            node.Rand("dpc"),
	}, nil
}

type dpc struct {
	weights         DPCSettings
	sensors         ndncache.Sensors
	frequency       ndncache.Estimator
	usualNeighbours ndncache.Estimator
	neighbours      []ndncache.NodeID
	rand            *rand.Rand
}

func (d *dpc) Observe(e ndncache.Event) {
	d.frequency.Observe(e)
	d.usualNeighbours.Observe(e)
}

// unknownShare stands for what cannot be known.
const unknownShare = 0.5

// shareOf is part/whole, or a half if there is no whole.
func shareOf(part, whole float64) float64 {
	if whole == 0 {
		return unknownShare
	}
	return part / whole
}

func (d *dpc) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	if arrival.Requested() {
		return true
	}

	demand := 1.0
	if victim != nil {
		forArrival := d.frequency.Estimate(now, arrival.Data.Name)
		forVictim := d.frequency.Estimate(now, victim.Name())
		demand = shareOf(forArrival, forArrival+forVictim)
	}

	if d.sensors.Neighbours != nil {
		d.neighbours = d.sensors.Neighbours(now, d.neighbours[:0])
	}
	present := float64(len(d.neighbours))
	usual := d.usualNeighbours.Estimate(now, ndncache.Name{})
	centrality := shareOf(present, present+usual)

	speed := unknownShare
	tag, tagged := arrival.Data.Tags.Get(tags.Velocity)
	ours, known := d.velocity(now)
	if known && tagged {
		theirs := unpackVelocity(tag)
		speed = shareOf(cmplx.Abs(ours-theirs), cmplx.Abs(ours)+cmplx.Abs(theirs))
	}

	w := &d.weights
	weighted := *w.Demand*demand + *w.Centrality*centrality + *w.Speed*speed
	chance := weighted / (*w.Demand + *w.Centrality + *w.Speed)
	return d.rand.Float64() < chance
}

// velocity is in whole metres a second, each way within a byte.
func (d *dpc) velocity(now ndncache.Time) (complex128, bool) {
	if d.sensors.Motion == nil {
		return 0, false
	}
	motion, known := d.sensors.Motion(now)
	return complex(roundToByte(motion.VX), roundToByte(motion.VY)), known
}

func roundToByte(speed float64) float64 {
	return math.Round(max(-math.MaxInt8, min(speed, math.MaxInt8)))
}

// packVelocity is the tag's value: a signed byte for x, then one for y.
func packVelocity(velocity complex128) uint64 {
	x, y := int8(real(velocity)), int8(imag(velocity))
	return uint64(uint8(x))<<8 | uint64(uint8(y))
}

func unpackVelocity(tag uint64) complex128 {
	x, y := int8(tag>>8), int8(tag)
	return complex(float64(x), float64(y))
}

func (d *dpc) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (d *dpc) TagData(now ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, _ *ndncache.Entry) {
	if velocity, known := d.velocity(now); known {
		data.Tags.Set(tags.Velocity, packVelocity(velocity))
	} else {
		data.Tags.Delete(tags.Velocity)
	}
}
