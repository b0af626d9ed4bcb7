package geo_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
)

func sameContacts(t *testing.T, got, want []geo.Contact) {
	t.Helper()
	if !slices.IsSortedFunc(got, func(a, b geo.Contact) int { return cmp.Or(cmp.Compare(a.Up, b.Up), int(a.A-b.A), int(a.B-b.B)) }) {
		t.Error("contacts are out of order")
	}
	slices.SortStableFunc(got, func(a, b geo.Contact) int { return int(cmp.Or(a.A-b.A, a.B-b.B)) })
	for i := range min(len(got), len(want)) {
		if g, w := got[i], want[i]; g.A != w.A || g.B != w.B || math.Abs(float64(g.Up-w.Up))+math.Abs(float64(g.Down-w.Down)) > 1e-5 {
			t.Fatalf("contact %d is %+v, want %+v", i, g, w)
		}
	}
	fixture.Equal(t, "contacts", len(got), len(want))
}

// ragged makes tracks with gaps, jumps, stops, rare dashes, and two far cities.
func ragged(random *rand.Rand, snap func(float64) float64) []geo.Track {
	tracks := make([]geo.Track, 2+random.IntN(120))
	for i := range tracks {
		at := geo.Waypoint{T: geo.Seconds(snap(random.Float64() * 50)), Point: geo.Point{X: float64(i%2) * 3e6}}
		move := func(scale float64) {
			at.X += snap(random.NormFloat64() * scale)
			at.Y += snap(random.NormFloat64() * scale)
		}
		move(300)
		for range 1 + random.IntN(3) {
			path := geo.Path{at}
			for range random.IntN(12) {
				at.T += geo.Seconds(1 + snap(random.Float64()*20))
				if roll := random.IntN(200); roll == 0 {
					move(8000)
				} else if roll > 40 {
					move(60)
				}
				path = append(path, at)
			}
			tracks[i].Paths = append(tracks[i].Paths, path)
			move(30)
			at.T += geo.Seconds(random.IntN(2) * 15)
		}
	}
	return tracks
}

func TestContactsAgreeWithAllPairs(t *testing.T) {
	for seed := range uint64(150) {
		tracks := ragged(rand.New(rand.NewPCG(seed, 0)), func(x float64) float64 { return x })
		reach := geo.Metres(20 + seed*2)
		sameContacts(t, fixture.Must(geo.Contacts(t.Context(), tracks, reach))(t), allPairsContacts(tracks, reach))
	}
}

// On a lattice, nodes are often exactly at the range at a waypoint.
func TestContactsOnALattice(t *testing.T) {
	lasting := func(all []geo.Contact) []geo.Contact {
		return slices.DeleteFunc(all, func(c geo.Contact) bool { return c.Down-c.Up < 0.01 })
	}
	for seed := range uint64(150) {
		tracks := ragged(rand.New(rand.NewPCG(seed, 1)), func(x float64) float64 { return 10 * math.Round(x/10) })
		got, want := lasting(fixture.Must(geo.Contacts(t.Context(), tracks, 50))(t)), lasting(allPairsContacts(tracks, 50*(1+5e-13)))
		sameContacts(t, got, want)
	}
}

func TestContactsRefuseBadInput(t *testing.T) {
	_, err := geo.Contacts(t.Context(), nil, geo.Metres(math.NaN()))
	fixture.Fails(t, err, "range")
	_, err = geo.Contacts(t.Context(), []geo.Track{geo.Fixed("n", geo.Point{}, 5, 5)}, 10)
	fixture.Fails(t, err, `"n"`, "must rise")
	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err = geo.Contacts(stopped, []geo.Track{geo.Fixed("n", geo.Point{}, 0, 5)}, 10)
	fixture.Fails(t, err, "canceled")
}

func ExampleContacts() {
	bus := geo.Track{ID: "bus", Paths: []geo.Path{{{T: 0, Point: geo.Point{X: -1000}}, {T: 200, Point: geo.Point{X: 1000}}}}}
	unit := geo.Fixed("unit", geo.Point{Y: 300}, 0, 200)
	contacts, _ := geo.Contacts(context.Background(), []geo.Track{bus, unit}, 500)
	fmt.Printf("from %.0f s to %.0f s\n", contacts[0].Up, contacts[0].Down)
	// Output: from 60 s to 140 s
}

// BenchmarkContacts times 10,000 vehicles at 55.6 to the km², with a fix every
// 15 s, against the all-pairs solver and against a tenth as many.
func BenchmarkContacts(b *testing.B) {
	fleet := func(vehicles int) []geo.Track {
		tracks := fixture.Must(geo.Generate(geo.Mobility{
			Nodes: vehicles, Side: geo.Metres(6000 * math.Sqrt(float64(vehicles)/2000)), Duration: 1005 * time.Second, MinSpeed: 10, MaxSpeed: 40,
		}))(b)
		for i, track := range tracks {
			var fixes geo.Path
			for t, place := range track.Samples(15) {
				fixes = append(fixes, geo.Waypoint{T: t, Point: place})
			}
			tracks[i].Paths = []geo.Path{fixes}
		}
		return tracks
	}
	small, large := fleet(1000), fleet(10_000)
	for b.Loop() {
		few := fixture.Fastest(5, func() { fixture.Must(geo.Contacts(b.Context(), small, 150))(b) })
		many := fixture.Fastest(5, func() { fixture.Must(geo.Contacts(b.Context(), large, 150))(b) })
		peer := fixture.Fastest(1, func() { allPairsContacts(large, 150) })
		b.ReportMetric(many, "s")
		b.ReportMetric(peer/many, "×all-pairs")
		b.ReportMetric(many/few, "×time-of-1000")
	}
}
