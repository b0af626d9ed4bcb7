package geo

import (
	"fmt"
	"math"

	"github.com/golang/geo/s2"
)

// A Cell is one piece of a division of the ground.
type Cell uint64

// Cells divides the ground: it returns the cell that a point is in.
type Cells func(Point) Cell

// GridCells divides the X-Y plane into squares of the given side.
func GridCells(side Metres) Cells {
	return func(p Point) Cell {
		column := int64(math.Floor(p.X / float64(side)))
		row := int64(math.Floor(p.Y / float64(side)))
		return Cell(uint32(column))<<32 | Cell(uint32(row))
	}
}

// GlobeCells divides the globe into the S2 cells whose side is nearest the
// given one. It serves tracks that reach beyond [FlatWithin].
func GlobeCells(projection *Projection, side Metres) Cells {
	level := s2.AvgEdgeMetric.ClosestLevel(float64(side) / earthRadius)
	return func(p Point) Cell {
		leaf := s2.CellFromPoint(projection.onSphere(p)).ID()
		return Cell(leaf.Parent(level))
	}
}

// A Density holds, for each cell and window of time, the share of all the
// nodes that were seen there.
type Density struct {
	cells  Cells
	window Seconds
	seen   map[cellWindow]int
	nodes  int
}

type cellWindow struct {
	cell   Cell
	window int64
}

// NewDensity surveys the tracks, looking at each node sixty times a window.
// Windows start at multiples of their length, which must be above 0.
func NewDensity(tracks []Track, cells Cells, window Seconds) (*Density, error) {
	if window <= 0 || math.IsNaN(float64(window)) {
		return nil, fmt.Errorf("window of %v s is not above 0", window)
	}

	const looksPerWindow = 60
	d := &Density{cells: cells, window: window, seen: map[cellWindow]int{}, nodes: len(tracks)}
	visited := map[cellWindow]bool{}
	for _, track := range tracks {
		clear(visited)
		for t, place := range track.Samples(window / looksPerWindow) {
			if key := d.key(t, place); !visited[key] {
				visited[key] = true
				d.seen[key]++
			}
		}
	}
	return d, nil
}

func (d *Density) key(t Seconds, place Point) cellWindow {
	return cellWindow{
		cell:   d.cells(place),
		window: int64(math.Floor(float64(t / d.window))),
	}
}

// At returns the share, from 0 to 1, for a time and place.
func (d *Density) At(t Seconds, place Point) float64 {
	seen := d.seen[d.key(t, place)]
	return float64(seen) / float64(max(1, d.nodes))
}
