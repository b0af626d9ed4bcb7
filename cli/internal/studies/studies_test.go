package studies

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/graph"
)

func TestVerdictsFollowTheInterval(t *testing.T) {
	for want, claims := range map[Verdict][]Claim{
		Holds:        {above("", "", []float64{5, 6, 7}, plain, 0), about("", 10, []float64{9.9, 10, 10.1}, plain)},
		Differs:      {above("", "", []float64{-5, -6, -7}, plain, 0), above("", "", []float64{0, 0}, plain, 0), about("", 10, []float64{20, 21, 22}, plain)},
		Inconclusive: {above("", "", []float64{-1, 2, 3}, plain, 0), above("", "", []float64{9}, plain, 0), above("", "", nil, plain, 0), about("", 10, []float64{7, 10, 13}, plain)},
	} {
		for _, c := range claims {
			fixture.Equal(t, c.Measured+" against "+c.Rule, c.Verdict, want)
		}
	}
}

// With no copy left, the hops are the graph's mean distance, counting that of a node from itself.
func TestBackboneTrialsEndAtTheMeanDistance(t *testing.T) {
	g := fixture.Must(graph.TransitStub{Transit: 2, StubNodes: 10, Degree: 3}.Generate(t.Context()))(t)
	b, sum := newBackbone(g), 0.0
	for i := range uint64(20_000) {
		sum += b.trial(i, question{"lt", 3, 1001, false}) / 20_000
	}
	fixture.Near(t, "hops", sum, g.Figures().MeanDistance*21/22, 0.06)
}

func TestACellMatchesTheClosedForms(t *testing.T) {
	c := newCellModel([]complex128{450, 1000})
	fares := c.play(200_000, rand.New(rand.NewPCG(1, 1)))
	fixture.Near(t, "outage at 1 km", fares[alone][1].outage, 0.744835, 0.004)
	fixture.Near(t, "with a relay that always helps", fares[always][1].outage, 0.744835-c.link.Expect(c.direct[1], c.between[0][1], c.direct[0]).Chance, 0.004)
}

func TestAStudyStopsWhenAskedTo(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	for _, name := range Names() {
		_, err := Run(ctx, name, Options{})
		fixture.Equal(t, name, errors.Is(err, context.Canceled), true)
	}
}
