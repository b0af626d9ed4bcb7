package forward_test

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A host notes what its forwarder sends: "I/a>9" is an Interest for /a to node 9,
// and "D/a>1@2" is Data to node 1 that has come two hops.
type host struct {
	*forward.Forwarder[string, int]
	t       *testing.T
	now     ndncache.Time
	sent    []string
	last    forward.Interest[int]
	tickets []forward.Ticket
}

var (
	app   = forward.Face{Link: forward.NoLink}
	radio = forward.Face{Link: 0, Peer: ndncache.Everyone, Kind: forward.Radio}
)

func wire(link int32) forward.Face {
	return forward.Face{Link: link, Peer: ndncache.NodeID(link), Kind: forward.Wire}
}

func peer(id ndncache.NodeID) forward.Face { return forward.Face{Peer: id, Kind: forward.Radio} }

func describe(f forward.Face) string {
	switch {
	case f.Kind == forward.App:
		return "app"
	case f == radio:
		return "all"
	}
	return fmt.Sprint(f.Peer)
}

func digestOf(packet string) [32]byte { return sha256.Sum256([]byte(packet)) }

func newHost(t *testing.T, capacity int, faces ...forward.Face) *host {
	h := &host{t: t}
	policy := fixture.Must(ndnroam.Parse("lce+lru"))(t)
	cache := fixture.Must(ndncache.New(ndncache.Node{Capacity: capacity}, policy, digestOf))(t)
	config := forward.Config[string, int]{
		Settings: forward.Settings{
			HopLimit:      3,
			Jitter:        time.Millisecond,
			GiveWay:       1,
			Suppress:      100 * time.Millisecond,
			RouteLifetime: time.Minute,
			MaxPending:    4,
		},
		Faces:  faces,
		Relay:  true,
		Digest: digestOf,
		Rand:   rand.New(rand.NewPCG(1, 1)),
	}
	h.Forwarder = forward.New[string, int](config, cache, h)
	return h
}

func (h *host) SendInterest(_ ndncache.Time, to forward.Face, in *forward.Interest[int]) {
	h.sent = append(h.sent, fmt.Sprint("I", in.Name, ">", describe(to)))
	h.last = *in
}

func (h *host) SendData(_ ndncache.Time, to forward.Face, data *ndncache.Data, _ string, _ int) {
	h.sent = append(h.sent, fmt.Sprint("D", data.Name, ">", describe(to), "@", data.Hops))
}

func (h *host) Produce(ndncache.Time, *forward.Interest[int], *ndncache.Data) (string, bool) {
	return "", false
}

func (h *host) Wake(_ ndncache.Time, ticket forward.Ticket) { h.tickets = append(h.tickets, ticket) }

// ask sends the forwarder an Interest. A star after the name stands for CanBePrefix.
func (h *host) ask(from forward.Face, uri string, nonce uint32, hops uint8) forward.Verdict {
	uri, prefix := strings.CutSuffix(uri, "*")
	return h.OnInterest(h.now, from, &forward.Interest[int]{
		Interest: ndncache.Interest{Name: ndncache.MustParseName(uri), CanBePrefix: prefix, Hops: hops, Lifetime: time.Second},
		Nonce:    nonce,
		Baggage:  int(nonce),
	})
}

func (h *host) answer(from forward.Face, uri string, hops uint8) {
	h.OnData(h.now, from, &ndncache.Data{Name: ndncache.MustParseName(uri), Hops: hops, Original: true}, uri)
}

// expect wakes the forwarder, and checks what it has sent since the last check.
func (h *host) expect(want string) {
	h.t.Helper()
	for _, ticket := range h.tickets {
		h.OnWake(h.now, ticket)
	}
	fixture.Equal(h.t, "sent", strings.Join(h.sent, " "), want)
	h.sent = nil
	h.tickets = nil
}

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
	h.now = h.now.Add(500 * time.Millisecond)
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
