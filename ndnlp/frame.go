// Package ndnlp carries a policy's tags and control messages in NDNLPv2, the
// link protocol of NDN.
//
// They travel as header fields that a stock forwarder skips and strips, around
// an Interest or Data that is never changed. Anyone can write such fields, so
// take them only from a neighbour that you trust, or that proves itself with a [Key].
package ndnlp

import "github.com/ndnroam/ndnroam/ndncache"

// MaxPacket is the most bytes of an Interest or Data, and MaxFrame of a frame around one.
const (
	MaxPacket = 8800
	MaxFrame  = MaxPacket + 256
)

// A Frame is one NDNLPv2 packet. The slices of one that was parsed are part of its bytes.
type Frame struct {
	// Packet is the Interest or Data, or one piece of it. It is empty in a frame that only has fields.
	Packet []byte
	// A packet that is cut up has Pieces above 1. They have Sequence numbers in a row, and count from Piece 0.
	Sequence, Piece, Pieces uint64
	// PitToken, of up to 32 bytes, comes with an Interest and must go back with its answer.
	PitToken []byte
	// Nack is set if the Interest in Packet was refused.
	Nack   bool
	Reason NackReason
	// NoCache is set if the Data must not be stored.
	NoCache bool
	// CongestionMark is above 0 if the packet met congestion. It goes on with the packet, and is not stored with it.
	CongestionMark uint64

	// Hops, Original, Prefetch and Tags are those of an [ndncache.Interest] or [ndncache.Data] as it leaves its sender.
	Hops               uint8
	Original, Prefetch bool
	Tags               ndncache.Tags
	// Message is a control message of an [ndncache.Coordinator].
	Message []byte

	// whole and seal are what [Key.Open] checks.
	whole, seal []byte
}

// A NackReason says why an Interest was refused.
type NackReason uint64

// The reasons that NDNLPv2 defines. Zero gives none.
const (
	Congestion NackReason = 50
	Duplicate  NackReason = 100
	NoRoute    NackReason = 150
)

// The types that a frame may have.
const (
	interestType = 5
	dataType     = 6
	lpPacket     = 100
)

// The types of the fields of NDNLPv2.
const (
	fragment        = 80
	sequence        = 81
	fragIndex       = 82
	fragCount       = 83
	pitToken        = 98
	nack            = 800
	nackReason      = 801
	incomingFaceID  = 817
	cachePolicy     = 820
	cachePolicyType = 821
	congestionMark  = 832
)

// noCachePolicy is the one value that NDNLPv2 defines for cachePolicyType.
const noCachePolicy = 1

// The hops field holds the count above two flags.
const (
	originalFlag = 1 << 0
	prefetchFlag = 1 << 1
	hopsShift    = 2
)
