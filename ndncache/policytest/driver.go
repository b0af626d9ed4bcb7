package policytest

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	// packetSize is that of the largest Data.
	packetSize = 1000
	nameCount  = 40
	// firstNeighbour is the lowest ID among the nodes around the driver's own.
	firstNeighbour ndncache.NodeID = 4
)

// A violation is a broken rule. It travels as a panic, out through the store.
type violation string

// A driver plays a forwarder, and sums up all that the policy does in a digest.
type driver struct {
	cache    *ndncache.Cache[struct{}]
	capacity int
	rand     *rand.Rand
	now      ndncache.Time
	names    []ndncache.Name
	// newNames counts the names that were made to be fetched only once.
	newNames    uint64
	digest      *xxhash.Digest
	lastMessage []byte
}

// drive calls use with a store that has room for so many packets, and turns a panic into an error.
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

	d, err := newDriver(build, packets, inBytes)
	if err != nil {
		return err
	}
	return use(d)
}

// newDriver plays a station if the capacity is in bytes, and else a vehicle with sensors.
func newDriver(build ndncache.Builder, packets int, inBytes bool) (d *driver, err error) {
	node := ndncache.Node{ID: 3, Seed: 7, Capacity: packets, InBytes: inBytes, Overhear: true}
	if inBytes {
		node.Capacity *= packetSize
		node.Station = true
	} else {
		node.Mobile = true
		node.Sensors = sensors()
	}

	d = &driver{
		capacity: node.Capacity,
		rand:     rand.New(rand.NewPCG(1, uint64(packets))),
		digest:   xxhash.New(),
	}
	for i := range nameCount {
		uri := fmt.Sprintf("/p%d/%d", i%3, i)
		d.names = append(d.names, ndncache.MustParseName(uri))
	}
	d.cache, err = ndncache.New[struct{}](node, d.withReferee(build), nil)
	return d, err
}

func (d *driver) withReferee(build ndncache.Builder) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := build(node)
		if err == nil && policy.Evictor != nil {
			judge := &referee{evictor: policy.Evictor, driver: d}
			policy.Estimators = append(slices.Clip(policy.Estimators), judge)
		}
		return policy, err
	}
}

func sensors() ndncache.Sensors {
	return ndncache.Sensors{
		Neighbours: func(now ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
			count := uint64(now.Seconds()) % 5
			for i := range ndncache.NodeID(count) {
				to = append(to, firstNeighbour+i)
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

// note adds values to the digest.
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
	d.lastMessage = append(d.lastMessage[:0], message...)
}
