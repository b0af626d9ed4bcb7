package admission

import "github.com/ndnroam/ndnroam/ndncache"

// LCE leaves a copy everywhere: it admits everything, as NFD does. Some papers call it CEE.
//
// Source: Zhang et al., "Named Data Networking", ACM SIGCOMM CCR 44(3), 2014.
func LCE() ndncache.Admitter { return constant(true) }

// None admits nothing. It shows what a network does without caching.
//
// Source: the no-cache baseline of Saino, Psaras and Pavlou, "Icarus", SIMUTools 2014.
func None() ndncache.Admitter { return constant(false) }

type constant bool

func (c constant) Admit(ndncache.Time, *ndncache.Arrival, *ndncache.Entry) bool { return bool(c) }
