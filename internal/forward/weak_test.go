package forward_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// amongNeighbours returns a host on a radio whose steady links are to the nodes in a list, which the test may change.
func amongNeighbours(t *testing.T, steady *[]ndncache.NodeID) *host {
	h := newHost(t, 0, radio)
	h.IsSteady = func(_ ndncache.Time, face forward.Face) bool { return slices.Contains(*steady, face.Peer) }
	h.Neighbours = func(_ ndncache.Time, to []forward.Face) []forward.Face {
		for _, id := range *steady {
			to = append(to, peer(id))
		}
		return to
	}
	return h
}

func TestARouteOverAWeakLinkIsALastResort(t *testing.T) {
	const lucky, near = 9, 2
	steady := []ndncache.NodeID{near}
	h := amongNeighbours(t, &steady)
	h.ask(app, "/p/1", 1, 0)
	h.answer(peer(lucky), "/p/1", 0)
	h.ask(app, "/p/2", 2, 0)
	h.expect("I/p/1>all D/p/1>app@1 I/p/2>all")

	// A flood would only go back to the one that asked.
	h.ask(peer(near), "/p/3", 3, 0)
	h.expect("I/p/3>9")

	steady = nil
	h.ask(app, "/p/4", 4, 0)
	h.expect("I/p/4>9")
}

func TestASteadyRouteBeatsAShorterOne(t *testing.T) {
	const lucky, near = 9, 2
	steady := []ndncache.NodeID{near}
	h := amongNeighbours(t, &steady)
	for i, from := range []ndncache.NodeID{lucky, near, lucky} {
		name := fmt.Sprint("/p/", i)
		h.ask(app, name, uint32(i), 0)
		h.answer(peer(from), name, uint8(lucky-from))
	}
	h.sent = nil
	h.ask(app, "/p/8", 8, 0)
	h.expect("I/p/8>2")

	steady = []ndncache.NodeID{lucky}
	h.ask(app, "/p/9", 9, 0)
	h.expect("I/p/9>all")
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
