package link

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// beacons has every node reserve for a broadcast, from a phase of its own.
func (c *bench) beacons(nodes int, size int32, period time.Duration, until ndncache.Time) {
	phases := rand.New(rand.NewPCG(5, 6))
	var port event.Port
	port = c.queue.Attach(call(func(e event.Event) {
		c.Medium.(Reserver).SendPeriodic(e.At, Packet{From: e.A, To: Broadcast, Size: size}, period)
		if next := e.At.Add(period); next < until {
			port.Schedule(next, 0, e.A, 0)
		}
	}))
	for node := range int32(nodes) {
		port.Schedule(ndncache.Time(phases.Int64N(int64(period))), 0, node, 0)
	}
}

// highway has four lanes, two each way, at 70 km/h.
func highway(metres, perMetre float64) []geo.Track {
	random := rand.New(rand.NewPCG(7, 8))
	tracks := make([]geo.Track, int(metres*perMetre))
	for i := range tracks {
		lane := float64(i % 4)
		from := geo.Point{X: metres * ((float64(i)+random.Float64())/float64(len(tracks)) - 0.5), Y: 4 * lane}
		to := geo.Point{X: from.X + math.Copysign(70/3.6*forGood, lane-1.5), Y: from.Y}
		tracks[i].Paths = []geo.Path{{{T: 0, Point: from}, {T: forGood, Point: to}}}
	}
	return tracks
}

// deliveryOnHighway returns the share of beacons received at each 25 m, by the vehicles that are far from the road's ends.
func deliveryOnHighway(t *testing.T, setting fixture.Row) (shares [21]float64) {
	const (
		road, middle  = 4000, 1500
		settled, over = 4000 * millisecond, 9000 * millisecond
	)
	// The reference has QPSK with a code of rate 0.7 if there are four subchannels, and otherwise of 0.5.
	// With 9 symbols of data in each slot, a code of rate 1 would carry 10.8 Mbps.
	mbps := map[string]float64{"4": 7.6, "2": 5.4}[setting["subchannels"]]
	own := SidelinkSettings{Numerology: new(0), Subchannels: int(setting.Number("subchannels"))}
	s := RadioSettings{PowerDBm: new(setting.Number("dbm")), Mbps: mbps, Sidelink: own}
	tracks := highway(road, setting.Number("vehicles_per_m"))
	c := onChannel(t, "5g-sidelink", s, channel.Settings{Kind: channel.KindCalled("winner-b1"), Height: 1.5}, tracks)

	xOf := func(node int32) float64 {
		p := tracks[node].Paths[0]
		return p[0].X + (p[1].X-p[0].X)*c.queue.Now.Seconds()/forGood
	}
	var chances [len(shares)]float64
	count := func(in *[len(shares)]float64, from, to int32) {
		step := int(math.Abs(xOf(from)-xOf(to))/25 + 0.5)
		if c.queue.Now >= settled && from != to && math.Abs(xOf(to)) < middle/2 && step < len(in) {
			in[step]++
		}
	}
	c.onReceive = func(_ ndncache.Time, node int32, p Packet) { count(&shares, p.From, node) }
	c.onDone = func(p Packet, _ bool) {
		for node := int32(0); c.queue.Now >= settled && int(node) < len(tracks); node++ {
			count(&chances, p.From, node)
		}
	}
	c.beacons(len(tracks), 190-sidelinkHeader, time.Second/time.Duration(setting.Number("hz")), over)
	c.runToTheEnd()
	for i := range shares {
		shares[i] /= chances[i]
	}
	return shares
}

var allHighways = flag.Bool("all-highways", false, "check mode 4 in every setting of the reference, which takes a minute")

func TestMode4MatchesTheReferenceCurves(t *testing.T) {
	fixture.Long(t)
	for rows := range slices.Chunk(fixture.Rows(t, "reference/channel/sepulcre-cv2x-mode4-pdr.csv"), 21) {
		first := rows[0]
		t.Run(fmt.Sprint(first["vehicles_per_m"], ",", first["hz"], "Hz,", first["dbm"], "dBm,", first["subchannels"]), func(t *testing.T) {
			isQuick := first["vehicles_per_m"] == "0.1" && first["hz"] == "10" && first["dbm"] == "20"
			if !isQuick && !*allHighways {
				t.Skip("it needs -all-highways")
			}
			t.Parallel()
			var fromSimulated, fromAnalytic float64
			for i, share := range deliveryOnHighway(t, first) {
				const aim, samplingError = 0.06, 0.01
				fixture.Near(t, "at "+rows[i]["distance_m"], share, rows[i].Number("pdr_simulated"), aim+samplingError)
				fromSimulated = max(fromSimulated, math.Abs(share-rows[i].Number("pdr_simulated")))
				fromAnalytic = max(fromAnalytic, math.Abs(share-rows[i].Number("pdr_analytic")))
			}
			t.Logf("the largest gaps: %.3f from the simulation, and %.3f from the analysis", fromSimulated, fromAnalytic)
		})
	}
}

