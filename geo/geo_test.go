package geo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
)

// greatCircle is the haversine formula.
func greatCircle(a, b geo.LatLon) geo.Metres {
	const radians = math.Pi / 180
	const earthRadius = 6371000
	north := math.Sin((b.Lat - a.Lat) * radians / 2)
	east := math.Sin((b.Lon - a.Lon) * radians / 2)
	haversine := north*north + math.Cos(a.Lat*radians)*math.Cos(b.Lat*radians)*east*east
	return geo.Metres(2 * earthRadius * math.Asin(math.Sqrt(haversine)))
}

func TestDistancesAreTrueEverywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	cities := []geo.LatLon{
		{Lat: 41.15, Lon: -8.61}, // Porto
		{Lat: 89.9},
		{Lat: -89.9, Lon: 30},
		{Lat: -16.8, Lon: 180},
		{Lat: -41.15, Lon: 171.39}, // Porto's antipode
	}
	near := func(c geo.LatLon) geo.LatLon {
		lat := c.Lat + 0.2*(random.Float64()-0.5)
		lon := math.Remainder(c.Lon+random.NormFloat64(), 360)
		return geo.LatLon{Lat: lat, Lon: lon}
	}

	for _, origin := range cities {
		projection := geo.NewProjection(origin)
		for _, city := range cities {
			for range 50 {
				a, b := near(city), near(city)
				pointA, pointB := projection.Project(a), projection.Project(b)
				want := greatCircle(a, b)
				fixture.Near(t, "distance", pointA.Distance(pointB), want, want/1000)
				fixture.Near(t, "round trip", greatCircle(a, projection.Unproject(pointA)), 0, 1e-5)
			}
		}
	}
}

func ExampleProjection() {
	porto := geo.NewProjection(geo.LatLon{Lat: 41.15, Lon: -8.61})
	p := porto.Project(geo.LatLon{Lat: 41.16, Lon: -8.60})
	fmt.Printf("%.0f m east, %.0f m north\n", p.X, p.Y)
	// Output: 837 m east, 1112 m north
}

func TestDensityIsTheShareSeenInACell(t *testing.T) {
	projection := geo.NewProjection(geo.LatLon{})
	far := projection.Project(geo.LatLon{Lat: 30, Lon: 100})
	tracks := []geo.Track{
		geo.Fixed("a", geo.Point{}, 0, 1800),
		geo.Fixed("b", geo.Point{}, 0, 800),
		geo.Fixed("c", far, 0, 1800),
		geo.Fixed("d", geo.Point{}, 100, 200),
	}
	for _, cells := range []geo.Cells{geo.GridCells(1750), geo.GlobeCells(projection, 1750)} {
		density := fixture.Must(geo.NewDensity(tracks, cells, 900))(t)
		fixture.Near(t, "first window", density.At(10, geo.Point{}), 0.75, 0)
		fixture.Near(t, "second window", density.At(1000, geo.Point{}), 0.25, 0)
		fixture.Near(t, "far away", density.At(10, far), 0.25, 0)
		fixture.Near(t, "empty cell", density.At(10, geo.Point{X: 9000}), 0, 0)
	}
}

func TestRandomWaypointStartsInItsSteadyState(t *testing.T) {
	mobility := geo.Mobility{
		Nodes:    20_000,
		Duration: 2000 * time.Second,
		MinSpeed: 1,
		MaxSpeed: 20,
		Pause:    80 * time.Second,
	}
	tracks := fixture.Must(geo.Generate(mobility))(t)
	means := func(when geo.Seconds) (speed float64, offCentre geo.Metres) {
		for _, track := range tracks {
			place, velocity, _ := track.At(when)
			speed += math.Hypot(velocity.X, velocity.Y) / float64(len(tracks))
			offCentre += place.Distance(geo.Point{X: 500, Y: 500}) / geo.Metres(len(tracks))
		}
		return speed, offCentre
	}

	speed, early := means(0)
	_, late := means(1999)
	// A mean leg of 521.4 m takes 521.4·ln(20)/19 s, and a mean pause 40 s.
	fixture.Near(t, "mean speed at the start", speed, 521.4/(521.4*math.Log(20)/19+40), 0.1)
	fixture.Near(t, "mean distance from the centre", early, late, 4)
}

func TestGeneratedTracksKeepToTheirSettings(t *testing.T) {
	for _, model := range []string{"waypoint", "direction", "streets", "routes"} {
		mobility := geo.Mobility{Model: model, Nodes: 12, Pause: 5 * time.Second}
		for _, track := range fixture.Must(geo.Generate(mobility))(t) {
			fixture.Check(t, track.Check())
			fixture.Equal(t, model+" start", track.Paths[0].Start(), 0)
			fixture.Equal(t, model+" end", track.Paths[0].End(), 3600)

			for when := range track.Samples(7.3) {
				place, velocity, _ := track.At(when)
				speed := math.Hypot(velocity.X, velocity.Y)
				if breaksDefaults(model, place, speed) {
					t.Fatalf("%s: node %s is at %v with speed %v", model, track.ID, place, speed)
				}
			}
		}
	}
}

// breaksDefaults holds a node to the default square, speeds and streets.
func breaksDefaults(model string, place geo.Point, speed float64) bool {
	const side, block = 1000, 250
	outside := min(place.X, place.Y) < 0 || max(place.X, place.Y) > side
	wrongSpeed := speed > 15.001 || (speed > 0 && speed < 4.999)

	toStreet := min(math.Abs(math.Remainder(place.X, block)), math.Abs(math.Remainder(place.Y, block)))
	keepsToStreets := model == "streets" || model == "routes"
	offStreet := keepsToStreets && toStreet > 1e-6
	return outside || wrongSpeed || offStreet
}

func TestHeightsAboveTheGround(t *testing.T) {
	projection := geo.NewProjection(geo.LatLon{Lat: 41, Lon: -8})
	farAway := geo.LatLon{Lat: -33, Lon: 151}
	aloft := projection.ProjectAbove(farAway, 900)
	fixture.Near(t, "distance from the ground", aloft.Distance(projection.Project(farAway)), 900, 1e-6)
	fixture.Near(t, "height", projection.HeightOf(aloft), 900, 1e-6)
	fixture.Near(t, "latitude below", projection.Unproject(aloft).Lat, farAway.Lat, 1e-9)
}
