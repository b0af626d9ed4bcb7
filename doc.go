// Package ndnroam is a set of caching policies for Named Data Networking among
// moving nodes, and a replay that drives them from GPS traces.
//
// This package is the catalogue: [Parse] turns a SPEC such as "ctxcap+pfifo"
// into a policy. The rest of the module is laid out by what you want to do.
//
// To cache in a forwarder, hold an [ndncache.Cache] and call it at four points.
// [github.com/ndnroam/ndnroam/ndnlp] carries its tags and control messages.
//
// To write a policy, implement [ndncache.Admitter] or [ndncache.Evictor], and
// check it with [github.com/ndnroam/ndnroam/ndncache/policytest]. Those in
// [admission], [replacement] and [github.com/ndnroam/ndnroam/estimators] are
// short, and each names its paper. The policies that exchange messages have a
// package each under coordination: [roam], [ocp], [grims], [cedo], [enroute] and [exchange].
//
// To choose a policy, replay your city with
// [github.com/ndnroam/ndnroam/replay], which reads traces through
// [github.com/ndnroam/ndnroam/traceio] and finds contacts with
// [github.com/ndnroam/ndnroam/geo]. [github.com/ndnroam/ndnroam/cli] gives you
// the whole command line with your own policies in it.
//
// The policy packages import only the standard library and xxhash.
package ndnroam
