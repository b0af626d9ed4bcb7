// Package tags assigns NDNLPv2 header field types to their uses.
package tags

import "github.com/ndnroam/ndnroam/ndncache"

// The header fields that this module uses. Each number is listed once, here,
// so that no two meanings share one.
const (
	// Hops carries the hop count, and on Data whether its producer answered.
	Hops = 900

	Frequency  ndncache.Tag = 904 // ctxcap, on Data
	Produced   ndncache.Tag = 908 // ctxcap and pcasting, on Data
	Copied     ndncache.Tag = 912 // lcd, on Data
	Path       ndncache.Tag = 916 // probcache, on both
	Centrality ndncache.Tag = 920 // betw, egobetw and abc, on both
	Consumer   ndncache.Tag = 924 // abc, on Interests
)
