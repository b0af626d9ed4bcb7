package graph

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestTransitStubMeetsThePapersFigures(t *testing.T) {
	sum := 0.0
	for seed := range uint64(40) {
		f := fixture.Must(TransitStub{Transit: 2, StubNodes: 100, Degree: 3.2, Seed: seed}.Generate(t.Context()))(t).Figures()
		fixture.Near(t, "mean degree", f.MeanDegree, 3.2, 0.01)
		sum += f.MeanDistance / 40
	}
	fixture.Near(t, "mean distance of any draw", sum, 8.8, 0.4)

	g := fixture.Must(TransitStub{2, 100, 3.2, 8.8, 19, 11, 1}.Generate(t.Context()))(t)
	_, reached := g.Distances(0)
	fixture.Equal(t, "nodes reached", len(reached), 202)
	fixture.Near(t, "mean distance", g.Figures().MeanDistance, 8.8, 0.05)
	fixture.Equal(t, "diameter and largest degree", [2]int{g.Figures().Diameter, g.Figures().MaxDegree}, [2]int{19, 11})

	_, err := TransitStub{1, 3, 2, 50, 0, 0, 1}.Generate(t.Context())
	fixture.Fails(t, err, "mean_distance")
}

const path3 = "GRAPH (#nodes #edges id):\n3 4 geo\n\nVERTICES (index name):\n0 a\n1 b\n2 c\n\nEDGES (from to length):\n0 1 5\n1 2 5\n"

func TestAlt(t *testing.T) {
	g := fixture.Must(parseAlt(t.Context(), "x.alt", strings.NewReader("\ufeff"+strings.ReplaceAll(path3, "\n", "\r\n"))))(t)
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
	sample := fixture.Must(ReadAlt(t.Context(), fixture.Path(t, "data/topology/transit-stub-100.alt")))(t)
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
