package studies

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/graph"
)

func TestVerdictsFollowTheInterval(t *testing.T) {
	aboveZero := func(values ...float64) Claim { return above("", "", given(values), plain, 0).judged(nil) }
	aboutTen := func(values ...float64) Claim { return about("", 10, given(values), plain).judged(nil) }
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

func TestAClaimThatAWrongPolicyPassesIsACheckOfTheSetUp(t *testing.T) {
	harmless, harmful := &control{name: "harmless"}, &control{name: "harmful"}
	l := &lab{Study: new(Study), controls: []*control{harmful, harmless}}
	positiveUnless := func(spoilers ...*control) measure {
		return func(c *control) []float64 {
			if slices.Contains(spoilers, c) {
				return []float64{-1, 0, 1}
			}
			return []float64{5, 6, 7}
		}
	}
	l.claim(above("of the policy", "", positiveUnless(harmless, harmful), plain, 0))
	l.claim(above("of the set-up", "", positiveUnless(harmful), plain, 0))
	l.claim(above("too noisy to tell", "", func(c *control) []float64 {
		if c == nil {
			return []float64{5, 6, 7}
		}
		return []float64{-4, 6, 16}
	}, plain, 0))

	fixture.Equal(t, "checks", len(l.SetupChecks), 2)
	fixture.Equal(t, "claims", len(l.Claims), 1)
	fixture.Equal(t, "the claim", l.Claims[0].Claim, "of the policy")
	fixture.Equal(t, "the check", l.SetupChecks[0].Claim, "of the set-up")
	fixture.Equal(t, "its verdict", l.SetupChecks[0].Verdict, SetUp)
	fixture.Equal(t, "counted", strings.Contains(l.Finding(), "1 hold, 0 differ"), true)
}

// CEDO is told only from its reverse. That chance does as well is its study's finding.
func TestEachStudyTellsItsPolicyFromAWrongOne(t *testing.T) {
	fixture.Long(t)
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			l, planned := newLab(t.Context(), name, Options{Quick: true, Seeds: 4})
			planned.contrastPolicies()
			tellsApart := func(c Contrast) bool { return c.Interval.Clear() }
			if !slices.ContainsFunc(l.Contrasts, tellsApart) {
				t.Errorf("nothing tells the policy from a wrong one: %+v", l.Contrasts)
			}
		})
	}
}

// With no copy left, the hops are the graph's mean distance, counting that of a node from itself.
func TestBackboneTrialsEndAtTheMeanDistance(t *testing.T) {
	const nodes, trials = 22, 20_000
	shape := graph.TransitStub{Transit: 2, StubNodes: 10, Degree: 3}
	network := fixture.Must(shape.Generate(t.Context()))(t)
	b := newBackbone(network)

	random := rand.New(rand.NewPCG(1, 1))
	var outcomes []hopsByTime
	for range trials {
		j := journey{source: random.Int32N(nodes), oldPlace: random.Int32N(nodes), newPlace: random.Int32N(nodes)}
		outcomes = append(outcomes, b.trial(j, usual(lt), false, random))
	}
	fixture.Near(t, "hops", meanHopsAt(atLast, outcomes), network.Figures().MeanDistance*(nodes-1)/nodes, 0.06)
}

// A lifetime in the engine is within a few percent of the calculation's, so a few trials may differ.
func TestTheEngineParksFilesWhereTheCalculationDoes(t *testing.T) {
	fixture.Long(t)
	_, planned := newLab(t.Context(), "enroute", Options{Quick: true, Seeds: 2})
	fixed := planned.(*enrouteLab).fixed
	for _, strategy := range []string{everyNode, lt, slt} {
		calculated := averageOverTimes(fixed.calculatedAt, usual(strategy))
		fixture.Near(t, strategy, fixed.overAllTimes(usual(strategy)).mean(), calculated.mean(), 0.1)
	}
}

func TestTheEngineMakesTheDealsThatTheCalculationDoes(t *testing.T) {
	const nodes, seed = 10, 1
	_, planned := newLab(t.Context(), "exchange", Options{Quick: true})
	e := planned.(*exchangeLab)
	calculated := e.calculateBatch(nodes, seed)
	for _, w := range []way{alone, bargaining, always, myopic} {
		replayed := e.replayBatch(nodes, entrant{spec: waySpecs[w]}, seed)
		fixture.Near(t, wayNames[w]+": outage %", replayed.outage, calculated[w].outage, 1.2)
		fixture.Near(t, wayNames[w]+": gain in kbps", replayed.gain, calculated[w].gain, 10)
	}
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

func TestAMissingTraceIsNamedBeforeAnyRun(t *testing.T) {
	for name, file := range map[string]string{"cedo": "bonnmotion/slaw50-1.movements.gz", "ctxcap": "porto/stcp-gtfs.zip"} {
		begin := func(string) (func(float64), func()) {
			return func(float64) { t.Errorf("%s finished a run first", name) }, func() {}
		}
		folder := t.TempDir()
		_, err := Run(t.Context(), name, Options{Data: folder, Quick: true, Begin: begin})
		fixture.Equal(t, name, fmt.Sprint(err), "--data: "+folder+" has no "+file+"; docs/data.md says what goes in it")
	}
}

func TestEveryPaperHasAReadyScenario(t *testing.T) {
	for _, name := range Names() {
		fixture.Equal(t, name, scenarios.Text(name) != "", true)
	}
}
