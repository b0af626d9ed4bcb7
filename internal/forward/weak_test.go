package forward_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// byChance returns a host whose every link gives a frame the same chance, and which has some neighbours.
func byChance(t *testing.T, chance float64, neighbours ...forward.Face) *host {
	h := newHost(t, 0, radio)
	h.Chance = func(ndncache.Time, forward.Face) float64 { return chance }
	h.Neighbours = func(_ ndncache.Time, to []forward.Face) []forward.Face { return append(to, neighbours...) }
	return h
}

func TestAnInterestIsHeldForTheTransmissionsThatItsLinkWastes(t *testing.T) {
	const hop = 6 * time.Millisecond // V-NDN's 5 ms, and the host's jitter
	for chance, hops := range map[float64]int{1: 0, 0.75: 0, 0.5: 4 - 2, 0.25: 8, 0: 8} {
		hold := byChance(t, chance, peer(2)).HoldFor(0, peer(1), interest("/a", 1, 0))
		fixture.Equal(t, fmt.Sprint("the hold at a chance of ", chance), hold, time.Duration(hops)*hop)
	}
}

func TestAnInterestIsNotHeldInVain(t *testing.T) {
	in := interest("/a", 1, 0)
	fixture.Equal(t, "with no other neighbour", byChance(t, 0.5, peer(1)).HoldFor(0, peer(1), in), 0)

	h := byChance(t, 0.1, peer(2))
	in.Lifetime = 40 * time.Millisecond
	fixture.Equal(t, "with a short life", h.HoldFor(0, peer(1), in), 10*time.Millisecond)

	h.ask(peer(2), "/a", 1, 0)
	fixture.Equal(t, "after another copy", h.HoldFor(0, peer(1), in), 0)
}

func TestTheFarthestRelayWaitsLeast(t *testing.T) {
	for metres, want := range map[float64]int{0: 5000, 30: 4000, 120: 1000, 150: 0, 600: 0} {
		h := newHost(t, 0, radio)
		h.Jitter = 0
		h.MetresTo = func(ndncache.Time, forward.Face) (float64, bool) { return metres, true }
		h.ask(peer(1), "/a", 1, 0)
		fixture.Equal(t, fmt.Sprint("the wait at ", metres), time.Duration(h.wakeAt).Round(time.Microsecond), time.Duration(want)*time.Microsecond)
		h.expect("I/a>all")
	}
}
