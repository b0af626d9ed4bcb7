package replacement

import (
	"github.com/ndnroam/ndnroam/ndncache"
)

// LFU evicts the entry used least often since it was stored and, of those,
// the one used longest ago.
//
// Source: Podlipnig and Böszörményi, "A survey of web cache replacement
// strategies", ACM Computing Surveys 35(4), 2003.
func LFU() ndncache.Evictor { return new(lfu) }

type lfu struct{ ranking[uint64] }

func (l *lfu) Add(_ ndncache.Time, e *ndncache.Entry) { l.rank(e, 1) }

func (l *lfu) Touch(_ ndncache.Time, e *ndncache.Entry) {
	uses := l.heap.Key(e.Slot())
	l.rank(e, uses+1)
}
