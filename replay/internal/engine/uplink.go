package engine

import (
	"encoding/binary"
	"math"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// An Uplink is a slotted link from some nodes to the nearest of some stations,
// under Rayleigh fading that is drawn anew in each slot.
type Uplink struct {
	ndncache.Uplink
	Nodes, Stations []int32
	// The mean gain at d metres is Attenuation / d^Exponent.
	Attenuation, Exponent float64
}

func (u *Uplink) has(node int32) bool {
	_, found := slices.BinarySearch(u.Nodes, node)
	return found
}

// UplinkBooks sum up one node's slots.
type UplinkBooks struct {
	// OutagesAlone counts the outages that there would have been with no deals.
	Slots, Outages, OutagesAlone int64
	Rate, Gain                   ndncache.Mbps
}

// addSlot takes the rate that the node had, and that which it would have had with no deal.
func (b *UplinkBooks) addSlot(rate, alone ndncache.Mbps) {
	b.Slots++
	b.Rate += rate
	b.Gain = b.Gain + rate - alone
	if rate == 0 {
		b.Outages++
	}
	if alone == 0 {
		b.OutagesAlone++
	}
}

// uplinkGain is the gain to a node or to the nearest station, in the present slot.
func (n *node) uplinkGain(to ndncache.NodeID) ndncache.Gain {
	r := n.run
	slot := int64(r.queue.Now) / int64(r.Uplink.Slot)
	slotStart := ndncache.Time(slot * int64(r.Uplink.Slot))
	distance := max(1, float64(n.distanceTo(slotStart, to)))
	fading := rayleighFading(r.seed, slot, n.spec.ID, to)
	return ndncache.Gain(fading * r.Uplink.Attenuation / math.Pow(distance, r.Uplink.Exponent))
}

// distanceTo is infinite for a node that is not there.
func (n *node) distanceTo(at ndncache.Time, to ndncache.NodeID) geo.Metres {
	r := n.run
	here := n.place(at)
	distance := geo.Metres(math.Inf(1))
	switch {
	case to == ndncache.NearestStation:
		for _, station := range r.Uplink.Stations {
			distance = min(distance, here.Distance(r.nodes[station].place(at)))
		}
	case int(to) < len(r.nodes) && r.Nodes[to].Present(at):
		distance = here.Distance(r.nodes[to].place(at))
	}
	return distance
}

// rayleighFading is a factor of power, exponential with mean 1. It is a function
// of the seed, the slot and the pair, so that every policy meets the same channels.
func rayleighFading(seed uint64, slot int64, a, b ndncache.NodeID) float64 {
	pair := uint64(min(a, b))<<32 | uint64(max(a, b))
	var key [24]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(slot))
	binary.LittleEndian.PutUint64(key[16:], pair)

	const mantissa = 53
	random := xxhash.Sum64(key[:]) >> (64 - mantissa)
	uniform := (float64(random) + 0.5) / (1 << mantissa)
	return -math.Log(uniform)
}

// dealNamedBy returns the deal that a node's policy says it has made.
func (r *run) dealNamedBy(now ndncache.Time, id ndncache.NodeID) (ndncache.Deal, bool) {
	if !r.Uplink.has(int32(id)) || !r.Nodes[id].Present(now) {
		return ndncache.Deal{}, false
	}
	trader, trades := r.nodes[id].Cache.Policy().Coordinator.(ndncache.Trader)
	if !trades {
		return ndncache.Deal{}, false
	}
	return trader.Deal(now)
}

// agreedDeal returns the node's deal, if the other party names the same.
func (n *node) agreedDeal(now ndncache.Time) (deal ndncache.Deal, agreed bool) {
	deal, named := n.run.dealNamedBy(now, n.spec.ID)
	if !named || deal.Source == deal.Relay {
		return deal, false
	}
	var partner ndncache.NodeID
	switch n.spec.ID {
	case deal.Source:
		partner = deal.Relay
	case deal.Relay:
		partner = deal.Source
	default:
		return deal, false
	}
	partnersDeal, named := n.run.dealNamedBy(now, partner)
	return deal, named && partnersDeal == deal && deal.Lent >= 0
}

// rateUnderDeal returns the node's rate, if it has agreed a deal that the channels bear.
// The source gets the minimum rate, and the relay what is left of its own.
func (n *node) rateUnderDeal(now ndncache.Time) (rate ndncache.Mbps, holds bool) {
	deal, agreed := n.agreedDeal(now)
	if !agreed {
		return 0, false
	}
	u := n.run.Uplink
	relay := &n.run.nodes[deal.Relay]
	leftToRelay := u.Rate(u.Bandwidth+deal.Lent, relay.uplinkGain(ndncache.NearestStation)) - u.MinRate
	sourceToRelay := u.Rate(u.Bandwidth-deal.Lent, relay.uplinkGain(deal.Source))

	const rounding = 1 - 1e-6
	holds = leftToRelay >= 0 && sourceToRelay >= u.MinRate*rounding
	if deal.Source == n.spec.ID {
		return u.MinRate, holds
	}
	return u.usable(leftToRelay), holds
}

// usable is 0 for a rate below the minimum, which is an outage.
func (u *Uplink) usable(rate ndncache.Mbps) ndncache.Mbps {
	if rate < u.MinRate {
		return 0
	}
	return rate
}

func (r *run) startUplink() {
	if r.Uplink == nil {
		return
	}
	r.books.Uplink = make([]UplinkBooks, len(r.Uplink.Nodes))
	lastOfFirstSlot := ndncache.Time(r.Uplink.Slot - time.Nanosecond)
	r.port.Schedule(lastOfFirstSlot, uplinkSlotEnds, 0, 0)
}

// closeUplinkSlot books the rates of a slot, in its last nanosecond.
func (r *run) closeUplinkSlot(now ndncache.Time) {
	u := r.Uplink
	slotStart := now.Add(time.Nanosecond - u.Slot)
	for i, id := range u.Nodes {
		n := &r.nodes[id]
		presentThroughout := n.spec.Present(slotStart) && n.spec.Present(now)
		if now < r.Warmup || !presentThroughout {
			continue
		}
		alone := u.usable(u.Rate(u.Bandwidth, n.uplinkGain(ndncache.NearestStation)))
		rate, dealHolds := n.rateUnderDeal(now)
		if !dealHolds {
			rate = alone
		}
		r.books.Uplink[i].addSlot(rate, alone)
	}
	if next := now.Add(u.Slot); next < r.Duration {
		r.port.Schedule(next, uplinkSlotEnds, 0, 0)
	}
}
