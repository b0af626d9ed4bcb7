package exchange_test

import (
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

// These are the paper's.
const (
	minRate    = 0.7
	subcarrier = 0.01
)

func linkWith(t *testing.T, rate ndncache.Mbps, step ndncache.MHz) *exchange.Link {
	uplink := exchange.PaperUplink()
	uplink.MinRate = rate
	uplink.Subcarrier = step
	return fixture.Must(exchange.NewLink(uplink))(t)
}

func gains(one, two exchange.Side, c12, c21 float64) (v1, v2 float64) {
	v1 = c12*one.Chance*minRate + c21*two.Chance*float64(two.Gain)
	v2 = c21*two.Chance*minRate + c12*one.Chance*float64(one.Gain)
	return v1, v2
}

type closedForms struct {
	Outage []struct {
		Metres      float64       `json:"distance_m"`
		MinRate     ndncache.Mbps `json:"min_rate_mbps"`
		Probability float64
	}
	Radius []struct {
		Metres  float64
		MinRate ndncache.Mbps `json:"min_rate_mbps"`
	} `json:"radius_at_10_percent_outage"`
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
}

func TestClosedForms(t *testing.T) {
	reference := fixture.JSON[closedForms](t, "reference/closed-forms.json")

	outageAt := func(metres float64, rate ndncache.Mbps) float64 {
		return linkWith(t, rate, subcarrier).Outage(exchange.MeanGain(metres))
	}
	for _, want := range reference.Outage {
		fixture.Near(t, "outage", outageAt(want.Metres, want.MinRate), want.Probability, 1e-6)
	}
	for _, want := range reference.Radius {
		fixture.Near(t, "outage at the radius", outageAt(want.Metres, want.MinRate), 0.1, 1e-6)
	}

	for _, want := range reference.Exchange {
		got, supportable := linkWith(t, minRate, 0).Exchange(want.Between, want.Direct)
		fixture.Equal(t, "supportable", supportable, want.Lent > 0)
		fixture.Near(t, "lent", got.Lent, want.Lent, 1e-6)
		fixture.Near(t, "rate", got.RelayRate, want.Rate, 1e-6)
		fixture.Near(t, "gain", got.RelayGain, want.Gain, 1e-6)

		whole, _ := linkWith(t, minRate, subcarrier).Exchange(want.Between, want.Direct)
		roundedDown := ndncache.MHz(math.Floor(100*float64(want.Lent)) / 100)
		fixture.Near(t, "whole subcarriers, in the source's favour", whole.Lent, roundedDown, 1e-9)
	}

	for _, want := range reference.Bargain {
		one := exchange.Side{Chance: want.P12, Gain: want.U12}
		two := exchange.Side{Chance: want.P21, Gain: want.U21}
		c12, c21 := exchange.Bargain(one, two, minRate)
		fixture.Near(t, "c12", c12, want.C12, 1e-3)
		fixture.Near(t, "c21", c21, want.C21, 1e-3)
	}
}

// drawSide never asks, one time in eight.
func drawSide(random *rand.Rand) exchange.Side {
	chance := random.Float64()
	if random.IntN(8) == 0 {
		chance = 0
	}
	return exchange.Side{Chance: chance, Gain: ndncache.Mbps(2*random.Float64() - 1)}
}

// bestOnAGrid returns the largest product of two gains that are not negative.
func bestOnAGrid(one, two exchange.Side) (best float64) {
	const steps = 50
	for i := range steps + 1 {
		for j := range steps + 1 {
			v1, v2 := gains(one, two, float64(i)/steps, float64(j)/steps)
			if v1 >= 0 && v2 >= 0 {
				best = max(best, v1*v2)
			}
		}
	}
	return best
}

func TestTheBargainBeatsAGridAndHarmsNobody(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		one, two := drawSide(random), drawSide(random)
		c12, c21 := exchange.Bargain(one, two, minRate)
		v1, v2 := gains(one, two, c12, c21)

		areChances := min(c12, c21) >= 0 && max(c12, c21) <= 1
		harmless := v1 >= 0 && v2 >= 0
		if !areChances || !harmless {
			t.Fatalf("%v and %v settle on %v and %v, for gains of %v and %v", one, two, c12, c21, v1, v2)
		}
		if best := bestOnAGrid(one, two); best > v1*v2+1e-12 {
			t.Fatalf("%v and %v settle on a product of %v, and the grid finds %v", one, two, v1*v2, best)
		}
	}
}

