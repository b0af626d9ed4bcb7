package policytest

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/ndncache"
)

const packetSize = 1000

// A violation is a broken rule. It travels as a panic, out through the store.
type violation string

// A driver plays a forwarder, and sums up all that the policy does in a digest.
type driver struct {
	cache    *ndncache.Cache[struct{}]
	capacity int
	rand     *rand.Rand
	now      ndncache.Time
	names    []ndncache.Name
	fresh    uint64
	digest   *xxhash.Digest
	sent     []byte
}

func drive(build ndncache.Builder, packets int, inBytes bool, use func(*driver) error) (err error) {
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case violation:
			err = errors.New(string(problem))
		default:
			err = fmt.Errorf("panic: %v\n%s", problem, debug.Stack())
		}
	}()
	d := &driver{capacity: packets, rand: rand.New(rand.NewPCG(1, uint64(packets))), digest: xxhash.New()}
	for i := range 40 {
		d.names = append(d.names, ndncache.MustParseName(fmt.Sprintf("/p%d/%d", i%3, i)))
	}
	node := ndncache.Node{ID: 3, Seed: 7, Overhear: true, InBytes: inBytes, Mobile: !inBytes, Station: inBytes}
	if inBytes {
		d.capacity *= packetSize
	} else {
		node.Sensors = sensors()
	}
	node.Capacity = d.capacity
	d.cache, err = ndncache.New[struct{}](node, func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := build(node)
		if err == nil && policy.Evictor != nil {
			policy.Estimators = append(slices.Clip(policy.Estimators), &referee{evictor: policy.Evictor, driver: d})
		}
		return policy, err
	}, nil)
	if err != nil {
		return err
	}
	return use(d)
}

func sensors() ndncache.Sensors {
	return ndncache.Sensors{
		Neighbours: func(now ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
			for i := range ndncache.NodeID(uint64(now.Seconds()) % 5) {
				to = append(to, 4+i)
			}
			return to
		},
		Meetings: func(now ndncache.Time) int { return int(now.Seconds()) },
		Motion: func(now ndncache.Time) (ndncache.Motion, bool) {
			return ndncache.Motion{X: 10 * now.Seconds(), VX: 10}, true
		},
		Battery:     func(ndncache.Time) float64 { return 0.5 },
		Density:     func(ndncache.Time) float64 { return 0.2 },
		Betweenness: func() float64 { return 3 },
	}
}

func (d *driver) note(values ...uint64) {
	var b [8]byte
	for _, v := range values {
		binary.LittleEndian.PutUint64(b[:], v)
		_, _ = d.digest.Write(b[:]) // a hash never fails
	}
}

func (d *driver) noteTags(tags *ndncache.Tags) {
	for tag, value := range tags.All() {
		d.note(uint64(tag), value)
	}
}

// Send makes the driver the policy's Sender.
func (d *driver) Send(to ndncache.NodeID, message []byte) {
	d.note(uint64(to), xxhash.Sum64(message))
	d.sent = append(d.sent[:0], message...)
}

func (d *driver) step() {
	d.now = d.now.Add(time.Duration(d.rand.IntN(700)-100) * time.Millisecond)
	name := d.names[min(d.rand.IntN(len(d.names)), d.rand.IntN(len(d.names)))]
	switch roll := d.rand.IntN(100); {
	case roll < 70:
		d.fetch(name, true)
	case roll < 80:
		d.note(uint64(d.cache.OnData(d.now, d.data(name, true), nil, struct{}{})))
	case roll < 83:
		d.note(uint64(d.cache.Publish(d.now, d.data(name, false), struct{}{}, roll == 82)))
	case roll < 91:
		d.cache.Erase(d.now, name)
	case roll < 92:
		_ = d.cache.SetCapacity(d.now, d.capacity/2) // neither capacity is negative
		_ = d.cache.SetCapacity(d.now, d.capacity)
	case roll < 95:
		data := d.data(name, false)
		d.cache.OnProduced(d.now, d.interest(name, true), data)
		d.noteTags(&data.Tags)
	default:
		d.control()
	}
	d.cache.OnTimer(d.now, d)
	for _, estimator := range d.cache.Policy().Estimators {
		if x := estimator.Estimate(d.now, name); !(x >= 0) || math.IsInf(x, 0) {
			panic(violation(fmt.Sprintf("%T estimates %v", estimator, x)))
		}
	}
}

// control plays back the policy's last message, whole or damaged.
func (d *driver) control() {
	message := slices.Clone(d.sent)
	if len(message) == 0 {
		message = []byte{byte(d.rand.IntN(16)), 1, 0}
	}
	switch d.rand.IntN(3) {
	case 0:
		message = message[:d.rand.IntN(len(message))]
	case 1:
		message[d.rand.IntN(len(message))] = byte(d.rand.Uint32())
	}
	if d.cache.OnControl(d.now, ndncache.NodeID(4+d.rand.IntN(4)), message, d) != nil {
		d.note(0)
	}
}

func (d *driver) fetchNew() {
	d.fresh++
	d.now = d.now.Add(20 * time.Millisecond)
	name, _ := d.names[0].Append(ndncache.Component{Value: strconv.FormatUint(d.fresh, 10)})
	name, _ = name.Append(ndncache.Component{Value: "0"}) // a generic component is always accepted
	if d.fresh%8 == 0 {
		d.cache.OnProduced(d.now, d.interest(name, false), d.data(name, false))
	}
	d.fetch(name, false)
	d.cache.OnTimer(d.now, d)
}

func (d *driver) fetch(name ndncache.Name, nonsense bool) {
	interest := d.interest(name, nonsense)
	var reply ndncache.Data
	if _, hit := d.cache.OnInterest(d.now, interest, &reply); hit {
		d.noteTags(&reply.Tags)
		return
	}
	d.noteTags(&interest.Tags)
	if d.rand.IntN(10) == 0 {
		d.cache.OnExpired(d.now, interest)
		return
	}
	data := d.data(name, nonsense)
	d.note(uint64(d.cache.OnData(d.now, data, interest, struct{}{})))
	d.noteTags(&data.Tags)
}

func (d *driver) interest(name ndncache.Name, nonsense bool) *ndncache.Interest {
	return &ndncache.Interest{
		Name: name, MustBeFresh: d.rand.IntN(4) == 0, Hops: d.hops(nonsense), Lifetime: 2 * time.Second,
		From: ndncache.NodeID(4 + d.rand.IntN(4)), Tags: d.tags(nonsense),
	}
}

func (d *driver) data(name ndncache.Name, nonsense bool) *ndncache.Data {
	return &ndncache.Data{
		Name: name, Size: packetSize >> (name.Fingerprint() % 3), Hops: d.hops(nonsense), Original: d.rand.IntN(2) == 0,
		Freshness: time.Duration(d.rand.IntN(4)) * 10 * time.Second, From: 4, Tags: d.tags(nonsense),
	}
}

func (d *driver) hops(nonsense bool) uint8 {
	if nonsense && d.rand.IntN(20) == 0 {
		return math.MaxUint8
	}
	return uint8(d.rand.IntN(4))
}

func (d *driver) tags(nonsense bool) (tags ndncache.Tags) {
	for nonsense && d.rand.IntN(2) == 0 {
		values := [...]uint64{0, 1, math.MaxUint64, 1 << 63, d.rand.Uint64(), d.rand.Uint64N(1000)}
		tags.Set(ndncache.Tag(904+4*d.rand.IntN(14)), values[d.rand.IntN(len(values))])
	}
	return tags
}
