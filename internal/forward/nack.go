package forward

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// A Refuser sends a Nack to the downstream that an Interest's baggage stands for.
type Refuser[B comparable] func(baggage B, reason ndnlp.NackReason)

// OnNack is the incoming Nack pipeline. A Nack counts only if it is for the
// Interest that last went by its link. Once every link has refused that, so does this node.
func (f *Forwarder[V, B]) OnNack(
	now ndncache.Time, link int32, in *Interest[B], reason ndnlp.NackReason, refuse Refuser[B],
) {
	f.Expire(now)
	entry := f.pit.lookUp(&in.Interest)
	if entry != nil && entry.sent.nonce == in.Nonce {
		f.giveUpOn(now, entry, link, reason, refuse)
	}
}

// OnLinkLost takes the loss of a link as a Nack for every Interest that is pending on it.
func (f *Forwarder[V, B]) OnLinkLost(now ndncache.Time, link int32, refuse Refuser[B]) {
	f.Expire(now)
	for _, entry := range f.pit.all() {
		f.giveUpOn(now, entry, link, ndnlp.NoRoute, refuse)
	}
}

// giveUpOn ends an entry's wait for one link, and ends the entry if that was the last.
func (f *Forwarder[V, B]) giveUpOn(
	now ndncache.Time, entry *pitEntry[B], link int32, reason ndnlp.NackReason, refuse Refuser[B],
) {
	sent := &entry.sent
	i := slices.Index(sent.links, link)
	if i < 0 {
		return
	}
	sent.links = slices.Delete(sent.links, i, i+1)
	sent.refusal = lessSevere(sent.refusal, reason)
	if len(sent.links) > 0 {
		return
	}

	for _, record := range entry.inRecords {
		if record.until >= now {
			refuse(record.baggage, sent.refusal)
		}
	}
	f.closeUnsatisfied(now, entry)
}

// lessSevere follows NDNLPv2, in which a lower number is less severe, and no reason is the worst.
func lessSevere(a, b ndnlp.NackReason) ndnlp.NackReason {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}
