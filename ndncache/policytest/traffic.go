package policytest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A quality says whether a packet's hop count and tags may hold nonsense.
type quality bool

const (
	sound   quality = false
	dubious quality = true
)

// step moves the clock, which may go back, and does one thing that a forwarder might.
func (d *driver) step() {
	milliseconds := d.rand.IntN(700) - 100
	d.now = d.now.Add(time.Duration(milliseconds) * time.Millisecond)
	name := d.popularName()

	switch percentile := d.rand.IntN(100); {
	case percentile < 70:
		d.fetch(name, dubious)
	case percentile < 80:
		d.overhear(name)
	case percentile < 83:
		pin := percentile == 82
		d.publish(name, pin)
	case percentile < 91:
		d.cache.Erase(d.now, name)
	case percentile < 92:
		_ = d.cache.SetCapacity(d.now, d.capacity/2) // neither capacity is negative
		_ = d.cache.SetCapacity(d.now, d.capacity)
	case percentile < 95:
		d.produce(name)
	default:
		d.control()
	}

	d.tick()
	d.checkEstimates(name)
}

// tick calls the timer, and again for as long as the policy wants that at once, as a replay would.
func (d *driver) tick() {
	for {
		due := d.cache.OnTimer(d.now, d)
		if fault := d.cache.Fault(); fault != nil {
			panic(violation(fault.Error()))
		}
		if due > d.now.Add(time.Nanosecond) {
			return
		}
		d.now = due
	}
}

// popularName takes the lesser of two draws, which favours the first names.
func (d *driver) popularName() ndncache.Name {
	first := d.rand.IntN(len(d.names))
	second := d.rand.IntN(len(d.names))
	return d.names[min(first, second)]
}

func (d *driver) checkEstimates(name ndncache.Name) {
	for _, estimator := range d.cache.Policy().Estimators {
		estimate := estimator.Estimate(d.now, name)
		if estimate < 0 || math.IsNaN(estimate) || math.IsInf(estimate, 0) {
			panic(violation(fmt.Sprintf("%T estimates %v", estimator, estimate)))
		}
	}
}

func (d *driver) overhear(name ndncache.Name) {
	outcome := d.cache.OnData(d.now, d.data(name, dubious), nil, struct{}{})
	d.note(uint64(outcome))
}

func (d *driver) publish(name ndncache.Name, pin bool) {
	outcome := d.cache.Publish(d.now, d.data(name, sound), struct{}{}, pin)
	d.note(uint64(outcome))
}

func (d *driver) produce(name ndncache.Name) {
	data := d.data(name, sound)
	interest := d.interest(name, dubious)
	d.cache.OnProduced(d.now, interest, data)
	d.noteTags(&data.Tags)
}

// control plays back the policy's last message, whole or damaged.
func (d *driver) control() {
	message := slices.Clone(d.lastMessage)
	if len(message) == 0 {
		message = []byte{byte(d.rand.IntN(16)), 1, 0}
	}

	const cutOff, corrupt = 0, 1 // or else whole
	switch d.rand.IntN(3) {
	case cutOff:
		message = message[:d.rand.IntN(len(message))]
	case corrupt:
		at := d.rand.IntN(len(message))
		message[at] = byte(d.rand.Uint32())
	}

	if err := d.cache.OnControl(d.now, d.neighbour(), message, d); err != nil {
		d.note(0)
	}
}

// fetchNew fetches a name that has never been seen, and whose parent has not either.
func (d *driver) fetchNew() {
	d.newNames++
	d.now = d.now.Add(20 * time.Millisecond)

	// A generic component is always accepted.
	parent, _ := d.names[0].Append(ndncache.Component{Value: strconv.FormatUint(d.newNames, 10)})
	name, _ := parent.Append(ndncache.Component{Value: "0"})

	if d.newNames%8 == 0 {
		interest := d.interest(name, sound)
		d.cache.OnProduced(d.now, interest, d.data(name, sound))
	}
	d.fetch(name, sound)
	d.tick()
}

// fetch looks a name up. After a miss the Data comes, or the Interest expires.
func (d *driver) fetch(name ndncache.Name, q quality) {
	interest := d.interest(name, q)
	var reply ndncache.Data
	if _, hit := d.cache.OnInterest(d.now, interest, &reply); hit {
		d.noteTags(&reply.Tags)
		return
	}
	d.noteTags(&interest.Tags)

	if d.oneIn(10) {
		d.cache.OnExpired(d.now, interest)
		return
	}
	data := d.data(name, q)
	outcome := d.cache.OnData(d.now, data, interest, struct{}{})
	d.note(uint64(outcome))
	d.noteTags(&data.Tags)
}

func (d *driver) oneIn(chances int) bool { return d.rand.IntN(chances) == 0 }

func (d *driver) neighbour() ndncache.NodeID {
	return firstNeighbour + ndncache.NodeID(d.rand.IntN(4))
}

func (d *driver) interest(name ndncache.Name, q quality) *ndncache.Interest {
	return &ndncache.Interest{
		Name:        name,
		MustBeFresh: d.oneIn(4),
		Hops:        d.hops(q),
		Lifetime:    2 * time.Second,
		From:        d.neighbour(),
		Tags:        d.tags(q),
	}
}

func (d *driver) data(name ndncache.Name, q quality) *ndncache.Data {
	return &ndncache.Data{
		Name:      name,
		Size:      packetSize >> (name.Fingerprint() % 3), // always the same for one name
		Hops:      d.hops(q),
		Original:  d.oneIn(2),
		Freshness: time.Duration(d.rand.IntN(4)) * 10 * time.Second,
		From:      firstNeighbour,
		Tags:      d.tags(q),
	}
}

func (d *driver) hops(q quality) uint8 {
	if q == dubious && d.oneIn(20) {
		return math.MaxUint8
	}
	return uint8(d.rand.IntN(4))
}

func (d *driver) tags(q quality) (tags ndncache.Tags) {
	const firstTag, tagStep, tagCount = 904, 4, 14
	for q == dubious && d.oneIn(2) {
		values := [...]uint64{0, 1, math.MaxUint64, 1 << 63, d.rand.Uint64(), d.rand.Uint64N(1000)}
		tag := ndncache.Tag(firstTag + tagStep*d.rand.IntN(tagCount))
		value := values[d.rand.IntN(len(values))]
		if tag.Valid() {
			tags.Set(tag, value)
		}
	}
	return tags
}
