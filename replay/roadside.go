package replay

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
)

// moveToTheRoad is for counted nodes, whose places are means over an area, and so mostly among the houses.
func (l *loader) moveToTheRoad() {
	var nearest func(geo.Point) geo.Point
	var where string
	switch grid := l.streetGrid(); {
	case l.city != nil:
		nearest = l.roadNear(sampleOfFixes(movingTracks(&l.world)))
		where = "place outdoors where a vehicle was"
	case grid != nil:
		nearest = grid.crossingNear
		where = "crossing"
	default:
		return
	}

	moved := 0
	for i := range l.world.Nodes {
		n := &l.world.Nodes[i]
		if l.Groups[n.Group].Count == 0 || !n.HasPosition() {
			continue
		}
		place := n.Track.Paths[0][0].Point
		if road := nearest(place); road != place {
			n.Track = geo.Fixed(n.Track.ID, road, 0, l.span)
			moved++
		}
	}
	if moved > 0 {
		l.assume("for the buildings' sake, %s moved to the nearest %s", text.Counted(moved, "counted node"), where)
	}
}

func (g *streetGrid) crossingNear(p geo.Point) geo.Point {
	step := float64(g.spacing)
	snap := func(x float64) float64 { return step * max(0, min(math.Round(x/step), float64(g.blocks))) }
	return geo.Point{X: snap(p.X), Y: snap(p.Y)}
}

// roadNear returns a function that leaves a place as it is, if its buildings are not known or no fix is near.
func (l *loader) roadNear(fixes []geo.Point) func(geo.Point) geo.Point {
	const farthestMove geo.Metres = 200
	return func(p geo.Point) geo.Point {
		if !l.city.Covers(p) {
			return p
		}
		best, least := p, farthestMove
		for _, fix := range fixes {
			if d := fix.Distance(p); d < least && !l.city.Holds(fix) {
				best, least = fix, d
			}
		}
		return best
	}
}

// sampleOfFixes takes waypoints, since between them a track cuts corners.
func sampleOfFixes(tracks []geo.Track) (fixes []geo.Point) {
	const most = 50_000
	all := 0
	for _, t := range tracks {
		all += waypointsIn(t)
	}
	stride, seen := all/most+1, 0
	for _, t := range tracks {
		for _, path := range t.Paths {
			for _, w := range path {
				if seen%stride == 0 {
					fixes = append(fixes, w.Point)
				}
				seen++
			}
		}
	}
	return fixes
}
