package forward

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// mostTokens bounds the PIT tokens with which one neighbour may wait on one entry.
const mostTokens = 64

// An inRecord is one downstream that waits for Data.
type inRecord[B comparable] struct {
	face    Face
	nonce   uint32
	until   ndncache.Time
	baggage B
}

// hasDuplicateNonce reports whether the nonce has been here by another way. On
// a wire, the same nonce from the same face is a retransmission.
func (e *pitEntry[B]) hasDuplicateNonce(from Face, nonce uint32) bool {
	for i := range e.inRecords {
		record := &e.inRecords[i]
		if record.nonce != nonce {
			continue
		}
		if record.face != from || from.isRadio() {
			return true
		}
	}
	return false
}

// waitingOn counts the Interests of one face that still wait.
func (e *pitEntry[B]) waitingOn(now ndncache.Time, face Face) int {
	count := 0
	for i := range e.inRecords {
		if record := &e.inRecords[i]; record.face == face && record.until >= now {
			count++
		}
	}
	return count
}

// sharesAnswer reports whether one Data does for a record and for another Interest.
// A neighbour needs one for each PIT token, and the application one for each request.
func (f *Forwarder[V, B]) sharesAnswer(record inRecord[B], face Face, baggage B) bool {
	switch {
	case record.face != face:
		return false
	case face.Kind == App:
		return record.baggage == baggage
	}
	return f.SameToken == nil || f.SameToken(record.baggage, baggage)
}

func (f *Forwarder[V, B]) anySharesAnswer(records []inRecord[B], face Face, baggage B) bool {
	return slices.ContainsFunc(records, func(record inRecord[B]) bool { return f.sharesAnswer(record, face, baggage) })
}

// addInRecord notes who waits, in place of any earlier record of theirs. It drops the records that have run out.
func (f *Forwarder[V, B]) addInRecord(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) {
	until := now.Add(in.Lifetime)
	if until > entry.until {
		entry.until = until
		f.pit.expiries.Set(entry.slot, until)
	}
	outranksAsked := in.Hops < entry.asked.Hops || entry.asked.Prefetch
	if outranksAsked && !in.Prefetch {
		entry.asked = in.Interest
	}

	kept := entry.inRecords[:0]
	for _, record := range entry.inRecords {
		if f.sharesAnswer(record, from, in.Baggage) {
			until = max(until, record.until)
		} else if record.until >= now {
			kept = append(kept, record)
		}
	}
	kept = append(kept, inRecord[B]{face: from, nonce: in.Nonce, until: until, baggage: in.Baggage})
	entry.inRecords = kept
}
