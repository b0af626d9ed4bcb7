package serve

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/packet"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// An ask is the elements of an Interest for /x. Those that are zero are left out.
type ask struct {
	mustBeFresh bool
	hint        string
	lifetime    time.Duration
	hopLimit    []byte
	token       []byte
}

func (a ask) frame() ndnlp.Frame {
	const name, mustBeFresh, forwardingHint, nonce, lifetime, hopLimit = 7, 18, 30, 10, 12, 34
	elements := tlv.Append(nil, name, ndncache.MustParseName("/x").Wire())
	if a.mustBeFresh {
		elements = tlv.Append(elements, mustBeFresh, "")
	}
	if a.hint != "" {
		elements = tlv.Append(elements, forwardingHint, tlv.Append(nil, name, ndncache.MustParseName(a.hint).Wire()))
	}
	elements = tlv.Append(elements, nonce, binary.BigEndian.AppendUint32(nil, nonces.Add(1)))
	if a.lifetime > 0 {
		elements = tlv.AppendUint(elements, lifetime, uint64(a.lifetime.Milliseconds()))
	}
	if a.hopLimit != nil {
		elements = tlv.Append(elements, hopLimit, a.hopLimit)
	}
	return ndnlp.Frame{Packet: tlv.Append(nil, packet.InterestType, elements), PitToken: a.token}
}

func TestWhichLaterInterestsGoUpstream(t *testing.T) {
	cases := map[string]struct {
		first, later ask
		after        time.Duration
		upstream     int64
	}{
		"the same, at once":     {after: 10 * time.Millisecond, upstream: 1},
		"after half a second":   {after: 500 * time.Millisecond, upstream: 2},
		"the same hint":         {first: ask{hint: "/east"}, later: ask{hint: "/east"}, upstream: 1},
		"another hint":          {first: ask{hint: "/east"}, later: ask{hint: "/west"}, upstream: 2},
		"a smaller HopLimit":    {first: ask{hopLimit: []byte{9}}, later: ask{hopLimit: []byte{2}}, upstream: 1},
		"a larger HopLimit":     {first: ask{hopLimit: []byte{2}}, later: ask{hopLimit: []byte{9}}, upstream: 2},
		"a lifetime that lasts": {first: ask{lifetime: time.Second}, later: ask{lifetime: time.Minute}, upstream: 2},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			var clock stoppedClock
			r := newRig(t, "lce+lru", clock.install)
			first, later := r.client(), r.client()
			r.take(first, c.first.frame())
			clock.advance(c.after)
			r.take(later, c.later.frame())
			r.locked(func() { fixture.Equal(t, "Interests upstream", r.counts.forwarded, c.upstream) })

			r.behind.send(dataFor("/x", 1))
			fixture.Equal(t, "the first has Data", first.next().Nack, false)
			fixture.Equal(t, "the later has Data", later.next().Nack, false)
		})
	}
}

func TestOneDataForEachPITToken(t *testing.T) {
	r := newRig(t, "lce+lru", unchanged)
	client := r.client()
	r.take(client, ask{token: []byte{1}}.frame())
	r.take(client, ask{token: []byte{2}, mustBeFresh: true}.frame())
	r.take(client, ask{token: []byte{3}, hint: "/east"}.frame())
	r.take(client, ask{token: []byte{3}, hint: "/east"}.frame())
	r.behind.send(dataFor("/x", 1))

	tokens := slices.Concat(client.next().PitToken, client.next().PitToken, client.next().PitToken)
	slices.Sort(tokens)
	fixture.Equal(t, "tokens", string(tokens), "\x01\x02\x03")
	refused(client, "/localhost/nothing-more-came", ndnlp.NoRoute)
}

func TestALoopIsRefusedThoughTheStoreHasTheData(t *testing.T) {
	r := newRig(t, "lce+lru", unchanged)
	first, second := r.client(), r.client()
	r.fetch(first, "/a", 1)
	looping := interestFor("/a")
	first.send(looping)
	fixture.Equal(t, "the first is refused", first.next().Nack, false)
	second.send(looping)
	fixture.Equal(t, "the second", second.next().Reason, ndnlp.Duplicate)
}

