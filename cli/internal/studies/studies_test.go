package studies

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/graph"
)

func TestVerdictsFollowTheInterval(t *testing.T) {
	aboveZero := func(values ...float64) Claim { return above("", "", values, plain, 0) }
	aboutTen := func(values ...float64) Claim { return about("", 10, values, plain) }
	cases := []struct {
		claim Claim
		want  Verdict
	}{
		{claim: aboveZero(5, 6, 7), want: Holds},
		{claim: aboutTen(9.9, 10, 10.1), want: Holds},
		{claim: aboveZero(-5, -6, -7), want: Differs},
		{claim: aboveZero(0, 0), want: Differs},
		{claim: aboutTen(20, 21, 22), want: Differs},
		{claim: aboveZero(-1, 2, 3), want: Inconclusive},
		{claim: aboveZero(9), want: Inconclusive},
		{claim: aboveZero(), want: Inconclusive},
		{claim: aboutTen(7, 10, 13), want: Inconclusive},
	}
	for _, c := range cases {
		fixture.Equal(t, c.claim.Measured+" against "+c.claim.Rule, c.claim.Verdict, c.want)
	}
}

// With no copy left, the hops are the graph's mean distance, counting that of a node from itself.
func TestBackboneTrialsEndAtTheMeanDistance(t *testing.T) {
	const trials = 20_000
	shape := graph.TransitStub{Transit: 2, StubNodes: 10, Degree: 3}
	network := fixture.Must(shape.Generate(t.Context()))(t)
	b := newBackbone(network)

	tooLate := question{strategy: lt, copies: 3, time: 1001}
	average := 0.0
	for number := range uint64(trials) {
		average += b.trial(number, tooLate) / trials
	}
	fixture.Near(t, "hops", average, network.Figures().MeanDistance*21/22, 0.06)
}

func TestACellMatchesTheClosedForms(t *testing.T) {
	const (
		relay, source = 0, 1
		unaidedOutage = 0.744835
	)
	c := newCellModel([]complex128{relay: 450, source: 1000})
	fares := c.play(200_000, rand.New(rand.NewPCG(1, 1)))
	fixture.Near(t, "outage at 1 km", fares[alone][source].outage, unaidedOutage, 0.004)

	helped := c.link.Expect(c.direct[source], c.between[relay][source], c.direct[relay]).Chance
	fixture.Near(t, "with a relay that always helps", fares[always][source].outage, unaidedOutage-helped, 0.004)
}

func TestAStudyStopsWhenAskedTo(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	for _, name := range Names() {
		_, err := Run(ctx, name, Options{})
		fixture.Equal(t, name, errors.Is(err, context.Canceled), true)
	}
}

func TestEveryPaperHasAReadyScenario(t *testing.T) {
	for _, name := range Names() {
		fixture.Equal(t, name, scenarios.Text(name) != "", true)
	}
}
