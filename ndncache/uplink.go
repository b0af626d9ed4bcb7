package ndncache

import (
	"math"
	"time"
)

// Units of radio links.
type (
	// MHz is a bandwidth.
	MHz float64
	// Mbps is a rate of data.
	Mbps float64
	// Gain is a channel's gain over its noise, in MHz per mW.
	Gain float64
)

// An Uplink is a slotted link to an access point, on which each node has a
// band of its own that it may lend in part. Slots start at multiples of Slot.
type Uplink struct {
	Slot time.Duration
	// Bandwidth is each node's band. It is lent in multiples of Subcarrier or, if that is 0, in any amount.
	Bandwidth, Subcarrier MHz
	MilliWatts            float64
	// MinRate is what a node needs. Below it, the node is in outage.
	MinRate Mbps
	// Gain measures the channel in this slot to a node or to [NearestStation]. It is the same both ways.
	Gain func(now Time, to NodeID) Gain
}

// Rate is Shannon's capacity of a band: W·log2(1 + ρP/W).
func (u *Uplink) Rate(band MHz, gain Gain) Mbps {
	usable := band > 0 && gain > 0 // and so neither is NaN
	if !usable {
		return 0
	}
	signalToNoise := float64(gain) * u.MilliWatts / float64(band)
	return Mbps(float64(band) * math.Log2(1+signalToNoise))
}

// A Deal lasts for one slot: the source lends the relay part of its band, and
// the relay carries the source's MinRate to the access point.
type Deal struct {
	Source, Relay NodeID
	Lent          MHz
}

// A Trader makes deals for its node's [Uplink]. A [Coordinator] may be one.
type Trader interface {
	// Deal returns the deal that the node is party to in this slot. The radio
	// acts on it only if the other party names the same one.
	Deal(now Time) (Deal, bool)
}
