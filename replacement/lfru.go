package replacement

import (
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
)

// LFRUSettings are the settings of [LFRU].
type LFRUSettings struct {
	Privileged float64 `key:"privileged" default:"0.8" min:"0.01" max:"0.99" try:"0.5,0.8" help:"share of the store kept in LRU order"`
}

// LFRU splits the store into a privileged part in LRU order and an
// unprivileged part in approximate LFU order, from which entries leave.
//
// This is our reading of an outline. A new entry is unprivileged and a hit
// promotes it. An entry pushed out of the privileged part returns with its
// count, added to the rank of the last entry evicted, so that old counts age.
//
// Source: Bilal and Kang, "A cache management scheme for efficient content
// eviction and replication in cache networks", IEEE Access 5, 2017.
func LFRU(s LFRUSettings) (ndncache.Evictor, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	return &lfru{share: s.Privileged}, nil
}

type lfru struct {
	share      float64
	privileged slots.Queue
	others     ranking[uint64]
	uses       ndncache.PerEntry[uint64]
	age        uint64 // the rank of the last entry evicted
}

func (l *lfru) Add(_ ndncache.Time, e *ndncache.Entry) {
	*l.uses.At(e) = 1
	l.others.rank(e, l.age+1)
}

func (l *lfru) Touch(_ ndncache.Time, e *ndncache.Entry) {
	*l.uses.At(e)++
	if l.privileged.Has(e.Slot()) {
		l.privileged.Renew(e.Slot())
		return
	}

	l.others.Remove(e)
	l.privileged.Push(e.Slot())

	stored := l.privileged.Len() + l.others.heap.Len()
	mostPrivileged := int(l.share * float64(stored))
	if l.privileged.Len() > mostPrivileged {
		demoted := l.others.all[l.privileged.Oldest()]
		l.privileged.Remove(demoted.Slot())
		l.others.rank(demoted, l.age+*l.uses.At(demoted))
	}
}

func (l *lfru) Remove(e *ndncache.Entry) {
	if l.privileged.Has(e.Slot()) {
		l.privileged.Remove(e.Slot())
		return
	}
	if lowest, rank := l.others.heap.Min(); lowest == e.Slot() {
		l.age = rank
	}
	l.others.Remove(e)
}

func (l *lfru) Victim(now ndncache.Time) *ndncache.Entry {
	if e := l.others.Victim(now); e != nil {
		return e
	}
	return l.others.all.at(l.privileged.Oldest())
}
