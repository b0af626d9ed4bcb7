package ndncache

import (
	"math"
	"math/rand/v2"

	"github.com/cespare/xxhash/v2"
)

// A NodeID names a node among those that exchange tags and control messages.
type NodeID uint32

// Addresses that a [Sender] takes besides the IDs of single nodes.
const (
	// Everyone is every node one hop away.
	Everyone NodeID = math.MaxUint32 - iota
	// NearestStation is one station in reach, if there is any.
	NearestStation
	// AllStations is, from a station, every other station.
	AllStations
)

// A Node is all that a policy is told of the place where it runs. The zero
// Node is a fixed relay that stores nothing.
type Node struct {
	ID NodeID
	// Capacity is the size of the store: a number of entries or, with InBytes,
	// the sum of their sizes.
	Capacity int
	InBytes  bool
	// Overhear lets the store take Data that nobody here asked for.
	Overhear bool
	// Mobile is set if the node moves.
	Mobile bool
	// Consumer is set if an application here makes requests.
	Consumer bool
	// Station is set on infrastructure that may coordinate other nodes.
	Station bool
	// Unicast is set if an Interest with no route goes to one neighbour rather than to all.
	Unicast bool
	// Seed determines every random choice of the node's policy.
	Seed    uint64
	Sensors Sensors
	// Wake brings the next Tick of the policy's [Coordinator] forward to a time,
	// so that it can answer an event with a message. [New] sets it.
	Wake func(at Time)
}

// Sensors are a node's instruments. Each is nil on a node that lacks it, and
// each is asked only about the present.
type Sensors struct {
	// Neighbours appends the nodes that the link layer has one hop away.
	Neighbours func(now Time, to []NodeID) []NodeID
	// Meetings counts the times that a neighbour has come into reach so far.
	Meetings func(now Time) int
	// Motion gives the node's place and velocity, if it has a fix.
	Motion func(now Time) (Motion, bool)
	// Battery gives the charge left, from 0 to 1.
	Battery func(now Time) float64
	// Density reads a survey made beforehand: the share of all vehicles, from
	// 0 to 1, that are seen around the node's place at this time of day.
	Density func(now Time) float64
	// Betweenness gives the node's centrality in the wired network, which an
	// operator works out from its map.
	Betweenness func() float64
	// Hops gives the distance between two nodes of the wired network, as a
	// link-state routing protocol knows it, and Stations the stations on it.
	Hops     func(from, to NodeID) (hops int, reachable bool)
	Stations func() []NodeID
	// Uplink is the node's slotted link to an access point.
	Uplink *Uplink
}

// Motion is a place in metres east and north of an origin that all nodes
// share, and a velocity in metres per second.
type Motion struct {
	X, Y   float64
	VX, VY float64
}

// typicalSize converts a capacity in bytes to a number of entries.
const typicalSize = 1024

// Slots is about how many entries the store holds, for sizing side tables.
// A capacity in bytes is counted as one entry to the KiB.
func (n Node) Slots() int {
	if n.InBytes && n.Capacity > 0 {
		return (n.Capacity-1)/typicalSize + 1
	}
	return max(0, n.Capacity)
}

// Rand returns a generator that depends only on the node's Seed and ID and on
// purpose. Parts of a policy that name different purposes do not disturb each other.
func (n Node) Rand(purpose string) *rand.Rand {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio, which spreads small numbers out
	stream := xxhash.Sum64String(purpose) + (uint64(n.ID)+1)*golden
	seed := (n.Seed * golden) ^ (stream >> 7)
	return rand.New(rand.NewPCG(seed, stream))
}
