package forward_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

func floodFor(uri string, nonce uint32) *forward.Interest[int] {
	in := interest(uri, nonce, 0)
	in.IsBroadcast = true
	return in
}

func TestAStoreOffersAWholeObjectAtOnceAndAPartIfAsked(t *testing.T) {
	h := newHost(t, 9, radio)
	var offers []forward.Offer
	h.SendOffer = func(_ ndncache.Time, _ forward.Face, _ *forward.Interest[int], offer forward.Offer) {
		offers = append(offers, offer)
	}
	store := func(from, until int) {
		for i := from; i < until; i++ {
			h.Cache.Publish(h.now, segmentOfNine(fmt.Sprint("/p/a/v=1/seg=", i), false), "", false)
		}
	}

	store(0, 5)
	fixture.Equal(t, "with a part", h.OnInterest(h.now, peer(1), floodFor("/p/a/v=1/seg=0", 1)), forward.Declined)
	probe := floodFor("/p/a/v=1/seg=0", 2)
	probe.TakesPart = true
	h.OnInterest(h.now, peer(1), probe)
	store(5, 9)
	h.OnInterest(h.now, peer(1), floodFor("/p/a/v=1/seg=0", 3))

	fixture.Equal(t, "whether it offers the part, and then the whole", slices.Equal(offers, []forward.Offer{forward.OfferOfPart, forward.OfferOfWhole}), true)
	fixture.Equal(t, "lookups", h.Cache.Stats().Lookups, 0)
	h.expect("")
	fixture.Equal(t, "when the offer is taken", h.ask(peer(1), "/p/a/v=1/seg=0", 3, 0), forward.Answered)
}

func TestTheFirstOfferIsTakenAndTheFirstOfTheWholeFollowed(t *testing.T) {
	h := newHost(t, 0, radio)
	h.nextHop("/p/a/v=1/seg=0", "all")
	flooded := h.last
	h.OnOffer(h.now, peer(1), &flooded, forward.OfferOfPart)
	h.OnOffer(h.now, peer(2), &flooded, forward.OfferOfWhole)
	h.OnOffer(h.now, peer(3), &flooded, forward.OfferOfWhole)
	h.expect("I" + flooded.Name.String() + ">1")

	h.OnData(h.now, peer(1), segmentOfNine("/p/a/v=1/seg=0", false), "")
	h.nextHop("/p/a/v=1/seg=1", "2")
}

func TestOneWhoAwaitsASegmentDoesNotRelayAFloodForIt(t *testing.T) {
	for uri, want := range map[string]forward.Verdict{"/a/seg=0": forward.Declined, "/a": forward.Aggregated} {
		h := newHost(t, 0, radio)
		h.nextHop(uri, "all")
		fixture.Equal(t, uri+", flooded", h.OnInterest(h.now, peer(1), floodFor(uri, 1)), want)
		fixture.Equal(t, uri+", by unicast", h.ask(peer(2), uri, 2, 0), forward.Aggregated)
	}
}

func TestARelayThatGivesWayOwesNoSegment(t *testing.T) {
	h := newHost(t, 0, radio)
	h.OnInterest(h.now, peer(1), floodFor("/a/seg=0", 1))
	h.OnInterest(h.now, peer(2), floodFor("/a/seg=0", 1))
	h.answer(peer(3), "/a/seg=0", 0)
	h.expect("")
}