func TestOneOffBlocksCollideByChance(t *testing.T) {
	// All pick at once among the 40 slots of the window, and each block takes the whole band.
	const senders, rounds = 10, 500
	c := onDisc(t, "5g-sidelink", RadioSettings{Queue: 9}, senders+1, allInRange(senders+1))
	for round := range ndncache.Time(rounds) {
		for node := range int32(senders) {
			c.sendAt(round*100*millisecond, Packet{From: node + 1, To: Broadcast, Size: 900})
		}
	}
	c.runToTheEnd()
	fixture.Near(t, "share received", float64(c.received[0])/(senders*rounds), math.Pow(39.0/40, senders-1), 0.02)
	fixture.Equal(t, "receptions and collisions", c.counters.Receptions+c.counters.Collisions, senders*senders*rounds)
}

func TestReservationsAvoidEachOther(t *testing.T) {
	fixture.Long(t)
	// 100 nodes fill half of the 200 slots of a period. By chance alone, (199/200)^99 = 0.61 would get through.
	const nodes, periods = 100, 100
	c := onDisc(t, "5g-sidelink", RadioSettings{Queue: 9}, nodes, allInRange(nodes))
	c.beacons(nodes, 900, 100*time.Millisecond, periods*100*millisecond)
	c.runToTheEnd()
	share := float64(c.counters.Receptions) / (nodes * (nodes - 1) * periods)
	fixture.Equal(t, fmt.Sprint("a share of ", share, " is well over chance"), share > 0.8 && share < 1, true)
}

func TestANodeThatSendsCannotReceive(t *testing.T) {
	s := RadioSettings{Queue: 9, Sidelink: SidelinkSettings{Numerology: new(0), SelectionWindow: time.Millisecond}}
	c := onDisc(t, "5g-sidelink", s, 2, allInRange(2))
	c.Send(0, Packet{From: 0, To: Broadcast, Size: 50})
	c.Send(0, Packet{From: 1, To: Broadcast, Size: 50})
	c.runToTheEnd()
	fixture.Equal(t, "received", len(c.received), 0)
}

func TestRetransmissionsGiveMoreChances(t *testing.T) {
	// Under Rayleigh fading, a frame whose mean is the level of detection is detected with the chance 1/e.
	const packets = 3000
	for _, want := range []struct {
		name           string
		to             int32
		own            SidelinkSettings
		chances        float64
		isAcknowledged bool
	}{
		{name: "a broadcast", to: Broadcast, chances: 1},
		{name: "repeated", to: Broadcast, own: SidelinkSettings{Repeats: 2}, chances: 3},
		{name: "a unicast", chances: 4, isAcknowledged: true},
		{name: "a unicast on LTE", own: SidelinkSettings{Numerology: new(0), Repeats: 1}, chances: 2},
	} {
		s := RadioSettings{PowerDBm: new(20.0), DetectionDBm: -80, Sidelink: want.own}
		c := onChannel(t, "5g-sidelink", s, logDistance(4, 1), inLine(0, heardAt(-80)))
		for i := range ndncache.Time(packets) {
			c.sendAt(i*200*millisecond, Packet{From: 1, To: want.to, Size: 100})
		}
		c.runToTheEnd()
		share := 1 - math.Pow(1-1/math.E, want.chances)
		fixture.Near(t, want.name, float64(c.received[0])/packets, share, 0.03)
		if want.isAcknowledged {
			fixture.Equal(t, "delivered", c.delivered, c.received[0])
			fixture.Near(t, "frames for each", float64(c.counters.Frames)/packets, share*math.E, 0.07)
		} else {
			fixture.Equal(t, want.name+": frames", float64(c.counters.Frames), want.chances*packets)
		}
	}
}

func TestALoneSenderFillsTheSlots(t *testing.T) {
	// 48 resource blocks of 162 bits, less the header, in each half millisecond.
	own := SidelinkSettings{SelectionWindow: 4 * time.Millisecond}
	c := onDisc(t, "5g-sidelink", RadioSettings{Queue: 64, Sidelink: own}, 2, allInRange(2))
	fixture.Near(t, "Mbps", c.goodput(964, 2), 964*8*2000/1e6, 0.5)
}

func TestASidelinkThatCannotWorkIsRefused(t *testing.T) {
	for want, s := range map[string]RadioSettings{
		"subchannels: each would have 2": {Sidelink: SidelinkSettings{Subchannels: 25}},
		"mhz: that makes 100":            {Sidelink: SidelinkSettings{MHz: 400}},
		"from 2.7 to 81 Mbps":            {Mbps: 500},
	} {
		_, err := sidelinkKind.Prepare(s)
		fixture.Fails(t, err, want)
	}
}
