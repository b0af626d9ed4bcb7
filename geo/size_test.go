package geo_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestWaypointsAreForetold(t *testing.T) {
	for _, model := range []string{"waypoint", "direction", "streets", "routes"} {
		for _, m := range []geo.Mobility{
			{Side: 2000},
			{Side: 5000, Pause: 4 * time.Minute},
			{Side: 100, Block: 20, MinSpeed: 1, MaxSpeed: 30, Turn: time.Minute},
		} {
			m.Model = model
			m.Nodes = 12
			m.Duration = 5 * time.Hour
			made := 0
			for _, track := range fixture.Must(geo.Generate(m))(t) {
				made += len(track.Paths[0])
			}
			foretold := fixture.Must(m.Waypoints())(t)
			fixture.Near(t, fmt.Sprintf("foretold over made, for %+v", m), foretold/float64(made), 1, 0.1)
		}
	}
}

func TestTracksThatWouldNotFitAreRefused(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "100MiB")
	// A turn every 10 s for a year is 3.15 million waypoints of 32 B, for each of ten nodes and one in the making.
	_, err := geo.Generate(geo.Mobility{Model: "direction", Nodes: 10, Side: 1e7, Duration: 8760 * time.Hour})
	fixture.Fails(t, err, "duration:", "1.1 GB", "GOMEMLIMIT")
	_, err = geo.Generate(geo.Mobility{Nodes: 1_000_000})
	fixture.Fails(t, err, "nodes:", "GOMEMLIMIT")
}

func TestABlockFarLongerThanTheSquareEnds(t *testing.T) {
	tracks := fixture.Must(geo.Generate(geo.Mobility{Model: "streets", Nodes: 1, Block: 1e300}))(t)
	fixture.Check(t, tracks[0].Check())
}

// depot parks nodes within 60 m of each other.
func depot(nodes int) []geo.Track {
	tracks := make([]geo.Track, nodes)
	for i := range tracks {
		place := geo.Point{X: float64(i * 7 % 41), Y: float64(i * 11 % 43)}
		tracks[i] = geo.Fixed(fmt.Sprint(i), place, 0, 3600)
	}
	return tracks
}

func TestACrowdHasEveryPairOnceAndInOrder(t *testing.T) {
	const nodes = 1200 // whose pairs fill several blocks
	contacts := fixture.Must(geo.Contacts(t.Context(), depot(nodes), 100))(t)
	fixture.Equal(t, "contacts", len(contacts), nodes*(nodes-1)/2)
	for a := range int32(nodes) {
		for b := a + 1; b < nodes; b++ {
			if want := (geo.Contact{A: a, B: b, Up: 0, Down: 3600}); contacts[0] != want {
				t.Fatalf("got %v, want %v", contacts[0], want)
			}
			contacts = contacts[1:]
		}
	}
}

func TestACrowdOverSeveralCellsHasThePairsInRange(t *testing.T) {
	const reach = 20
	tracks := depot(1200)
	want := 0
	for i, a := range tracks {
		for _, b := range tracks[:i] {
			if a.Paths[0][0].Distance(b.Paths[0][0].Point) <= reach {
				want++
			}
		}
	}
	fixture.Equal(t, "contacts", len(fixture.Must(geo.Contacts(t.Context(), tracks, reach))(t)), want)
}

// These crowds have 200 million pairs in one slice of time.
func TestACrowdThatWouldNotFitIsRefused(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "200MiB")
	_, err := geo.Contacts(t.Context(), depot(20_000), 100)
	fixture.Fails(t, err, "about 200 million contacts", "GOMEMLIMIT", "smaller range")

	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err = geo.Contacts(stopped, depot(20_000), 100)
	fixture.Equal(t, "the error once stopped", err, context.Canceled)
}
