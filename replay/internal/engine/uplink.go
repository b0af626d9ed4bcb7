package engine

import (
	"encoding/binary"
	"math"
	"slices"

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

// UplinkBooks sum up one node's slots.
type UplinkBooks struct {
	// OutagesAlone counts the outages that there would have been with no deals.
	Slots, Outages, OutagesAlone int64
	Rate, Gain                   ndncache.Mbps
}

// gain is a function of the seed, the slot and the pair, so that every policy meets the same channels.
func (n *node) gain(to ndncache.NodeID) ndncache.Gain {
	r, u := n.run, n.run.Uplink
	slot := int64(r.queue.Now) / int64(u.Slot)
	start := ndncache.Time(slot * int64(u.Slot))
	here, distance := n.place(start), geo.Metres(math.Inf(1))
	if to == ndncache.NearestStation {
		for _, station := range u.Stations {
			distance = min(distance, here.Distance(r.nodes[station].place(start)))
		}
	} else if int(to) < len(r.nodes) && r.Nodes[to].Present(start) {
		distance = here.Distance(r.nodes[to].place(start))
	}
	var key [24]byte
	binary.LittleEndian.PutUint64(key[:], r.seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(slot))
	binary.LittleEndian.PutUint64(key[16:], uint64(min(to, n.spec.ID))<<32|uint64(max(to, n.spec.ID)))
	fading := -math.Log((float64(xxhash.Sum64(key[:])>>11) + 0.5) / (1 << 53))
	return ndncache.Gain(fading * u.Attenuation / math.Pow(max(1, float64(distance)), u.Exponent))
}

// deal returns the deal that both its parties name, if the channels bear it, and the rate left to the relay.
func (n *node) deal(now ndncache.Time) (d ndncache.Deal, left ndncache.Mbps, made bool) {
	r, u := n.run, n.run.Uplink
	named := func(id ndncache.NodeID) (ndncache.Deal, bool) {
		if _, member := slices.BinarySearch(u.Nodes, int32(id)); member && r.Nodes[id].Present(now) {
			if trader, ok := r.nodes[id].Cache.Policy().Coordinator.(ndncache.Trader); ok {
				return trader.Deal(now)
			}
		}
		return ndncache.Deal{}, false
	}
	if d, made = named(n.spec.ID); !made || d.Source == d.Relay || d.Source != n.spec.ID && d.Relay != n.spec.ID {
		return d, 0, false
	}
	if other, agreed := named(d.Source ^ d.Relay ^ n.spec.ID); !agreed || other != d || !(d.Lent >= 0) {
		return d, 0, false
	}
	const rounding = 1 - 1e-6
	relay := &r.nodes[d.Relay]
	left = u.Rate(u.Bandwidth+d.Lent, relay.gain(ndncache.NearestStation)) - u.MinRate
	return d, left, left >= 0 && u.Rate(u.Bandwidth-d.Lent, relay.gain(d.Source)) >= u.MinRate*rounding
}

// closeSlot books the rates of a slot, just before its end. A node in outage has none.
func (r *run) closeSlot(now ndncache.Time) {
	u := r.Uplink
	usable := func(rate ndncache.Mbps) ndncache.Mbps {
		if rate < u.MinRate {
			return 0
		}
		return rate
	}
	for i, id := range u.Nodes {
		n, books := &r.nodes[id], &r.books.Uplink[i]
		if now < r.Warmup || !n.spec.Present(now) || !n.spec.Present(now.Add(1-u.Slot)) {
			continue
		}
		alone := usable(u.Rate(u.Bandwidth, n.gain(ndncache.NearestStation)))
		rate := alone
		if d, left, made := n.deal(now); made && d.Source == n.spec.ID {
			rate = u.MinRate
		} else if made {
			rate = usable(left)
		}
		books.Slots, books.Rate, books.Gain = books.Slots+1, books.Rate+rate, books.Gain+rate-alone
		if rate == 0 {
			books.Outages++
		}
		if alone == 0 {
			books.OutagesAlone++
		}
	}
	if next := now.Add(u.Slot); next < r.Duration {
		r.port.Schedule(next, slotEnd, 0, 0)
	}
}
