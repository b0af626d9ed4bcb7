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

func byNodes(a, b geo.Contact) int { return int(cmp.Or(a.A-b.A, a.B-b.B)) }

func byUpThenNodes(a, b geo.Contact) int { return cmp.Or(cmp.Compare(a.Up, b.Up), byNodes(a, b)) }

func sameContacts(t *testing.T, got, want []geo.Contact) {
	t.Helper()
	if !slices.IsSortedFunc(got, byUpThenNodes) {
		t.Error("contacts are out of order")
	}

	slices.SortStableFunc(got, byNodes)
	for i := range min(len(got), len(want)) {
		upError := math.Abs(float64(got[i].Up - want[i].Up))
		downError := math.Abs(float64(got[i].Down - want[i].Down))
		if byNodes(got[i], want[i]) != 0 || upError+downError > 1e-5 {
			t.Fatalf("contact %d is %+v, want %+v", i, got[i], want[i])
		}
	}
	fixture.Equal(t, "contacts", len(got), len(want))
}

// ragged makes tracks with gaps, jumps, stops, rare dashes, and two far cities.
func ragged(random *rand.Rand, snap func(float64) float64) []geo.Track {
	const betweenCities = 3e6
	tracks := make([]geo.Track, 2+random.IntN(120))
	for i := range tracks {
		city := geo.Point{X: float64(i%2) * betweenCities}
		tracks[i] = raggedTrack(random, snap, city)
	}
	return tracks
}

func raggedTrack(random *rand.Rand, snap func(float64) float64, city geo.Point) (track geo.Track) {
	const scatter, dash, drive, jump = 300, 8000, 60, 30 // in metres
	at := geo.Waypoint{T: geo.Seconds(snap(random.Float64() * 50)), Point: city}
	move := func(scale float64) {
		at.X += snap(random.NormFloat64() * scale)
		at.Y += snap(random.NormFloat64() * scale)
	}

	move(scatter)
	for range 1 + random.IntN(3) {
		path := geo.Path{at}
		for range random.IntN(12) {
			at.T += geo.Seconds(1 + snap(random.Float64()*20))
			switch roll := random.IntN(200); {
			case roll == 0:
				move(dash)
			case roll > 40:
				move(drive)
			}
			path = append(path, at)
		}
		track.Paths = append(track.Paths, path)

		move(jump)
		gap := random.IntN(2) * 15
		at.T += geo.Seconds(gap)
	}
	return track
}

func TestContactsAgreeWithAllPairs(t *testing.T) {
	unchanged := func(x float64) float64 { return x }
	for seed := range uint64(150) {
		tracks := ragged(rand.New(rand.NewPCG(seed, 0)), unchanged)
		reach := geo.Metres(20 + seed*2)
		got := fixture.Must(geo.Contacts(t.Context(), tracks, reach))(t)
		sameContacts(t, got, allPairsContacts(tracks, reach))
	}
}

// On a lattice, nodes are often exactly at the range at a waypoint.
func TestContactsOnALattice(t *testing.T) {
	toTens := func(x float64) float64 { return 10 * math.Round(x/10) }
	lasting := func(all []geo.Contact) []geo.Contact {
		return slices.DeleteFunc(all, func(c geo.Contact) bool { return c.Down-c.Up < 0.01 })
	}
	for seed := range uint64(150) {
		tracks := ragged(rand.New(rand.NewPCG(seed, 1)), toTens)
		got := fixture.Must(geo.Contacts(t.Context(), tracks, 50))(t)
		want := allPairsContacts(tracks, 50*(1+5e-13))
		sameContacts(t, lasting(got), lasting(want))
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
	eastwards := geo.Path{
		{T: 0, Point: geo.Point{X: -1000}},
		{T: 200, Point: geo.Point{X: 1000}},
	}
	bus := geo.Track{ID: "bus", Paths: []geo.Path{eastwards}}
	unit := geo.Fixed("unit", geo.Point{Y: 300}, 0, 200)

	contacts, _ := geo.Contacts(context.Background(), []geo.Track{bus, unit}, 500)
	fmt.Printf("from %.0f s to %.0f s\n", contacts[0].Up, contacts[0].Down)
	// Output: from 60 s to 140 s
}

// fleet makes vehicles at 55.6 to the km², with a fix every 15 s.
func fleet(b *testing.B, vehicles int) []geo.Track {
	mobility := geo.Mobility{
		Nodes:    vehicles,
		Side:     geo.Metres(6000 * math.Sqrt(float64(vehicles)/2000)),
		Duration: 1005 * time.Second,
		MinSpeed: 10,
		MaxSpeed: 40,
	}
	tracks := fixture.Must(geo.Generate(mobility))(b)
	for i, track := range tracks {
		var fixes geo.Path
		for t, place := range track.Samples(15) {
			fixes = append(fixes, geo.Waypoint{T: t, Point: place})
		}
		tracks[i].Paths = []geo.Path{fixes}
	}
	return tracks
}

// BenchmarkContacts times a fleet of 10,000 vehicles against the all-pairs
// solver and against a tenth as many.
func BenchmarkContacts(b *testing.B) {
	const reach = 150
	small, large := fleet(b, 1000), fleet(b, 10_000)
	for b.Loop() {
		few := fixture.Fastest(5, func() { fixture.Must(geo.Contacts(b.Context(), small, reach))(b) })
		many := fixture.Fastest(5, func() { fixture.Must(geo.Contacts(b.Context(), large, reach))(b) })
		peer := fixture.Fastest(1, func() { allPairsContacts(large, reach) })
		b.ReportMetric(many, "s")
		b.ReportMetric(peer/many, "×all-pairs")
		b.ReportMetric(many/few, "×time-of-1000")
	}
}
