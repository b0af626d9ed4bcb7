package replacement

import (
	"github.com/ndnroam/ndnroam/ndncache"
)

// LRU evicts the entry that was used longest ago. As in NFD, Data that comes
// again counts as a use.
//
// Source: Podlipnig and Böszörményi, "A survey of web cache replacement
// strategies", ACM Computing Surveys 35(4), 2003.
func LRU() ndncache.Evictor { return new(lru) }

type lru struct{ fifo }

func (l *lru) Touch(_ ndncache.Time, e *ndncache.Entry) { l.queue.Renew(e.Slot()) }
