package memory

import (
	"runtime/metrics"
	"sync"
)

// gauge is reused, so that watching the heap adds nothing to it.
var gauge struct {
	sync.Mutex
	samples [1]metrics.Sample
}

func readMetric(name string) Bytes {
	gauge.Lock()
	defer gauge.Unlock()
	gauge.samples[0].Name = name
	metrics.Read(gauge.samples[:])
	return Bytes(gauge.samples[0].Value.Uint64())
}

// allocated is the heap's objects, garbage included.
func allocated() Bytes { return readMetric("/memory/classes/heap/objects:bytes") }

// live is what the last collection found in use.
func live() Bytes { return readMetric("/gc/heap/live:bytes") }