func TestExpectationsMatchDraws(t *testing.T) {
	const draws = 400_000
	link := linkWith(t, minRate, subcarrier)
	random := rand.New(rand.NewPCG(2, 2))
	fade := func(mean ndncache.Gain) ndncache.Gain { return mean * ndncache.Gain(random.ExpFloat64()) }

	// These are the metres from source to access point, source to relay, and relay to access point.
	layouts := []struct{ direct, between, onward float64 }{
		{direct: 900, between: 500, onward: 450},
		{direct: 700, between: 100, onward: 700},
		{direct: 1000, between: 900, onward: 100},
	}
	for _, metres := range layouts {
		direct := exchange.MeanGain(metres.direct)
		between := exchange.MeanGain(metres.between)
		onward := exchange.MeanGain(metres.onward)

		requests := 0
		var totalGain ndncache.Mbps
		for range draws {
			terms, supportable := link.Exchange(fade(between), fade(onward))
			if supportable && link.InOutage(fade(direct)) {
				requests++
				totalGain += terms.RelayGain
			}
		}

		got := link.Expect(direct, between, onward)
		fixture.Near(t, "P", got.Chance, float64(requests)/draws, 0.003)
		fixture.Near(t, "u", got.Gain, totalGain/ndncache.Mbps(requests), 0.01)
	}
}

func TestALoneRequest(t *testing.T) {
	const draws = 10_000
	random := rand.New(rand.NewPCG(3, 3))
	shareTaken := func(literal bool) float64 {
		taken := 0
		for range draws {
			if exchange.Pick([]float64{0.2}, literal, random) == 0 {
				taken++
			}
		}
		return float64(taken) / draws
	}
	fixture.Near(t, "share taken", shareTaken(false), 0.2, 0.015)
	fixture.Near(t, "share taken by the literal form", shareTaken(true), 1, 0.015)
}

const pairInLine = `
duration = "30000s"
radios = [{ standard = "ideal", range = 5000 }]
groups = [
  { name = "pair", at = [[550, 0], [1100, 0]], radios = ["ideal"] },
  { name = "ap", at = [[0, 0]], roles = ["station"] },
]
uplink = { nodes = "pair" }`

// Two fixed nodes in a replay must fare as the model says, through real messages and online estimates.
func TestTheReplayMatchesTheModel(t *testing.T) {
	scenario := fixture.Must(replay.ParseScenario("pair", strings.NewReader(pairInLine)))(t)
	loaded := fixture.Must(replay.Load(t.Context(), scenario))(t)

	link := linkWith(t, minRate, subcarrier)
	near, far := exchange.MeanGain(550), exchange.MeanGain(1100)
	one := link.Expect(near, near, far)
	two := link.Expect(far, near, near)
	c12, c21 := exchange.Bargain(one, two, minRate)

	cases := []struct {
		accept   string
		c12, c21 float64
	}{
		{accept: "never", c12: 0, c21: 0},
		{accept: "always", c12: 1, c21: 1},
		{accept: "bargain", c12: c12, c21: c21},
	}
	for _, c := range cases {
		build := fixture.Must(ndnroam.Parse("exchange:accept=" + c.accept))(t)
		results := fixture.Must(loaded.Run(t.Context(), []replay.Policy{{Build: build}}, replay.RunOptions{}))(t)
		got := results[0].Uplink

		outages := link.Outage(near) + link.Outage(far) - c.c12*one.Chance - c.c21*two.Chance
		v1, v2 := gains(one, two, c.c12, c.c21)
		fixture.Near(t, c.accept+" outage", got.Outage, outages/2, 0.012)
		fixture.Near(t, c.accept+" gain", got.MeanGain, (v1+v2)/2, 0.008)
		fixture.Equal(t, c.accept+" leaves the relay worse off", got.WorseOff > 0, v1 < 0)
	}
}

func ExampleBargain() {
	// Node 1 needs help nine times as often as node 2, and helping costs both.
	oneAsks := exchange.Side{Chance: 0.9, Gain: -0.2}
	twoAsks := exchange.Side{Chance: 0.1, Gain: -0.1}

	c12, c21 := exchange.Bargain(oneAsks, twoAsks, 0.7)
	fmt.Printf("2 helps %.0f%% of the time, and 1 helps %.0f%%\n", 100*c12, 100*c21)
	// Output: 2 helps 20% of the time, and 1 helps 100%
}
