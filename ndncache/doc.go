// Package ndncache is the content store of an NDN forwarder, and the
// interfaces through which a caching policy steers it.
//
// A forwarder holds one [Cache] and calls it at four points:
//
//   - [Cache.OnInterest] when an Interest comes,
//   - [Cache.OnData] when Data comes,
//   - [Cache.OnControl] when a control message comes,
//   - [Cache.OnTimer] when the time given by [Cache.Due] is reached.
//
// A [Policy] is a bundle of an [Admitter], an [Evictor], any number of
// [Estimator]s and perhaps a [Coordinator]. It does no I/O and has no clock:
// time is an argument, and randomness comes from [Node.Rand]. The same policy
// therefore runs in a replay and on the wire.
//
// A Cache and its policy belong to one goroutine. A [Shared] serves many.
package ndncache
