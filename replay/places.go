package replay

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// standingAt returns a node for each place, there throughout the replay.
func (l *loader) standingAt(places []geo.Point) []geo.Track {
	tracks := make([]geo.Track, len(places))
	for i, place := range places {
		tracks[i] = geo.Fixed(strconv.Itoa(i), place, 0, l.span)
	}
	return tracks
}

func (l *loader) nodesAtXY(group int, _ []geo.Track) ([]geo.Track, error) {
	var places []geo.Point
	for _, pair := range l.Groups[group].At {
		if len(pair) != 2 {
			return nil, settings.Errorf(keyPath("groups", group, "at"),
				"write each place as [x, y], in a list: at = [[0, 0], [250, 0]]")
		}
		places = append(places, geo.Point{X: pair[0], Y: pair[1]})
	}
	return l.standingAt(places), nil
}

func (l *loader) nodesAtLatLon(group int, _ []geo.Track) ([]geo.Track, error) {
	var places []geo.Point
	for _, pair := range l.Groups[group].LatLon {
		at := keyPath("groups", group, "latlon")
		if len(pair) != 2 {
			return nil, settings.Errorf(at, "write each place as [latitude, longitude], in a list: latlon = [[41.15, -8.61]]")
		}
		if math.Abs(pair[0]) > 90 {
			return nil, settings.Errorf(at,
				"%v is no latitude, so the two may be swapped; write each place as [latitude, longitude]", pair[0])
		}
		place := geo.LatLon{Lat: pair[0], Lon: pair[1]}
		if l.projection == nil {
			l.projection = geo.NewProjection(place)
		}
		places = append(places, l.projection.Project(place))
	}
	return l.standingAt(places), nil
}

// countedNodes places a group by where the vehicles go. Nodes without a radio need no place.
func (l *loader) countedNodes(group int, vehicles []geo.Track) ([]geo.Track, error) {
	g := &l.Groups[group]
	if len(g.Radios) == 0 {
		return numbered(g.Count), nil
	}
	if !slices.ContainsFunc(vehicles, hasPosition) {
		return nil, settings.Errorf(keyPath("groups", group, "count"),
			"there are no tracks to place these nodes by%s; list their places with at or latlon", l.whyNoTracks())
	}
	if g.Place == "grid" {
		return l.standingAt(onGrid(l.areaFor(g, vehicles), g.Count, l.projection)), nil
	}

	radios, err := l.radiosOf(group)
	if err != nil {
		return nil, err
	}
	reach := l.spacingOn(radios)
	return l.standingAt(busiest(l.spotsFor(g, vehicles, reach), g.Count, reach)), nil
}

func (l *loader) whyNoTracks() string {
	i := slices.IndexFunc(l.sourceOf, (*source).isLog)
	if i < 0 {
		return ""
	}
	return fmt.Sprintf(", since the trace of %s is a request log, which belongs under [[requests]] as its log", l.groupInWords(i))
}

// spacingOn is the range by which nodes are placed: that of their farthest radio.
// But an assumed cellular link spans the area, and would take the units away from the traffic.
func (l *loader) spacingOn(radios []int) geo.Metres {
	var ofAll, ofDirect geo.Metres
	for _, i := range radios {
		radio := &l.Radios[i]
		ofAll = max(ofAll, l.spacingOf(radio))
		if !isCellular(*radio) {
			ofDirect = max(ofDirect, l.spacingOf(radio))
		}
	}
	if areAssumed := len(l.written.Radios) == 0; areAssumed && ofDirect > 0 {
		return ofDirect
	}
	return ofAll
}

// onGrid puts nodes at the centres of equal cells over the vehicles' area.
func onGrid(area orb.Bound, count int, projection *geo.Projection) []geo.Point {
	width := area.Right() - area.Left()
	height := area.Top() - area.Bottom()
	columns := int(math.Ceil(math.Sqrt(float64(count))))
	rows := (count-1)/columns + 1

	places := make([]geo.Point, count)
	for i := range places {
		column := float64(i % columns)
		row := float64(i / columns)
		places[i].X = area.Left() + width*(column+0.5)/float64(columns)
		places[i].Y = area.Bottom() + height*(row+0.5)/float64(rows)
		if projection != nil {
			places[i] = projection.Project(projection.Unproject(places[i])) // down to the ground
		}
	}
	return places
}

// busiest puts nodes in the cells, one range wide, where vehicles spend most
// time. It keeps them two ranges apart, and halves that whenever it runs out of cells.
func busiest(spots []spot, count int, reach geo.Metres) []geo.Point {
	var places []geo.Point
	for apart := 2 * reach; len(places) < count; apart /= 2 {
		keepsApart := apart > reach/8 // below this, nodes may share a spot
		for _, s := range spots {
			if len(places) == count {
				break
			}
			isNear := func(place geo.Point) bool { return place.Distance(s.centre) < apart }
			if keepsApart && slices.ContainsFunc(places, isNear) {
				continue
			}
			places = append(places, s.centre)
		}
	}
	return places
}

// A spot is a cell that vehicles pass through.
type spot struct {
	// centre is the mean place of its visits.
	centre geo.Point
	visits int
}

// spotsByVisits returns the cells that vehicles visit, the busiest first.
func spotsByVisits(vehicles []geo.Track, side geo.Metres) []spot {
	const mostSamples = 200_000
	var present geo.Seconds
	for _, t := range vehicles {
		present += timePresent(t)
	}
	step := max(1, present/mostSamples)

	var spots []spot
	cellOf := geo.GridCells(side)
	spotOf := map[geo.Cell]int{}
	for _, t := range vehicles {
		for _, place := range t.Samples(step) {
			cell := cellOf(place)
			i, found := spotOf[cell]
			if !found {
				i = len(spots)
				spotOf[cell] = i
				spots = append(spots, spot{})
			}
			s := &spots[i]
			s.visits++
			s.centre = s.centre.Towards(place, 1/float64(s.visits))
		}
	}
	slices.SortStableFunc(spots, func(a, b spot) int { return b.visits - a.visits })
	return spots
}
