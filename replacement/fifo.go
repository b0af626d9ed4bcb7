package replacement

import (
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// FIFO evicts the entry that was stored first. Hits change nothing.
//
// Source: Podlipnig and Böszörményi, "A survey of web cache replacement
// strategies", ACM Computing Surveys 35(4), 2003.
func FIFO() ndncache.Evictor { return new(fifo) }

type fifo struct {
	queue slots.Queue
	all   entries
}

func (f *fifo) Add(_ ndncache.Time, e *ndncache.Entry) {
	f.all.put(e)
	f.queue.Push(e.Slot())
}

func (f *fifo) Touch(ndncache.Time, *ndncache.Entry) {}

func (f *fifo) Remove(e *ndncache.Entry) { f.queue.Remove(e.Slot()) }

func (f *fifo) Victim(ndncache.Time) *ndncache.Entry { return f.all.at(f.queue.Oldest()) }
