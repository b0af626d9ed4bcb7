package buildings

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
)

func clearContacts(t *testing.T, c *City, tracks []geo.Track, reach geo.Metres) (all []geo.Contact) {
	fixture.Check(t, c.StreamContacts(t.Context(), tracks, reach, func(batch []geo.Contact) error {
		all = append(all, batch...)
		return nil
	}))
	return all
}

func TestACarPassesBehindAHouse(t *testing.T) {
	// Seen from the origin, the near corners of the house hide the road from x = −25 to 25.
	c := cityOf(orb.Polygon{rectangle(-10, 40, 10, 60)})
	car := geo.Track{ID: "car", Paths: []geo.Path{{{T: 0, Point: at(-100, 100)}, {T: 20, Point: at(100, 100)}}}}
	got := clearContacts(t, c, []geo.Track{geo.Fixed("unit", at(0, 0), 0, 20), car}, 125)

	want := []geo.Contact{{Up: 2.5, Down: 7.5}, {Up: 12.5, Down: 17.5}}
	fixture.Equal(t, "contacts", len(got), len(want))
	for i := range got {
		fixture.Near(t, "up", got[i].Up, want[i].Up, 1e-6)
		fixture.Near(t, "down", got[i].Down, want[i].Down, 1e-6)
	}
}

func TestContactsEqualLookingAtEveryMoment(t *testing.T) {
	const reach, step, seconds = 400, 0.0731, 120
	outlines := randomOutlines(rand.New(rand.NewPCG(3, 4)), 60)
	tracks := fixture.Must(geo.Generate(geo.Mobility{Nodes: 7, MaxSpeed: 30, Pause: 9 * time.Second, Duration: seconds * time.Second}))(t)
	contacts := clearContacts(t, cityOf(outlines...), tracks, reach)
	if len(contacts) < 50 || !slices.IsSortedFunc(contacts, func(a, b geo.Contact) int { return cmp.Compare(a.Up, b.Up) }) {
		t.Fatalf("there are %d contacts; want many, in order", len(contacts))
	}

	for now := geo.Seconds(step); now < seconds; now += step {
		for b := range int32(len(tracks)) {
			for a := range b {
				here, _, _ := tracks[a].At(now)
				there, _, _ := tracks[b].At(now)
				want := here.Distance(there) <= reach && wallsByBruteForce(outlines, flat(here), flat(there)) == 0
				isOn := func(c geo.Contact) bool { return c.A == a && c.B == b && c.Up <= now && now <= c.Down }
				if slices.ContainsFunc(contacts, isOn) != want {
					t.Fatalf("at %v s, %d and %d are in contact: %v, by brute force", now, a, b, want)
				}
			}
		}
	}
}
