package link

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

const millisecond = 1000 * microsecond

// TestALoneSenderMatchesNS3 also holds the stock profile to its closed form.
func TestALoneSenderMatchesNS3(t *testing.T) {
	fixture.Long(t)
	const frames = 4000
	profiles := map[string]RadioSettings{"stock": {}, "sensitive": {DetectionDBm: -101, WiFi: WiFiSettings{Decoder: "hard"}}}
	shapes := map[string][2]float64{"none": {0, 0}, "default": {1.5, 0.75}, "m1": {1, 1}, "m3": {3, 3}}
	experiments := map[string][]fixture.Row{}
	for _, row := range fixture.Rows(t, "reference/channel/lone.csv") {
		key := row["profile"] + row["exponent"] + row["fading"] + row["payload_bytes"]
		experiments[key] = append(experiments[key], row)
	}

	worst := map[string]float64{}
	for _, rows := range experiments {
		profile, shape := rows[0]["profile"], shapes[rows[0]["fading"]]
		air := logDistance(rows[0].Number("exponent"), shape[0])
		air.FarM = shape[1]
		xs := []float64{0}
		for _, row := range rows {
			xs = append(xs, row.Number("distance_m"))
		}
		c := onChannel(t, "802.11p", profiles[profile], air, inLine(xs...))
		for i := range ndncache.Time(frames) {
			c.sendAt(i*10*millisecond, Packet{To: Broadcast, Size: int32(rows[0].Number("payload_bytes"))})
		}
		c.runToTheEnd()

		for i, row := range rows {
			share := float64(c.received[int32(i+1)]) / frames
			worst[profile] = max(worst[profile], math.Abs(share-row.Number("share_received")))
			fixture.Near(t, fmt.Sprint(row), share, row.Number("share_received"), 0.03)

			m := shape[1]
			if xs[i+1] < 80 {
				m = shape[0]
			}
			if profile == "stock" && m > 0 {
				closedForm := mathext.GammaIncRegComp(m, m*channel.DB(-82-row.Number("mean_rx_dbm")).Ratio())
				worst["closed form"] = max(worst["closed form"], math.Abs(share-closedForm))
				fixture.Near(t, fmt.Sprint("the closed form of ", row), share, closedForm, 0.03)
			}
		}
	}
	t.Logf("the largest gaps: %.3f from stock, %.3f from its closed form, %.3f from sensitive",
		worst["stock"], worst["closed form"], worst["sensitive"])
}

// heardAt is where a sender stands to be heard at the origin with so many dBm, under an exponent of 4.
func heardAt(dBm float64) float64 { return math.Pow(10, (20-47.865-dBm)/40) }

// A burst is one frame that is put on the air whatever its sender senses.
type burst struct {
	dBm float64
	at  ndncache.Time
}

// hearBursts lets node 0 hear frames of 1,000 B, from the nodes numbered from 1. It returns whose it
// received, and whether it senses the medium busy just after the last has started.
func hearBursts(t *testing.T, s RadioSettings, bursts ...burst) (from []int32, isBusy bool) {
	xs := []float64{0}
	for _, b := range bursts {
		xs = append(xs, heardAt(b.dBm))
	}
	c := onChannel(t, "802.11p", s, logDistance(4, 0), inLine(xs...))
	m := c.Medium.(*wifi)
	f := &frame{to: Broadcast, size: 1036, mode: m.fixed}
	start := c.queue.Attach(call(func(e event.Event) {
		m.air.start(e.At, e.A, f)
		isBusy = m.stations[0].busy > 0
	}))
	end := c.queue.Attach(call(func(e event.Event) {
		if received, _ := m.air.end(e.At, e.A, f, noNAV); isAmong(received, 0) {
			from = append(from, e.A)
		}
	}))
	for i, b := range bursts {
		start.Schedule(b.at, 0, int32(i+1), 0)
		end.Schedule(b.at+f.airtime(), 0, int32(i+1), 0)
	}
	c.runToTheEnd()
	fixture.Equal(t, "busy at the end", m.stations[0].busy, 0)
	return from, isBusy
}

func TestWhichFrameIsReceived(t *testing.T) {
	const soon, later = 3 * microsecond, 100 * microsecond
	weak := func(count int, at ndncache.Time) []burst { return slices.Repeat([]burst{{dBm: -88, at: at}}, count) }
	for _, c := range []struct {
		name   string
		bursts []burst
		want   string
	}{
		{name: "just above detection", bursts: []burst{{dBm: -81.9}}, want: "[1]"},
		{name: "just below it", bursts: []burst{{dBm: -82.1}}, want: "[]"},
		{name: "a weaker one comes later", bursts: []burst{{dBm: -60}, {dBm: -70, at: later}}, want: "[1]"},
		{name: "a stronger one comes later", bursts: []burst{{dBm: -70}, {dBm: -50, at: later}}, want: "[]"},
		{name: "a stronger one comes at once", bursts: []burst{{dBm: -70}, {dBm: -50, at: soon}}, want: "[2]"},
		{name: "two alike come at once", bursts: []burst{{dBm: -70}, {dBm: -72, at: soon}}, want: "[]"},
		{name: "a third is stronger than both", bursts: []burst{{dBm: -70}, {dBm: -71}, {dBm: -50, at: later}}, want: "[3]"},
		{name: "it follows one that was too weak", bursts: []burst{{dBm: -85}, {dBm: -70, at: later}}, want: "[2]"},
		{name: "one weak one before", bursts: append(weak(1, 0), burst{dBm: -80, at: later}), want: "[2]"},
		{name: "four weak ones before", bursts: append(weak(4, 0), burst{dBm: -80, at: later}), want: "[]"},
		{name: "six weak ones after", bursts: append([]burst{{dBm: -80}}, weak(6, later)...), want: "[]"},
		{name: "a weak one alone before", bursts: []burst{{dBm: -83}, {dBm: -80, at: later}}, want: "[]"},
		{name: "many under the floor", bursts: append(slices.Repeat([]burst{{dBm: -101.5}}, 200), burst{dBm: -81, at: later}), want: "[201]"},
	} {
		from, _ := hearBursts(t, RadioSettings{}, c.bursts...)
		fixture.Equal(t, c.name, fmt.Sprint(from), c.want)
	}
}

