package forward_test

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
)

// holder returns a node that has /a in its store.
func holder(t *testing.T, upstream forward.Face) *host {
	h := newHost(t, 1, upstream)
	h.ask(app, "/a", 1<<30, 0)
	h.answer(wire(9), "/a", 0)
	return h
}

func TestALoopIsCaughtAtANodeThatAnswers(t *testing.T) {
	cases := map[string]struct{ upstream, first, second forward.Face }{
		"radio": {upstream: radio, first: peer(1), second: peer(2)},
		"wires": {upstream: wire(9), first: wire(1), second: wire(2)},
	}
	for name, c := range cases {
		h := holder(t, c.upstream)
		fixture.Equal(t, name+", the first", h.ask(c.first, "/a", 1, 0), forward.Answered)
		for nonce := range uint32(5000) {
			h.ask(c.first, "/b", 65+nonce, 0)
		}
		fixture.Equal(t, name+", from another", h.ask(c.second, "/a", 1, 0), forward.Looped)
		fixture.Equal(t, name+", retransmitted", h.ask(c.first, "/a", 1, 0), forward.Answered)
		fixture.Equal(t, name+", the nonce of another name", h.ask(c.second, "/a", 65, 0), forward.Answered)
	}
}

func TestALoopThatOutlastsItsLifetimeIsCaught(t *testing.T) {
	h := newHost(t, 0, wire(9))
	h.ask(wire(1), "/a", 1, 0)
	h.now = h.now.Add(3 * time.Second)
	fixture.Equal(t, "verdict", h.ask(wire(2), "/a", 1, 0), forward.Looped)
}

func TestNoncesAreKeptByAge(t *testing.T) {
	for start := range 12 {
		h := holder(t, radio)
		h.now = h.now.Add(time.Duration(start) * time.Second)
		h.ask(peer(1), "/a", 1, 0)
		for range 6 {
			h.now = h.now.Add(999 * time.Millisecond)
			fixture.Equal(t, "within six seconds", h.ask(peer(2), "/a", 1, 0), forward.Looped)
		}
		h.now = h.now.Add(12 * time.Second)
		fixture.Equal(t, "long after", h.ask(peer(2), "/a", 1, 0), forward.Answered)
	}
}

func TestNoncesAreKeptInBoundedSpace(t *testing.T) {
	const flood = 40_000
	h := holder(t, radio)
	for nonce := range uint32(flood) {
		h.ask(peer(1), "/a", nonce, 0)
	}
	fixture.Equal(t, "a late one", h.ask(peer(2), "/a", flood-10_000, 0), forward.Looped)
	fixture.Equal(t, "the oldest", h.ask(peer(2), "/a", 0, 0), forward.Answered)
}
