package replacement

import (
	"github.com/ndnroam/ndnroam/ndncache"
)

// Size evicts the largest entry and, of those, the one used longest ago.
//
// Source: Williams et al., "Removal policies in network caches for World-Wide
// Web documents", SIGCOMM 1996.
func Size() ndncache.Evictor { return new(size) }

type size struct{ ranking[int] }

func (s *size) Add(_ ndncache.Time, e *ndncache.Entry) { s.rank(e, -e.Size()) }

func (s *size) Touch(now ndncache.Time, e *ndncache.Entry) { s.Add(now, e) }
