package link

import (
	"fmt"
	"math"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

func TestAggregationMatchesNS3(t *testing.T) {
	fixture.Long(t)
	var worst float64
	for _, row := range fixture.Rows(t, "reference/channel/ampdu.csv") {
		own := WiFiSettings{AMPDUBytes: new(int(row.Number("max_ampdu_bytes"))), ShortGuard: row["guard_ns"] == "400"}
		s := RadioSettings{Mbps: 65, Queue: 256, WiFi: own}
		want := row.Number("goodput_mbps")
		for _, c := range []*bench{onDisc(t, "802.11n", s, 2, allInRange(2)), onChannel(t, "802.11n", s, logDistance(2, 0), inLine(0, 5))} {
			got := c.goodput(int32(row.Number("payload_bytes")), 3)
			fixture.Near(t, fmt.Sprint(row), got, want, 0.03*want)
			fixture.Near(t, "MPDUs in each", float64(c.received[0])/float64(c.counters.Frames), row.Number("mpdus_per_ppdu"), 0.2)
			worst = max(worst, math.Abs(got/want-1))
		}
	}
	t.Logf("the largest gap: %.1f%%", 100*worst)
}

func TestPacketsForOneNodeAreGatheredFromTheQueue(t *testing.T) {
	c := onDisc(t, "802.11n", RadioSettings{Queue: 100, WiFi: WiFiSettings{AMPDUBytes: new(65535)}}, 4, allInRange(4))
	for i := range int32(30) {
		c.Send(0, Packet{From: 0, To: 1 + i%3, Size: 500})
	}
	c.Send(0, Packet{From: 0, To: Broadcast, Size: 500})
	c.Send(0, Packet{From: 0, To: Broadcast, Size: 500})
	c.runToTheEnd()
	fixture.Equal(t, "received", fmt.Sprint(c.received), "map[1:12 2:12 3:12]")
	fixture.Equal(t, "frames", c.counters.Frames, 3+2)
}

func TestOnlyTheLostPartsOfAnAggregateGoAgain(t *testing.T) {
	// At an SINR that loses one MPDU in five, a block acknowledgement keeps nearly four fifths of the rate.
	s := RadioSettings{Mbps: 65, WiFi: WiFiSettings{AMPDUBytes: new(65535)}}
	mode := fixture.Must(dot11n.at(65, s.WiFi))(t)
	signal := float64(dot11n.noise(s)) * mode.data.errors().SINRFor(8*1544, 0.8)
	s.GHz = 5.9
	c := onChannel(t, "802.11n", s, logDistance(4, 0), inLine(0, heardAt(10*math.Log10(signal))))
	fixture.Near(t, "share of ns-3's rate without loss", c.goodput(1500, 3)/60.88, 0.78, 0.03)
}

func TestTheRateFollowsTheSignal(t *testing.T) {
	fixture.Long(t)
	t.Run("sensitive, in light fading", func(t *testing.T) { checkAdaptation(t, -101, 3) })
	t.Run("stock, in deep fading", func(t *testing.T) { checkAdaptation(t, -82, 0.75) })
}

func checkAdaptation(t *testing.T, detection, m float64) {
	var before float64
	for dBm := -82.0; dBm <= -64; dBm += 6 {
		goodput := func(mbps float64) float64 {
			s := RadioSettings{Mbps: mbps, GHz: 5.9, DetectionDBm: detection, WiFi: WiFiSettings{AMPDUBytes: new(65535)}}
			return onChannel(t, "802.11n", s, logDistance(4, m), inLine(0, heardAt(dBm))).goodput(1500, 8)
		}
		var bestFixed float64
		for _, mbps := range dot11n.rates {
			bestFixed = max(bestFixed, goodput(mbps))
		}
		adapted := goodput(0)
		t.Logf("%v dBm: %.1f Mbps, and %.1f at the best fixed rate", dBm, adapted, bestFixed)
		if adapted < 0.9*bestFixed || adapted <= before {
			t.Errorf("at %v dBm it gets %.1f Mbps; the best fixed rate gets %.1f, and 6 dB less got %.1f", dBm, adapted, bestFixed, before)
		}
		before = adapted
	}
}

func TestTheRateHeedsInterference(t *testing.T) {
	// Node 2 floods the receiver from where the sender cannot sense it. The signal is 29 dB above the noise, and 14 above that.
	s := RadioSettings{GHz: 5.9, DetectionDBm: -70}
	c := onChannel(t, "802.11n", s, logDistance(4, 0), inLine(0, heardAt(-65), -heardAt(-79)))
	c.Send(0, Packet{From: 2, To: Broadcast, Size: 1500})
	c.goodput(1500, 1)
	chosen := c.Medium.(*wifi).adapter.modeFor(c.queue.Now, 1, 0, 0).data.mbps
	fixture.Equal(t, fmt.Sprint(chosen, " Mbps is 16-QAM's"), chosen == 26 || chosen == 39, true)
}

// TestFromTheRoadsideToACar reports how far the defaults are from a drive in Porto, on which other networks shared the band.
// Nothing is fitted to it. It holds only that both fall with distance, and that an idle band carries more.
func TestFromTheRoadsideToACar(t *testing.T) {
	fixture.Long(t)
	const step, steps, trials = 25, 6, 40
	var distances [steps][]float64
	var field [steps]float64
	for _, row := range fixture.Rows(t, "data/field/porto-80211n-v2i.csv") {
		d := row.Number("receiverDist")
		if row.Number("isInLap") == 1 && row.Number("isIperfOn") == 1 && row["channelBw"] == "20" && d < step*steps {
			distances[int(d/step)] = append(distances[int(d/step)], d)
			field[int(d/step)] += 8 * row.Number("nBytesReceived") / 1e6
		}
	}

	air := channel.Settings{Kind: channel.KindCalled("urban"), NearM: 1.5, FarM: 0.75}
	var ours [steps]float64
	for bin, all := range distances {
		field[bin] /= float64(len(all))
		var visits geo.Track
		for i := range trials {
			sin, cos := math.Sincos(float64(i))
			d := all[i*len(all)/trials]
			stop := geo.Fixed("", geo.Point{X: d * cos, Y: d * sin}, geo.Seconds(i)/2, geo.Seconds(i+1)/2)
			visits.Paths = append(visits.Paths, stop.Paths...)
		}
		tracks := append([]geo.Track{visits}, inLine(0)...)
		ours[bin] = onChannel(t, "802.11n", RadioSettings{GHz: 2.437}, air, tracks).goodput(1500, trials/2)
		fixture.Equal(t, "an idle band carries more", ours[bin] > field[bin], true)
	}
	fixture.Equal(t, "it falls with distance", ours[steps-1] < ours[0]*2/3, true)
	t.Logf("Mbps by steps of 25 m: %.1f in the field, and %.1f here", field, ours)
}