func TestHopLimitZeroIsDroppedWithNoNack(t *testing.T) {
	r := newRig(t, "lce+lru", unchanged)
	client := r.client()
	client.send(ask{hopLimit: []byte{0}}.frame())
	r.fetch(client, "/x", 1)

	client.send(ask{hopLimit: []byte{0}}.frame())
	r.fetch(client, "/not-even-from-the-store", 1)
	r.locked(func() { fixture.Equal(t, "counted", r.counts.dropped[hopLimitZero], 2) })
}

func TestACongestionMarkIsPassedOnAndNotStored(t *testing.T) {
	r := newRig(t, "lce+lru", unchanged)
	client := r.client()
	asked := interestFor("/x")
	asked.CongestionMark = 2
	client.send(asked)
	fixture.Equal(t, "on the Interest", r.behind.next().CongestionMark, 2)

	field := []byte{0xfd, 0x03, 0x40, 1, 1} // type 832
	data := dataFor("/x", 1).Packet
	marked := tlv.Append(nil, 100, tlv.Append(field, 80, data))
	r.behind.sendBytes(marked)
	got := client.next()
	fixture.Equal(t, "on the Data", bytes.Equal(got.Append(nil), marked), true)

	client.send(asked)
	fixture.Equal(t, "on Data from the store", client.next().CongestionMark, 0)
}

func TestAnInvalidPacketFromTheUpstreamIsPassedOver(t *testing.T) {
	decoy := dataFor("/x", 99).Packet
	invalid := map[string][]byte{
		"an unknown type":          tlv.Append(nil, 99, decoy),
		"a long type":              tlv.Append(nil, 70_000, decoy),
		"over the limit":           dataFor("/x", 9500).Packet,
		"far over the limit":       tlv.Append(nil, packet.DataType, bytes.Repeat(decoy, 2000)),
		"a length that is padded":  {packet.DataType, tlv.Follows2, 0, 1, 0},
		"rubbish within":           {packet.DataType, 3, 1, 2, 3},
		"a field not to be passed": {100, 3, 84, 1, 1},
	}
	for name, wire := range invalid {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "lce+lru", unchanged)
			client := r.client()
			r.take(client, interestFor("/x"))

			good := dataFor("/x", 1).Packet
			r.behind.sendBytes(wire[:2])
			time.Sleep(time.Millisecond) // so that the head is likely to come in two reads
			r.behind.sendBytes(slices.Concat(wire[2:], good))
			fixture.Equal(t, "the next packet comes", bytes.Equal(client.next().Packet, good), true)
			r.locked(func() { fixture.Equal(t, "counted", r.counts.dropped[malformed], 1) })
		})
	}
}

func TestAnUpstreamThatIsOutOfStepIsDialledAgain(t *testing.T) {
	r := newRig(t, "lce+lru", unchanged)
	client := r.client()
	r.take(client, interestFor("/x"))
	r.behind.sendBytes(bytes.Repeat([]byte{0xfe}, 20))
	fixture.Equal(t, "what was pending", client.next().Reason, ndnlp.NoRoute)
	r.accept()
	r.fetch(client, "/x", 1)
}

func TestPendingInterestsAreRefusedWhenTheUpstreamIsLost(t *testing.T) {
	rigs := map[string]func(testing.TB, string, func(*Config)) *rig{"tcp": newRig, "udp": newUDPRig}
	for name, newRig := range rigs {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "lce+lru", unchanged)
			first, second := r.client(), r.client()
			r.take(first, ask{lifetime: time.Minute, token: []byte{7}}.frame())
			r.take(second, ask{lifetime: time.Minute}.frame())
			r.behind.next()

			fixture.Check(t, r.behind.Close())
			nack := first.next()
			fixture.Equal(t, "the first", nack.Reason, ndnlp.NoRoute)
			fixture.Equal(t, "its token", string(nack.PitToken), "\x07")
			fixture.Equal(t, "the second", second.next().Reason, ndnlp.NoRoute)
			r.locked(func() { fixture.Equal(t, "still pending", r.forwarder.Pending(), 0) })
		})
	}
}
