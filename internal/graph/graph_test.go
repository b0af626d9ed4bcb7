package graph

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestTransitStubMeetsThePapersFigures(t *testing.T) {
	const draws = 40
	meanDistance := 0.0
	for seed := range uint64(draws) {
		anyDraw := TransitStub{Transit: 2, StubNodes: 100, Degree: 3.2, Seed: seed}
		f := fixture.Must(anyDraw.Generate(t.Context()))(t).Figures()
		fixture.Near(t, "mean degree", f.MeanDegree, 3.2, 0.01)
		meanDistance += f.MeanDistance / draws
	}
	fixture.Near(t, "mean distance of any draw", meanDistance, 8.8, 0.4)

	papers := TransitStub{
		Transit:      2,
		StubNodes:    100,
		Degree:       3.2,
		MeanDistance: 8.8,
		Diameter:     19,
		MaxDegree:    11,
		Seed:         1,
	}
	g := fixture.Must(papers.Generate(t.Context()))(t)
	_, reached := g.Distances(0)
	f := g.Figures()
	fixture.Equal(t, "nodes reached", len(reached), 202)
	fixture.Near(t, "mean distance", f.MeanDistance, 8.8, 0.05)
	fixture.Equal(t, "diameter", f.Diameter, 19)
	fixture.Equal(t, "largest degree", f.MaxDegree, 11)

	impossible := TransitStub{Transit: 1, StubNodes: 3, Degree: 2, MeanDistance: 50, Seed: 1}
	_, err := impossible.Generate(t.Context())
	fixture.Fails(t, err, "mean_distance")
}

const path3 = `GRAPH (#nodes #edges id):
3 4 geo

VERTICES (index name):
0 a
1 b
2 c

EDGES (from to length):
0 1 5
1 2 5
`

func TestAlt(t *testing.T) {
	fromWindows := "\ufeff" + strings.ReplaceAll(path3, "\n", "\r\n")
	g := fixture.Must(parseAlt(t.Context(), "x.alt", strings.NewReader(fromWindows)))(t)
	fixture.Near(t, "mean distance of a path of three", g.Figures().MeanDistance, 4.0/3, 1e-12)
	fixture.Equal(t, "betweenness", fmt.Sprint(g.Betweenness()), "[0 1 0]")

	for damaged, want := range map[string]string{
		strings.TrimSuffix(path3, "1 2 5\n"):          "cut off",
		strings.Replace(path3, "1 2 5", "1 3 5", 1):   "x.alt:11",
		strings.Replace(path3, "3 4", "9999999 4", 1): "x.alt:2",
		"hello": "sgb2alt",
	} {
		_, err := parseAlt(t.Context(), "x.alt", strings.NewReader(damaged))
		fixture.Fails(t, err, want)
	}

	path := fixture.Path(t, "data/topology/transit-stub-100.alt")
	sample := fixture.Must(ReadAlt(t.Context(), path))(t)
	fixture.Near(t, "mean degree of the sample", sample.Figures().MeanDegree, 3.74, 1e-9)
}

func FuzzAlt(f *testing.F) {
	f.Add(path3)
	f.Fuzz(func(t *testing.T, content string) {
		g, _ := parseAlt(t.Context(), "x.alt", strings.NewReader(content))
		for a := range g {
			for _, b := range g[a] {
				if !slices.Contains(g[b], int32(a)) {
					t.Fatalf("the edge from %d to %d has no way back", a, b)
				}
			}
		}
	})
}
