package workload

import (
	"fmt"
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// A Grid divides the ground: into the tiles of a web map if there is a Projection, and otherwise into squares.
type Grid struct {
	Zoom       int
	Side       geo.Metres
	Projection *geo.Projection
}

// A Cell is a tile or a square. A tile's Y counts southwards.
type Cell struct{ X, Y int64 }

// tilesAround is the number that go round the globe.
func (g *Grid) tilesAround() float64 { return math.Ldexp(1, g.Zoom) }

// Width is that of a cell, about the middle of the tracks.
func (g *Grid) Width() geo.Metres {
	if g.Projection == nil {
		return g.Side
	}
	const equator = 40_075_017
	return geo.Metres(equator * math.Cos(mappedLatitude(g.Projection.Origin())) / g.tilesAround())
}

// mappedLatitude is in radians. A web map ends short of the poles.
func mappedLatitude(place geo.LatLon) float64 {
	const edge = 85.05112
	return max(-edge, min(place.Lat, edge)) * math.Pi / 180
}

// A spot is a place in widths of a cell, so that its whole parts are its cell.
type spot struct{ x, y float64 }

func (s spot) cell() Cell { return Cell{X: int64(math.Floor(s.x)), Y: int64(math.Floor(s.y))} }

// locate is Web Mercator. The package orb/maptile has it too, but would bring a MongoDB driver with it.
func (g *Grid) locate(p geo.Point) spot {
	if g.Projection == nil {
		return spot{x: p.X / float64(g.Side), y: p.Y / float64(g.Side)}
	}
	place := g.Projection.Unproject(p)
	north := math.Atanh(math.Sin(mappedLatitude(place)))
	return spot{x: (0.5 + place.Lon/360) * g.tilesAround(), y: (0.5 - north/(2*math.Pi)) * g.tilesAround()}
}

// near takes a spot round the globe, if that brings it nearer to another across the antimeridian.
func (g *Grid) near(s, other spot) spot {
	if g.Projection != nil {
		s.x -= g.tilesAround() * math.Round((s.x-other.x)/g.tilesAround())
	}
	return s
}

// wrapped undoes what near does.
func (g *Grid) wrapped(c Cell) Cell {
	if g.Projection != nil {
		c.X &= 1<<g.Zoom - 1
	}
	return c
}

func (g *Grid) label(c Cell) string {
	if g.Projection == nil {
		return fmt.Sprintf("%d.%d", c.X, c.Y)
	}
	return fmt.Sprintf("%d.%d.%d", g.Zoom, c.X, c.Y)
}

// A stay is an unbroken time in one cell.
type stay struct {
	cell        Cell
	from, until ndncache.Time
}

// staysOn returns the cells that a path goes through, in order. One that it only touches is left out.
func (g *Grid) staysOn(path geo.Path) []stay {
	here := g.locate(path[0].Point)
	stays := []stay{{cell: g.wrapped(here.cell()), from: event.TimeAt(path.Start())}}
	for i := 1; i < len(path); i++ {
		from, to := path[i-1], path[i]
		steps := g.stepsBetween(from.Point, to.Point)
		for step := range steps {
			next := g.near(g.locate(pointAt(from.Point, to.Point, step+1, steps)), here)
			crossBorders(here, next, func(share float64, into Cell) {
				at := from.T + (to.T-from.T)*geo.Seconds((float64(step)+share)/float64(steps))
				stays = entering(stays, g.wrapped(into), event.TimeAt(at))
			})
			here = next
		}
	}

	end := event.TimeAt(path.End())
	if last := len(stays) - 1; last > 0 && stays[last].from >= end {
		stays = stays[:last]
	}
	stays[len(stays)-1].until = end
	return stays
}

// stepsBetween cuts a leg so short that it is straight on the map as well as on the ground.
func (g *Grid) stepsBetween(from, to geo.Point) int {
	const straightFor = 1000
	if g.Projection == nil {
		return 1
	}
	return 1 + int(from.Distance(to)/straightFor)
}

// pointAt gives the end of the last step exactly, so that a waypoint on a border has one cell.
func pointAt(from, to geo.Point, step, steps int) geo.Point {
	if step == steps {
		return to
	}
	return from.Towards(to, float64(step)/float64(steps))
}

// entering ends the last stay and begins another.
func entering(stays []stay, cell Cell, at ndncache.Time) []stay {
	last := &stays[len(stays)-1]
	if wasOnlyTouched := at <= last.from; wasOnlyTouched {
		stays = stays[:len(stays)-1]
	} else {
		last.until = at
	}
	if isBack := len(stays) > 0 && stays[len(stays)-1].cell == cell; isBack {
		return stays
	}
	return append(stays, stay{cell: cell, from: at})
}

// crossBorders tells of each cell that a straight line enters, and at what share of its length.
func crossBorders(from, to spot, enter func(share float64, into Cell)) {
	cell, last := from.cell(), to.cell()
	for cell != last {
		nextX, shareX := nextBorder(from.x, to.x, cell.X, last.X)
		nextY, shareY := nextBorder(from.y, to.y, cell.Y, last.Y)
		if shareX <= shareY {
			cell.X = nextX
		} else {
			cell.Y = nextY
		}
		enter(min(shareX, shareY), cell)
	}
}

// nextBorder is along one axis. The share is infinite if the line has reached its last column or row.
func nextBorder(from, to float64, cell, last int64) (next int64, share float64) {
	switch {
	case cell < last:
		return cell + 1, (float64(cell+1) - from) / (to - from)
	case cell > last:
		return cell - 1, (float64(cell) - from) / (to - from)
	}
	return cell, math.Inf(1)
}
