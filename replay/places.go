package replay

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// placesOf returns the places of a group given by At, LatLon or Count, or nil if it needs none.
func (l *loader) placesOf(i int, vehicles []geo.Track) ([]geo.Point, error) {
	g := &l.Groups[i]
	var places []geo.Point
	for _, pair := range g.At {
		if len(pair) != 2 {
			return nil, settings.Errorf(path("groups", i, "at"), "write each place as [x, y], in a list: at = [[0, 0], [250, 0]]")
		}
		places = append(places, geo.Point{X: pair[0], Y: pair[1]})
	}
	for _, pair := range g.LatLon {
		if len(pair) != 2 || math.Abs(pair[0]) > 90 {
			return nil, settings.Errorf(path("groups", i, "latlon"), "write each place as [latitude, longitude], in a list: latlon = [[41.15, -8.61]]")
		}
		place := geo.LatLon{Lat: pair[0], Lon: pair[1]}
		l.projection = cmp.Or(l.projection, geo.NewProjection(place))
		places = append(places, l.projection.Project(place))
	}
	if g.Count == 0 || len(g.Radios) == 0 {
		return places, nil
	}
	if !slices.ContainsFunc(vehicles, func(t geo.Track) bool { return len(t.Paths) > 0 }) {
		return nil, settings.Errorf(path("groups", i, "count"), "there are no tracks to place these nodes by; list their places with at or latlon")
	}
	if g.Place == "grid" {
		return onGrid(vehicles, g.Count, l.projection), nil
	}
	var reach geo.Metres
	for _, name := range g.Radios {
		radio, err := l.radioCalled(path("groups", i, "radios"), name)
		if err != nil {
			return nil, err
		}
		reach = max(reach, l.Radios[radio].reach())
	}
	return busiest(vehicles, g.Count, reach), nil
}

// onGrid puts nodes at the centres of equal cells over the vehicles' area.
func onGrid(vehicles []geo.Track, count int, projection *geo.Projection) []geo.Point {
	area, columns := geo.Bounds(vehicles), int(math.Ceil(math.Sqrt(float64(count))))
	rows := (count-1)/columns + 1
	places := make([]geo.Point, count)
	for i := range places {
		places[i].X = area.Left() + (area.Right()-area.Left())*(float64(i%columns)+0.5)/float64(columns)
		places[i].Y = area.Bottom() + (area.Top()-area.Bottom())*(float64(i/columns)+0.5)/float64(rows)
		if projection != nil {
			places[i] = projection.Project(projection.Unproject(places[i])) // down to the ground
		}
	}
	return places
}

// busiest puts nodes in the cells, one range wide, where vehicles spend most
// time. It keeps them two ranges apart, and halves that whenever it runs out of cells.
func busiest(vehicles []geo.Track, count int, reach geo.Metres) []geo.Point {
	type spot struct {
		centre geo.Point
		visits int
	}
	var present geo.Seconds
	for _, t := range vehicles {
		present += timePresent(t)
	}
	var spots []spot
	cellOf, index := geo.GridCells(reach), map[geo.Cell]int{}
	for _, t := range vehicles {
		for _, place := range t.Samples(max(1, present/200_000)) {
			i, found := index[cellOf(place)]
			if !found {
				i, index[cellOf(place)], spots = len(spots), len(spots), append(spots, spot{})
			}
			spots[i].visits++
			spots[i].centre = spots[i].centre.Towards(place, 1/float64(spots[i].visits))
		}
	}
	slices.SortStableFunc(spots, func(a, b spot) int { return b.visits - a.visits })
	var places []geo.Point
	for apart := 2 * reach; len(places) < count; apart /= 2 {
		for _, s := range spots {
			crowded := apart > reach/8 && slices.ContainsFunc(places, func(p geo.Point) bool { return p.Distance(s.centre) < apart })
			if len(places) < count && !crowded {
				places = append(places, s.centre)
			}
		}
	}
	return places
}
