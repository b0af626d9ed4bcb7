package link

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// TestTheBooksBalanceOnLinksThatHalfWork sends packets of all sizes in a crowd, under fading.
func TestTheBooksBalanceOnLinksThatHalfWork(t *testing.T) {
	const nodes, packets = 8, 1500
	for _, c := range []struct {
		kind string
		RadioSettings
	}{
		{kind: "802.11p"},
		{kind: "802.11b", RadioSettings: RadioSettings{WiFi: WiFiSettings{AdaptRate: new(true)}}},
		{kind: "802.11n"},
		{kind: "802.11n", RadioSettings: RadioSettings{Overhear: true}},
		{kind: "5g-sidelink"},
		{kind: "5g-sidelink", RadioSettings: RadioSettings{Overhear: true, Sidelink: SidelinkSettings{Repeats: 1, Numerology: new(2)}}},
	} {
		random := rand.New(rand.NewPCG(3, 4))
		b := onChannel(t, c.kind, c.RadioSettings, logDistance(2.4, 1), inLine(0, 30, 90, 160, 250, 260, 400, 700))
		var hasIt [packets][nodes]bool
		var isDone [packets]bool
		b.onReceive = func(_ ndncache.Time, node int32, p Packet) {
			isRight := !hasIt[p.Handle][node] && !isDone[p.Handle] && node != p.From && (p.isFor(node) || c.Overhear)
			fixture.Equal(t, c.kind+": it comes once, in time, to whom it may", isRight, true)
			hasIt[p.Handle][node] = true
		}
		b.onDone = func(p Packet, delivered bool) {
			isRight := !isDone[p.Handle] && (!delivered || p.To == Broadcast || hasIt[p.Handle][p.To])
			fixture.Equal(t, c.kind+": it is done once, and delivered only if it arrived", isRight, true)
			isDone[p.Handle] = true
		}
		for i := range int32(packets) {
			p := Packet{Handle: i, From: random.Int32N(nodes), To: random.Int32N(nodes), Size: 1 + random.Int32N(200<<(i%10))}
			if p.To == p.From {
				p.To = Broadcast
			}
			b.sendAt(ndncache.Time(random.Int64N(int64(20*time.Second))), p)
		}
		b.runToTheEnd()
		fixture.Equal(t, c.kind+": done or refused", b.delivered+b.givenUp+int(b.counters.QueueDrops), packets)
		fixture.Equal(t, c.kind+": given up", int64(b.givenUp), b.counters.Undelivered)
		fixture.Equal(t, c.kind+": many of both", min(b.delivered, b.givenUp) > 200, true)
	}
}
