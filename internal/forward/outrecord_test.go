package forward_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

func TestAnInterestStandsForLaterOnesOnlyBriefly(t *testing.T) {
	h := newHost(t, 0, wire(9))
	h.ask(wire(1), "/a", 1, 0)
	h.now = h.now.Add(500 * time.Millisecond)
	h.ask(wire(2), "/a", 2, 0)
	h.answer(wire(9), "/a", 0)
	h.expect("I/a>9 I/a>9 D/a>1@1 D/a>2@1")

	// It is the same by a learned route, which a new asker gives no cause to forget.
	h = newHost(t, 0, radio)
	h.ask(app, "/p/1", 1, 0)
	h.answer(peer(5), "/p/1", 0)
	h.ask(peer(1), "/p/2", 2, 0)
	h.now = h.now.Add(500 * time.Millisecond)
	h.ask(peer(2), "/p/2", 3, 0)
	h.expect("I/p/1>all D/p/1>app@1 I/p/2>5 I/p/2>5")
}

func TestALaterInterestIsNotLostBehindTheFirst(t *testing.T) {
	type change func(*forward.Interest[int])
	same := func(*forward.Interest[int]) {}
	hint := func(hash uint64) change { return func(in *forward.Interest[int]) { in.Hint = hash } }
	limit := func(hops uint8) change { return func(in *forward.Interest[int]) { in.HopLimit = hops } }
	come := func(hops uint8) change { return func(in *forward.Interest[int]) { in.Hops = hops } }
	life := func(d time.Duration) change { return func(in *forward.Interest[int]) { in.Lifetime = d } }
	towardNode0 := func(in *forward.Interest[int]) { in.Tags.Set(ndncache.Toward, 0) }

	cases := map[string]struct {
		first, later change
		want         forward.Verdict
	}{
		"the same hint":            {first: hint(1), later: hint(1), want: forward.Aggregated},
		"another hint":             {first: hint(1), later: hint(2), want: forward.Forwarded},
		"no hint after one":        {first: hint(1), later: same, want: forward.Forwarded},
		"a policy's hint":          {first: same, later: towardNode0, want: forward.Forwarded},
		"a smaller hop limit":      {first: limit(2), later: limit(1), want: forward.Aggregated},
		"a larger hop limit":       {first: limit(1), later: limit(2), want: forward.Forwarded},
		"no hop limit after one":   {first: limit(1), later: same, want: forward.Forwarded},
		"fewer radio hops left":    {first: come(0), later: come(1), want: forward.Aggregated},
		"more radio hops left":     {first: come(1), later: come(0), want: forward.Forwarded},
		"a shorter lifetime":       {first: same, later: life(time.Second / 2), want: forward.Aggregated},
		"a longer lifetime":        {first: same, later: life(2 * time.Second), want: forward.Forwarded},
		"the first is nearly over": {first: life(time.Second / 20), later: life(time.Second / 20), want: forward.Forwarded},
	}
	for name, c := range cases {
		h := newHost(t, 0, radio)
		first := interest("/a", 1, 0)
		c.first(first)
		h.OnInterest(h.now, peer(1), first)

		later := interest("/a", 2, 0)
		c.later(later)
		fixture.Equal(t, name, h.OnInterest(h.now.Add(40*time.Millisecond), peer(2), later), c.want)
	}
}

func TestOneDataForEachToken(t *testing.T) {
	h := newHost(t, 0, wire(9))
	h.SameToken = func(a, b int) bool { return a/10 == b/10 } // the tens of a nonce stand for its token
	h.ask(wire(1), "/a", 10, 0)
	h.ask(wire(1), "/a", 11, 0)
	h.ask(wire(1), "/a", 20, 0)
	h.ask(wire(1), "/a*", 21, 0)
	h.ask(wire(1), "/a*", 30, 0)
	h.sent = nil
	h.answer(wire(9), "/a", 0)
	h.expect("D/a>1@1 D/a>1@1 D/a>1@1")

	var verdict forward.Verdict
	for token := range uint32(100) {
		verdict = h.ask(wire(1), "/b", 10*token, 0)
	}
	fixture.Equal(t, "tokens without end", verdict, forward.TableFull)
}

// refusals notes Nacks: "1:150" is one for the Interest with nonce 1, and the reason 150.
type refusals []string

func (r *refusals) note(nonce int, reason ndnlp.NackReason) {
	*r = append(*r, fmt.Sprint(nonce, ":", reason))
}

func (r *refusals) String() string { return strings.Join(*r, " ") }

func TestANackCountsOnlyForWhatLastWentByItsLink(t *testing.T) {
	h := newHost(t, 0, wire(8), wire(9))
	h.ask(wire(1), "/a", 1, 0)
	h.now = h.now.Add(500 * time.Millisecond)
	h.ask(wire(2), "/a", 2, 0)

	var refused refusals
	nack := func(link int32, nonce uint32, reason ndnlp.NackReason) {
		h.OnNack(h.now, link, interest("/a", nonce, 0), reason, refused.note)
	}
	nack(8, 1, ndnlp.NoRoute)
	nack(9, 1, ndnlp.NoRoute)
	nack(7, 2, ndnlp.NoRoute)
	nack(8, 2, ndnlp.Congestion)
	nack(8, 2, ndnlp.Congestion)
	fixture.Equal(t, "while a link may yet answer", refused.String(), "")
	nack(9, 2, ndnlp.NoRoute)
	fixture.Equal(t, "with the less severe reason", refused.String(), "1:50 2:50")
	fixture.Equal(t, "still pending", h.Pending(), 0)
}

func TestALostLinkRefusesWhatHadNoOther(t *testing.T) {
	h := newHost(t, 0, wire(8), wire(9))
	h.ask(wire(1), "/both", 1, 0)
	h.ask(wire(8), "/nine", 2, 0)
	h.ask(wire(9), "/eight", 3, 0)

	var refused refusals
	h.OnLinkLost(h.now, 9, refused.note)
	fixture.Equal(t, "refused", refused.String(), "2:150")
	fixture.Equal(t, "still pending", h.Pending(), 2)
}
