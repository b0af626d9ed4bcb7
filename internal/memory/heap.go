package memory

import "runtime/metrics"

func readMetric(name string) Bytes {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return Bytes(sample[0].Value.Uint64())
}

// allocated is the heap's objects, garbage included.
func allocated() Bytes { return readMetric("/memory/classes/heap/objects:bytes") }

// live is what the last collection found in use.
func live() Bytes { return readMetric("/gc/heap/live:bytes") }