func TestWhenTheMediumIsBusy(t *testing.T) {
	deaf := RadioSettings{DetectionDBm: -40}
	at82 := RadioSettings{WiFi: WiFiSettings{CarrierSenseDBm: -82}}
	for _, c := range []struct {
		name     string
		settings RadioSettings
		bursts   []burst
		want     bool
	}{
		{name: "a carrier", settings: deaf, bursts: []burst{{dBm: -84.9}}, want: true},
		{name: "no carrier", settings: deaf, bursts: []burst{{dBm: -85.1}}},
		{name: "receiving below it", settings: RadioSettings{DetectionDBm: -101}, bursts: []burst{{dBm: -90}}, want: true},
		{name: "120 add up to −62.2 dBm", settings: at82, bursts: slices.Repeat([]burst{{dBm: -83}}, 120)},
		{name: "130 add up to −61.9 dBm", settings: at82, bursts: slices.Repeat([]burst{{dBm: -83}}, 130), want: true},
	} {
		_, isBusy := hearBursts(t, c.settings, c.bursts...)
		fixture.Equal(t, c.name, isBusy, c.want)
	}
}

func TestAStrongChannelCarriesWhatADiscDoes(t *testing.T) {
	// ns-3's figure, as in TestSaturatedThroughput.
	c := onChannel(t, "802.11p", RadioSettings{}, logDistance(2, 0), inLine(0, 5))
	fixture.Near(t, "Mbps", c.goodput(1000, 5), 4.77, 0.05)
}

func TestAUnicastHasSevenChances(t *testing.T) {
	// Under Rayleigh fading, a frame whose mean is 2 dB under detection gets there with the chance exp(−10^0.2).
	const packets = 4000
	c := onChannel(t, "802.11p", RadioSettings{}, logDistance(4, 1), inLine(0, heardAt(-84)))
	for i := range ndncache.Time(packets) {
		c.sendAt(i*100*millisecond, Packet{From: 1, To: 0, Size: 100})
	}
	c.runToTheEnd()
	p := math.Exp(-channel.DB(2).Ratio())
	fixture.Near(t, "received", float64(c.received[0])/packets, 1-math.Pow(1-p, 7), 0.02)
	fixture.Near(t, "acknowledged", float64(c.delivered)/packets, 1-math.Pow(1-p*p, 7), 0.02)
}

func TestAPacketOutlastsLostAcknowledgements(t *testing.T) {
	// Under Rayleigh fading, a frame whose mean is the level of detection gets there with the chance 1/e.
	const packets, fragments, p = 1500, 4, 1 / math.E
	lone := RadioSettings{GHz: 5.9, DetectionDBm: -70, Mbps: 6.5}
	aggregated := lone
	aggregated.WiFi.AMPDUBytes = new(2000) // one fragment to a frame, so that each has a chance of its own
	for name, s := range map[string]RadioSettings{"alone": lone, "aggregated": aggregated} {
		c := onChannel(t, "802.11n", s, logDistance(4, 1), inLine(0, heardAt(-70)))
		for i := range ndncache.Time(packets) {
			c.sendAt(i*200*millisecond, Packet{From: 1, To: 0, Size: fragments * fragmentPayload})
		}
		c.runToTheEnd()
		fixture.Near(t, name+": received", float64(c.received[0])/packets, math.Pow(1-math.Pow(1-p, 7), fragments), 0.03)
		fixture.Near(t, name+": acknowledged", float64(c.delivered)/packets, math.Pow(1-math.Pow(1-p*p, 7), fragments), 0.03)
	}
}

func TestAFrameLostToNoiseIsNoCollision(t *testing.T) {
	// At 17.5 dB, a short frame comes through at 54 Mbps, and about half of the long ones do.
	c := onChannel(t, "802.11a", RadioSettings{GHz: 5.9}, logDistance(4, 0), inLine(0, heardAt(-94+17.5)))
	c.saturate(Broadcast, 1)
	fixture.Near(t, "share received", float64(c.counters.Receptions)/float64(c.counters.Frames), 0.5, 0.3)
	fixture.Equal(t, "collisions", c.counters.Collisions, 0)
}
