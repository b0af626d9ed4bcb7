// Package grims balances the supply of each chunk against its demand from one
// station, which tells each node by unicast what to cache.
//
// Only an outline of GrIMS is to be had, so the rest is our reading. Nodes
// report as under ς*-OCP. Demand is a moving average of reported requests. The
// supply wanted is the allocation that meets the most requests if each copy has
// the same chance of being in reach. A shortfall is ordered from the nodes that
// relay the chunk now, and then from the others in turn.
//
// Source: Xu, Quan, Zhang and Grieco, "GrIMS: green information-centric multimedia
// streaming framework in vehicular ad hoc networks", as outlined by Xu et al. 2018.
package grims

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/coordination/internal/census"
	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// Settings are those of [New]. All the nodes of a network need the same.
type Settings struct {
	Slot   time.Duration `key:"slot" default:"30s" min:"100ms" max:"1h" help:"time between plans"`
	Memory float64       `key:"memory" default:"0.8" min:"0.001" max:"0.9999" try:"0.5,0.8,0.95" help:"weight of the old demand at each slot"`
	// Orders allows for the many nodes that an ordered chunk does not pass in the slot.
	Orders float64 `key:"orders" default:"4" min:"0.01" max:"1000" try:"1,4,16" help:"nodes told to cache for each missing copy"`
}

// New returns the policy, over an LRU store. A node caches what it asked for
// itself, what it is told to, and anything while it has room. One that has heard
// no orders for the slot caches everything. No tags are used.
func New(node ndncache.Node, s Settings) (ndncache.Policy, error) {
	if err := settings.Complete(&s); err != nil {
		return ndncache.Policy{}, err
	}
	p := &policy{settings: s, node: node}
	p.Census = census.New(node, s.Slot, p)
	return ndncache.Policy{Admitter: p, Evictor: replacement.LRU(), Coordinator: p}, nil
}

type policy struct {
	*census.Census
	settings Settings
	node     ndncache.Node
	orders   [2]orders                // by the parity of the slot
	demand   map[census.Chunk]float64 // on the leader
}

func (p *policy) Admit(now ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	if victim == nil || arrival.Requested() {
		return true
	}

	slot, _ := p.Slot(now)
	latest := &p.orders[slot%2]
	heard := latest.slot == slot && latest.chunks != nil
	if !heard {
		return true
	}
	_, ordered := slices.BinarySearch(latest.chunks, census.ChunkOf(arrival.Data.Name))
	return ordered
}

func (p *policy) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	if control.KindOf(message) != control.Orders {
		return p.Census.Receive(now, from, message, out)
	}
	heard, err := decodeOrders(message)
	if err != nil {
		return err
	}

	toFollowOrPassOn := heard.node == p.node.ID || p.FromLeader(from)
	if toFollowOrPassOn && p.Current(now, heard.slot) {
		p.deliver(heard, p.node.ID, out)
	}
	return nil
}

// deliver gets orders to their node, by way of the station that heard it.
func (p *policy) deliver(o orders, station ndncache.NodeID, out ndncache.Sender) {
	switch p.node.ID {
	case o.node:
		p.orders[o.slot%2] = o
	case station:
		out.Send(o.node, o.encode())
	default:
		out.Send(station, o.encode())
	}
}
