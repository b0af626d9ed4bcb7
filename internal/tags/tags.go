// Package tags assigns NDNLPv2 header field types to their uses.
package tags

import "github.com/ndnroam/ndnroam/ndncache"

// The header fields that this module uses. They are all listed here, so that
// a number has one meaning on Interests and one on Data.
const (
	// Hops carries the hop count, whether an Interest is a prefetch, and whether Data is from its producer.
	Hops = 900

	Frequency  ndncache.Tag = 904 // ctxcap, on Data
	Produced   ndncache.Tag = 908 // ctxcap and pcasting, on Data
	Copied     ndncache.Tag = 912 // lcd, on Data
	Path       ndncache.Tag = 916 // probcache, on both
	Centrality ndncache.Tag = 920 // betw, egobetw and abc, on both
	Consumer   ndncache.Tag = 924 // abc, on Interests
	Rates      ndncache.Tag = 928 // cedo, on Data
	Velocity   ndncache.Tag = 932 // dpc, on Data
	Payment    ndncache.Tag = 932 // enroute, on Interests

	// The forwarding hint is 936, on Interests. Package ndncache exports it.
	_ = ndncache.Toward

	// Message carries a control message, and Seal the proof that a packet comes from a peer.
	Message = 940
	Seal    = 944
)
