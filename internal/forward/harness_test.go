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
	// wakeAt is when the latest ticket is due.
	wakeAt ndncache.Time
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
			Objects:       true,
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

func (h *host) Wake(at ndncache.Time, ticket forward.Ticket) {
	h.tickets = append(h.tickets, ticket)
	h.wakeAt = at
}

// ask sends the forwarder an Interest. A star after the name stands for CanBePrefix.
func (h *host) ask(from forward.Face, uri string, nonce uint32, hops uint8) forward.Verdict {
	return h.OnInterest(h.now, from, interest(uri, nonce, hops))
}

func interest(uri string, nonce uint32, hops uint8) *forward.Interest[int] {
	uri, prefix := strings.CutSuffix(uri, "*")
	return &forward.Interest[int]{
		Interest: ndncache.Interest{Name: ndncache.MustParseName(uri), CanBePrefix: prefix, Hops: hops, Lifetime: time.Second},
		Nonce:    nonce,
		Baggage:  int(nonce),
	}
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
