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
	return &dpc{weights: s, sensors: node.Sensors, frequency: estimators.Frequency(node), usual: estimators.Neighbours(node), rand: node.Rand("dpc")}, nil
}

type dpc struct {
	weights          DPCSettings
	sensors          ndncache.Sensors
	frequency, usual ndncache.Estimator
	neighbours       []ndncache.NodeID
	rand             *rand.Rand
}

func (d *dpc) Observe(e ndncache.Event) {
	d.frequency.Observe(e)
	d.usual.Observe(e)
}

// shareOf is part/whole, or a half if there is no whole.
func shareOf(part, whole float64) float64 {
	if whole == 0 {
		return 0.5
	}
	return part / whole
}

func (d *dpc) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	if arrival.Requested() {
		return true
	}
	demand, speed := 1.0, 0.5
	if victim != nil {
		asked := d.frequency.Estimate(now, arrival.Data.Name)
		demand = shareOf(asked, asked+d.frequency.Estimate(now, victim.Name()))
	}
	if d.sensors.Neighbours != nil {
		d.neighbours = d.sensors.Neighbours(now, d.neighbours[:0])
	}
	centrality := shareOf(float64(len(d.neighbours)), float64(len(d.neighbours))+d.usual.Estimate(now, ndncache.Name{}))
	value, tagged := arrival.Data.Tags.Get(tags.Velocity)
	if own, known := d.velocity(now); known && tagged {
		theirs := complex(float64(int8(value>>8)), float64(int8(value)))
		speed = shareOf(cmplx.Abs(own-theirs), cmplx.Abs(own)+cmplx.Abs(theirs))
	}
	a, b, c := *d.weights.Demand, *d.weights.Centrality, *d.weights.Speed
	return d.rand.Float64() < (a*demand+b*centrality+c*speed)/(a+b+c)
}

// velocity is in whole metres a second, each way within a byte.
func (d *dpc) velocity(now ndncache.Time) (complex128, bool) {
	if d.sensors.Motion == nil {
		return 0, false
	}
	m, known := d.sensors.Motion(now)
	whole := func(v float64) float64 { return math.Round(max(-127, min(v, 127))) }
	return complex(whole(m.VX), whole(m.VY)), known
}

func (d *dpc) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (d *dpc) TagData(now ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, _ *ndncache.Entry) {
	if v, known := d.velocity(now); known {
		data.Tags.Set(tags.Velocity, uint64(uint8(int8(real(v))))<<8|uint64(uint8(int8(imag(v)))))
	} else {
		data.Tags.Delete(tags.Velocity)
	}
}
