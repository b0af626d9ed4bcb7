package serve

import (
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// warnOfLargeStore logs a store that could come to fill the memory. It is no error, since its packets may be small or few.
func (s *Server) warnOfLargeStore() {
	const perEntry memory.Bytes = 400 // beside the packet, under the costliest policy
	packets := memory.Bytes(s.Node.Capacity)
	if !s.Node.InBytes {
		packets *= ndnlp.MaxFrame
	}
	if err := memory.Check(packets + perEntry.Times(float64(s.Node.Slots()))); err != nil {
		s.Log.Warn("a full store " + err.Error() + "; lower --capacity, or count it in bytes with --bytes")
	}
}
