// Package policytest checks that a policy keeps the rules that a store and a
// replay rely on, in the manner of testing/fstest.
package policytest

import (
	"fmt"
	"runtime"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// Admitter puts an admitter through [Policy], beside a first-in first-out evictor.
func Admitter(build func(ndncache.Node) (ndncache.Admitter, error)) error {
	return Policy(func(node ndncache.Node) (ndncache.Policy, error) {
		admitter, err := build(node)
		return ndncache.Policy{Admitter: admitter, Evictor: replacement.FIFO()}, err
	})
}

// Evictor puts an evictor through [Policy], beside an admitter that takes everything.
func Evictor(build func(ndncache.Node) (ndncache.Evictor, error)) error {
	return Policy(func(node ndncache.Node) (ndncache.Policy, error) {
		evictor, err := build(node)
		return ndncache.Policy{Admitter: admission.LCE(), Evictor: evictor}, err
	})
}

// Policy drives a policy through generated traffic and returns the first rule
// that it breaks, or nil. The rules are:
//
//   - It runs without a panic at capacities 0, 1, 2 and 11, in entries and in
//     bytes, with and without sensors, while entries are published, pinned and
//     erased, the capacity changes, the clock steps back, and tags and control
//     messages hold nonsense.
//   - Its evictor names a victim exactly when it holds an entry, names one that
//     it holds, and names the same one if asked again at once.
//   - Its estimates are finite and not negative.
//   - It sets only valid tags, and lets time pass between its ticks: see
//     [ndncache.Cache.Fault].
//   - The same seed gives the same decisions, tags and messages.
//   - Its memory stays flat as new names stream through a small store.
//
// The last is measured on the whole heap, so do not call it from parallel tests.
func Policy(build ndncache.Builder) error {
	for _, capacity := range []int{0, 1, 2, 11} {
		for _, inBytes := range []bool{false, true} {
			if err := checkCapacity(build, capacity, inBytes); err != nil {
				return err
			}
		}
	}
	return checkMemory(build)
}

// checkCapacity runs the same traffic twice, and compares all that the policy did.
func checkCapacity(build ndncache.Builder, capacity int, inBytes bool) error {
	const steps = 4000
	var digests [2]uint64
	for run := range digests {
		err := drive(build, capacity, inBytes, func(d *driver) error {
			for range steps {
				d.step()
			}
			digests[run] = d.digest.Sum64()
			return nil
		})
		if err != nil {
			return fmt.Errorf("with room for %d packets (counted in bytes: %t): %w", capacity, inBytes, err)
		}
	}

	if digests[0] != digests[1] {
		return fmt.Errorf("with room for %d packets, two runs with one seed differ; "+
			"draw from Node.Rand, and do not range over a map", capacity)
	}
	return nil
}

func checkMemory(build ndncache.Builder) error {
	const (
		capacity      = 5
		inBytes       = false
		settlingNames = 80_000
		measuredNames = 120_000
		slack         = 512 << 10 // about four bytes a name
	)
	return drive(build, capacity, inBytes, func(d *driver) error {
		before := d.heapAfter(settlingNames)
		after := d.heapAfter(measuredNames)
		runtime.KeepAlive(d)

		if grown := after - before; grown > slack {
			return fmt.Errorf("memory grew by %d KiB over %d names through a store of %d; "+
				"give every table a limit, as ndncache.Table has", grown>>10, measuredNames, capacity)
		}
		return nil
	})
}

// heapAfter fetches so many new names, and returns the bytes of the live heap.
func (d *driver) heapAfter(names int) int64 {
	for range names {
		d.fetchNew()
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
