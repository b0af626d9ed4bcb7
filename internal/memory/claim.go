package memory

import (
	"runtime"
	"sync"
)

// claimed is what is about to be allocated in large pieces, all over the process.
var claimed struct {
	sync.Mutex
	bytes Bytes
}

// Claim comes before memory is allocated in pieces so large that a [Guard] would be too late, and release after that.
// It returns [ErrExhausted] if they do not fit beside what is live and what others have claimed.
func Claim(size Bytes) (release func(), err error) {
	const noticeable = 1.0 / 20 // of the limit
	limit := Current()
	if size < noticeable*limit.Usable() {
		return func() {}, nil
	}

	claimed.Lock()
	defer claimed.Unlock()
	// This also lets the pieces take the place of garbage. Go gives no address space back, and collects only afterwards.
	runtime.GC()
	if live()+claimed.bytes+size > limit.Usable() {
		return nil, exhaustion{limit: limit}
	}
	claimed.bytes += size
	return func() {
		claimed.Lock()
		defer claimed.Unlock()
		claimed.bytes -= size
	}, nil
}
