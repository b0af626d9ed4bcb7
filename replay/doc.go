// Package replay drives caching policies through a network of moving nodes.
//
// A [Scenario] says who moves how, with which radios and stores, and who asks
// for what. [Load] reads its traces and finds their contacts, once. The
// [Replay] that it returns then runs any number of policies and seeds over
// them, and gives a [Result] for each. [Use] returns a ready scenario for maps,
// updates, traffic reports, video or the web.
//
// A run is a function of its scenario and its seed, whatever the number of
// cores. Every policy faces the same requests and the same network. The
// package imports no policy, so yours gets all that ours get.
package replay
