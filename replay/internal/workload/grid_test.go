package workload

import (
	"fmt"
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

func tiles(zoom int, origin geo.LatLon) *Grid {
	return &Grid{Zoom: zoom, Projection: geo.NewProjection(origin)}
}

// The tiles are those that orb/maptile gives.
func TestTilesAreThoseOfAWebMap(t *testing.T) {
	for want, place := range map[string]geo.LatLon{
		"16.31200.24535": {Lat: 41.1496, Lon: -8.611},
		"16.24274.37183": {Lat: -23.5614, Lon: -46.6559},
		"16.58199.25811": {Lat: 35.659, Lon: 139.7006},
		"16.36218.14852": {Lat: 69.6492, Lon: 18.9553},
	} {
		grid := tiles(16, geo.LatLon{Lat: place.Lat + 0.05, Lon: place.Lon - 0.05})
		fixture.Equal(t, "tile", grid.label(grid.locate(grid.Projection.Project(place)).cell()), want)
	}
}

func TestStaysAgreeWithWhereTheNodeIs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	grids := []*Grid{{Side: 300}, tiles(16, geo.LatLon{Lat: 41, Lon: -8.6}), tiles(15, geo.LatLon{Lat: -16.8, Lon: 180})}
	for _, grid := range grids {
		var path geo.Path
		for i := range 20 {
			place := geo.Point{X: 3000 * random.NormFloat64(), Y: 3000 * random.NormFloat64()}
			path = append(path, geo.Waypoint{T: geo.Seconds(100 * i), Point: place})
		}
		stays := grid.staysOn(path)
		for range 2000 {
			at := geo.Seconds(random.Float64()) * path.End()
			place, _ := path.At(at)
			i := sort.Search(len(stays), func(i int) bool { return stays[i].until > event.TimeAt(at) })
			fixture.Equal(t, "cell", stays[i].cell, grid.wrapped(grid.locate(place).cell()))
		}
	}
}

func TestACellThatIsOnlyTouchedIsNotEntered(t *testing.T) {
	grid := Grid{Side: 100}
	path := geo.Path{
		{T: 0, Point: geo.Point{X: 50, Y: 50}},
		{T: 10, Point: geo.Point{X: 100, Y: 50}},  // up to a border
		{T: 20, Point: geo.Point{X: 50, Y: 50}},   // and back,
		{T: 30, Point: geo.Point{X: 150, Y: 150}}, // through a corner,
		{T: 40, Point: geo.Point{X: 150, Y: 200}}, // and to an end on a border.
	}
	fixture.Equal(t, "stays", fmt.Sprint(grid.staysOn(path)), fmt.Sprint([]stay{
		{cell: Cell{X: 0, Y: 0}, from: 0, until: 25e9},
		{cell: Cell{X: 1, Y: 1}, from: 25e9, until: 40e9},
	}))
}
