package forward_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
)

func TestRelaysOnTheRadioItHeardOn(t *testing.T) {
	h := newHost(t, 0, radio)
	h.ask(peer(1), "/a", 1, 0)
	fixture.Equal(t, "sent before the random delay", len(h.sent), 0)
	h.expect("I/a>all")
	h.answer(peer(3), "/a", 0)
	h.expect("D/a>1@1")
}

func TestSeveralAskAndOneInterestGoesOn(t *testing.T) {
	h := newHost(t, 0, wire(9))
	h.ask(wire(1), "/a", 1, 0)
	h.now = h.now.Add(50 * time.Millisecond)
	fixture.Equal(t, "verdict", h.ask(wire(2), "/a", 2, 0), forward.Aggregated)
	h.ask(app, "/a", 3, 0)
	h.ask(app, "/a", 4, 0)
	h.answer(wire(9), "/a", 0)
	h.expect("I/a>9 D/a>1@1 D/a>2@1 D/a>app@1 D/a>app@1")
}

func TestOneDataSatisfiesPrefixAndName(t *testing.T) {
	h := newHost(t, 0, wire(9))
	h.ask(wire(1), "/a*", 1, 0)
	h.ask(wire(1), "/a/b", 2, 0)
	h.ask(wire(1), "/a/b/c", 3, 0)
	h.ask(wire(2), "/a", 4, 0)
	h.sent = nil
	h.answer(wire(9), "/a/b", 0)
	h.expect("D/a/b>1@1")
	fixture.Equal(t, "still pending", h.Pending(), 2)
	h.answer(wire(9), "/a/b/c", 0)
	h.expect("D/a/b/c>1@1")
}

func TestPendingDigest(t *testing.T) {
	h := newHost(t, 0, wire(9))
	h.ask(wire(1), fmt.Sprintf("/a/sha256digest=%x", digestOf("/a")), 1, 0)
	h.ask(wire(2), fmt.Sprintf("/a/sha256digest=%x", digestOf("other")), 2, 0)
	h.sent = nil
	h.answer(wire(9), "/a", 0)
	h.expect("D/a>1@1")
}

func TestLoopIsDroppedAndRetryForwarded(t *testing.T) {
	h := newHost(t, 0, wire(9))
	h.ask(wire(1), "/a", 1, 0)
	fixture.Equal(t, "the same nonce by another face", h.ask(wire(2), "/a", 1, 0), forward.Looped)
	fixture.Equal(t, "a new nonce", h.ask(wire(1), "/a", 2, 0), forward.Forwarded)
	h.answer(wire(9), "/a", 0)
	h.expect("I/a>9 I/a>9 D/a>1@1")
}

func TestHopsCountFromTheStoreThatAnswered(t *testing.T) {
	store := newHost(t, 1, wire(9))
	consumer := newHost(t, 0, wire(9))
	store.ask(wire(1), "/a", 1, 0)
	store.answer(wire(9), "/a", 1)
	store.ask(wire(1), "/a", 2, 0)
	store.expect("I/a>9 D/a>1@2 D/a>1@0")
	consumer.ask(app, "/a", 2, 0)
	consumer.answer(wire(9), "/a", 0)
	consumer.expect("I/a>9 D/a>app@1")
}

func TestFloodIsBounded(t *testing.T) {
	h := newHost(t, 0, radio, wire(9))
	h.ask(peer(1), "/far", 1, 2)
	h.expect("I/far>9")
	h.ask(peer(1), "/heard", 2, 0)
	h.ask(peer(2), "/heard", 2, 1)
	h.expect("I/heard>9")
	h.answer(wire(9), "/heard", 0)
	fixture.Equal(t, "a late copy", h.ask(peer(3), "/heard", 2, 1), forward.Looped)
	fixture.Equal(t, "with only a radio", newHost(t, 0, radio).ask(peer(1), "/far", 1, 2), forward.OverHopLimit)
}

func TestRoutesAreLearnedAndForgotten(t *testing.T) {
	h := newHost(t, 0, radio)
	h.ask(app, "/p/1", 1, 0)
	h.answer(peer(5), "/p/1", 0)
	h.ask(app, "/p/2", 2, 0)
	h.OnUndelivered(h.now, peer(5), new(h.last))
	h.expect("I/p/1>all D/p/1>app@1 I/p/2>5 I/p/2>all")

	h.answer(peer(6), "/p/2", 0)
	h.ask(app, "/p/3", 3, 0)
	h.now = h.now.Add(2 * time.Second)
	h.ask(app, "/p/4", 4, 0)
	h.answer(peer(6), "/p/3", 0)
	h.expect("D/p/2>app@1 I/p/3>6 I/p/4>all")
}

func TestPendingTableHasALimit(t *testing.T) {
	h := newHost(t, 0, wire(9))
	for i := range uint32(4) {
		h.ask(wire(1), fmt.Sprint(i), i, 0)
	}
	fixture.Equal(t, "verdict", h.ask(wire(1), "/more", 9, 0), forward.TableFull)
}
