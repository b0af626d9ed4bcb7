package forward

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A segment takes a radio some fifty times as long as an Interest does. If all in a crowd answered a
// flood for one, and all who waited for it passed it on, the copies would fill the air for seconds.
// So those who have it send a short offer, and whoever flooded asks only the first of them.

// isFloodForSegment is true only on a radio on which senders contend.
func (f *Forwarder[V, B]) isFloodForSegment(from Face, in *Interest[B]) bool {
	return in.IsBroadcast && from.Kind == Radio && f.isSegment(in.Name)
}

func (s *Settings) isSegment(name ndncache.Name) bool {
	if !s.Objects {
		return false
	}
	_, _, found := name.CutSegment()
	return found
}

// An Offer says how much of an object a neighbour can give.
type Offer uint8

// The offers.
const (
	noOffer Offer = iota
	// OfferOfPart is of the segment that was asked for, and perhaps no more.
	OfferOfPart
	// OfferOfWhole comes from a producer, from a store that seems to have all, or from a node with a wire to either.
	OfferOfWhole
)

// offer answers a flood for a segment, if the node can. A part is offered only once nobody has offered the
// whole. Otherwise those in a crowd would ask each other, and fetch for each other, with a unit in reach of all.
func (f *Forwarder[V, B]) offer(now ndncache.Time, from Face, in *Interest[B]) (verdict Verdict, isSettled bool) {
	switch offer := f.offerFor(now, in); {
	case offer == noOffer:
		return Declined, false
	case offer == OfferOfPart && !in.TakesPart:
		return Declined, true
	default:
		f.SendOffer(now, from, in, offer)
		return Offered, true
	}
}

// offerFor is no lookup, since the offer may not be taken.
func (f *Forwarder[V, B]) offerFor(now ndncache.Time, in *Interest[B]) Offer {
	if f.SendOffer == nil {
		return noOffer
	}
	if f.Producer {
		if _, produces := f.host.Produce(now, in, &f.reply); produces {
			return wholeIfLarge(f.reply.Size, f.reply.Segments)
		}
	}

	entry := f.Cache.Peek(in.Name)
	hasIt := entry != nil && (!in.MustBeFresh || now < entry.FreshUntil())
	switch {
	case hasIt && (f.hasWire || f.seemsToHaveAll(entry)):
		return wholeIfLarge(entry.Size(), entry.Segments())
	case hasIt:
		return OfferOfPart
	case f.hasWire && f.Relay && f.isRoutedByWire(now, in.Name):
		return OfferOfWhole
	}
	return noOffer
}

// wholeIfLarge makes no offer of an object that fits in one frame, which costs little more to send.
func wholeIfLarge(size, segments int) Offer {
	const oneFrame = 1400
	if segments == 1 && size <= oneFrame {
		return noOffer
	}
	return OfferOfWhole
}

func (f *Forwarder[V, B]) isRoutedByWire(now ndncache.Time, name ndncache.Name) bool {
	prefix, _ := f.producerOfObject(name)
	known := f.routes.Get(prefix)
	return known.holdsAt(now) && known.face.Kind == Wire
}

// seemsToHaveAll looks for a few segments, spread from the first to the last.
func (f *Forwarder[V, B]) seemsToHaveAll(segment *ndncache.Entry) bool {
	const steps = 4
	object := segment.Name().Parent()
	last := uint64(max(0, segment.Segments()-1))
	for step := range uint64(steps + 1) {
		f.wire = tlv.AppendUint(append(f.wire[:0], object.Wire()...), tlv.SegmentComponent, last-last*step/steps)
		if name, err := f.Cache.DecodeName(f.wire); err != nil || f.Cache.Peek(name) == nil {
			return false
		}
	}
	return true
}

// OnOffer takes a neighbour's word that it has what this node flooded for, and asks it if nobody else has
// been. The first to offer the whole is asked for the rest, since one who has a part would have to fetch it.
func (f *Forwarder[V, B]) OnOffer(now ndncache.Time, from Face, offered *Interest[B], offer Offer) {
	f.Expire(now)
	if offer == OfferOfWhole {
		f.learnSource(now, from, offered.Name.Parent())
	}
	entry := f.pit.lookUp(&offered.Interest)
	if entry == nil || !entry.sent.takesOffer || entry.sent.nonce != offered.Nonce {
		return
	}
	entry.sent.takesOffer = false
	f.host.SendInterest(now, from, &entry.deferred.interest)
}

// declines reports whether a relay leaves a flood for a segment to others, since it has that segment pending
// for itself or for someone else. One that has a wire can fetch for all of them at no cost to the air.
func (f *Forwarder[V, B]) declines(now ndncache.Time, entry *pitEntry[B], from Face, in *Interest[B]) bool {
	if f.hasWire || entry.waitingOn(now, from) > 0 {
		return false
	}
	isOwn := func(record inRecord[B]) bool { return record.face.Kind == App && record.until >= now }
	return f.standsFor(now, entry, in) || slices.ContainsFunc(entry.inRecords, isOwn)
}

// leaveToOthers forgets who flooded for a segment, once the node has given way and sent it nowhere.
func (f *Forwarder[V, B]) leaveToOthers(entry *pitEntry[B]) {
	flood := &entry.deferred
	if f.hasWire || flood.faces != 0 || !f.isSegment(flood.interest.Name) {
		return
	}
	isOfFlood := func(record inRecord[B]) bool { return record.nonce == flood.interest.Nonce }
	entry.inRecords = slices.DeleteFunc(entry.inRecords, isOfFlood)
}
