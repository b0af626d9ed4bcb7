package exchange_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/coordination/exchange"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

func linkWith(t *testing.T, minRate ndncache.Mbps, subcarrier ndncache.MHz) *exchange.Link {
	u := exchange.PaperUplink()
	u.MinRate, u.Subcarrier = minRate, subcarrier
	return fixture.Must(exchange.NewLink(u))(t)
}

func gains(one, two exchange.Side, c12, c21 float64) (v1, v2 float64) {
	return c12*one.Chance*0.7 + c21*two.Chance*float64(two.Gain), c21*two.Chance*0.7 + c12*one.Chance*float64(one.Gain)
}

func TestClosedForms(t *testing.T) {
	type outage struct {
		Distance            float64       `json:"distance_m"`
		MinRate             ndncache.Mbps `json:"min_rate_mbps"`
		Probability, Metres float64
	}
	want := fixture.JSON[struct {
		Outage   []outage
		Radius   []outage `json:"radius_at_10_percent_outage"`
		Exchange []struct {
			Between ndncache.Gain `json:"gain_ij"`
			Direct  ndncache.Gain `json:"gain_j0"`
			Lent    ndncache.MHz  `json:"handed_over_mhz"`
			Rate    ndncache.Mbps `json:"forwarder_rate_mbps"`
			Gain    ndncache.Mbps `json:"forwarder_gain_mbps"`
		}
		Bargain []struct {
			P12, P21, C12, C21 float64
			U12, U21           ndncache.Mbps
		}
	}](t, "reference/closed-forms.json")
	for _, w := range append(want.Outage, want.Radius...) {
		fixture.Near(t, "outage", linkWith(t, w.MinRate, 0.01).Outage(exchange.MeanGain(w.Distance+w.Metres)), cmp.Or(w.Probability, 0.1), 1e-6)
	}
	for _, w := range want.Exchange {
		got, supportable := linkWith(t, 0.7, 0).Exchange(w.Between, w.Direct)
		fixture.Equal(t, "supportable", supportable, w.Lent > 0)
		fixture.Near(t, "lent", got.Lent, w.Lent, 1e-6)
		fixture.Near(t, "rate", got.RelayRate, w.Rate, 1e-6)
		fixture.Near(t, "gain", got.RelayGain, w.Gain, 1e-6)
		whole, _ := linkWith(t, 0.7, 0.01).Exchange(w.Between, w.Direct)
		fixture.Near(t, "whole subcarriers, in the source's favour", whole.Lent, ndncache.MHz(math.Floor(100*float64(w.Lent))/100), 1e-9)
	}
	for _, w := range want.Bargain {
		c12, c21 := exchange.Bargain(exchange.Side{Chance: w.P12, Gain: w.U12}, exchange.Side{Chance: w.P21, Gain: w.U21}, 0.7)
		fixture.Near(t, "c12", c12, w.C12, 1e-3)
		fixture.Near(t, "c21", c21, w.C21, 1e-3)
	}
}

func TestTheBargainBeatsAGridAndHarmsNobody(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	side := func() exchange.Side {
		return exchange.Side{Chance: random.Float64() * float64(min(1, random.IntN(8))), Gain: ndncache.Mbps(2*random.Float64() - 1)}
	}
	for range 1000 {
		one, two := side(), side()
		c12, c21 := exchange.Bargain(one, two, 0.7)
		v1, v2 := gains(one, two, c12, c21)
		if !(min(v1, v2, c12, c21) >= 0 && max(c12, c21) <= 1) {
			t.Fatalf("%v and %v settle on %v and %v, for gains of %v and %v", one, two, c12, c21, v1, v2)
		}
		for i := range 51 * 51 {
			if a, b := gains(one, two, float64(i/51)/50, float64(i%51)/50); a >= 0 && b >= 0 && a*b > v1*v2+1e-12 {
				t.Fatalf("%v and %v settle on a product of %v, and the grid finds %v", one, two, v1*v2, a*b)
			}
		}
	}
}

func TestExpectationsMatchDraws(t *testing.T) {
	const draws = 400_000
	link, random := linkWith(t, 0.7, 0.01), rand.New(rand.NewPCG(2, 2))
	for _, metres := range [][3]float64{{900, 500, 450}, {700, 100, 700}, {1000, 900, 100}} {
		draw := func(i int) ndncache.Gain { return exchange.MeanGain(metres[i]) * ndncache.Gain(random.ExpFloat64()) }
		var count, sum ndncache.Mbps
		for range draws {
			if terms, supportable := link.Exchange(draw(1), draw(2)); supportable && link.InOutage(draw(0)) {
				count, sum = count+1, sum+terms.RelayGain
			}
		}
		got := link.Expect(exchange.MeanGain(metres[0]), exchange.MeanGain(metres[1]), exchange.MeanGain(metres[2]))
		fixture.Near(t, "P", got.Chance, float64(count/draws), 0.003)
		fixture.Near(t, "u", got.Gain, sum/count, 0.01)
	}
}

func TestALoneRequest(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for literal, want := range map[bool]float64{false: 0.2, true: 1} {
		taken := 0.0
		for range 10_000 {
			taken += float64(exchange.Pick([]float64{0.2}, literal, random)+1) / 10_000
		}
		fixture.Near(t, "share taken", taken, want, 0.015)
	}
}

// Two fixed nodes in a replay must fare as the model says, through real messages and online estimates.
func TestTheReplayMatchesTheModel(t *testing.T) {
	s := fixture.Must(replay.ParseScenario("pair", strings.NewReader(`
duration = "30000s"
radios = [{ standard = "ideal", range = 5000 }]
groups = [{ name = "pair", at = [[550, 0], [1100, 0]], radios = ["ideal"] }, { name = "ap", at = [[0, 0]], roles = ["station"] }]
uplink = { nodes = "pair" }`)))(t)
	r, link := fixture.Must(replay.Load(t.Context(), s))(t), linkWith(t, 0.7, 0.01)
	near, far := exchange.MeanGain(550), exchange.MeanGain(1100)
	one, two := link.Expect(near, near, far), link.Expect(far, near, near)
	c12, c21 := exchange.Bargain(one, two, 0.7)
	for accept, c := range map[string][2]float64{"never": {0, 0}, "always": {1, 1}, "bargain": {c12, c21}} {
		got := fixture.Must(r.Run(t.Context(), []replay.Policy{{Build: fixture.Must(ndnroam.Parse("exchange:accept=" + accept))(t)}}, replay.RunOptions{}))(t)[0].Uplink
		v1, v2 := gains(one, two, c[0], c[1])
		fixture.Near(t, accept+" outage", got.Outage, (link.Outage(near)+link.Outage(far)-c[0]*one.Chance-c[1]*two.Chance)/2, 0.012)
		fixture.Near(t, accept+" gain", got.MeanGain, (v1+v2)/2, 0.008)
		fixture.Equal(t, accept+" leaves the relay worse off", got.WorseOff > 0, v1 < 0)
	}
}

func ExampleBargain() {
	// Node 1 needs help nine times as often as node 2, and helping costs both.
	c12, c21 := exchange.Bargain(exchange.Side{Chance: 0.9, Gain: -0.2}, exchange.Side{Chance: 0.1, Gain: -0.1}, 0.7)
	fmt.Printf("2 helps %.0f%% of the time, and 1 helps %.0f%%\n", 100*c12, 100*c21)
	// Output: 2 helps 20% of the time, and 1 helps 100%
}
