package buildings

import (
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// A lattice cuts an area into square cells, which are numbered row by row.
type lattice struct {
	area orb.Bound
	// perMetre is 1 / side.
	side, perMetre float64
	columns, rows  int
}

// newLattice takes a larger side than is asked for, if there would be more than so many cells.
func newLattice(area orb.Bound, side, mostCells float64) lattice {
	width := area.Right() - area.Left()
	height := area.Top() - area.Bottom()
	for (width/side+1)*(height/side+1) > mostCells {
		side *= 2
	}
	return lattice{area: area, side: side, perMetre: 1 / side, columns: int(width/side) + 1, rows: int(height/side) + 1}
}

// columnOf and rowOf give the nearest one for a place outside.
func (l *lattice) columnOf(x float64) int {
	return max(0, min(int((x-l.area.Min[0])*l.perMetre), l.columns-1))
}
func (l *lattice) rowOf(y float64) int {
	return max(0, min(int((y-l.area.Min[1])*l.perMetre), l.rows-1))
}

// A patch is a rectangle of cells, ends included.
type patch struct{ left, right, bottom, top int32 }

func (l *lattice) patchOf(box orb.Bound) patch {
	return patch{
		left:   int32(l.columnOf(box.Left())),
		right:  int32(l.columnOf(box.Right())),
		bottom: int32(l.rowOf(box.Bottom())),
		top:    int32(l.rowOf(box.Top())),
	}
}

func (p patch) cells() int { return int(p.right-p.left+1) * int(p.top-p.bottom+1) }

func (p patch) has(column, row int) bool {
	return int(p.left) <= column && column <= int(p.right) && int(p.bottom) <= row && row <= int(p.top)
}

func (l *lattice) cellsOf(p patch) iter.Seq[int] {
	return func(yield func(int) bool) {
		for row := int(p.bottom); row <= int(p.top); row++ {
			for column := int(p.left); column <= int(p.right); column++ {
				if !yield(row*l.columns + column) {
					return
				}
			}
		}
	}
}

// A grid lists each building in every cell that its box touches. A line is followed from
// cell to cell, so in a dense city the search ends at the first few, however long the line.
type grid struct {
	lattice
	patches []patch // by building
	// Those of a cell are listed[starts[cell]:starts[cell+1]].
	starts, listed []int32
}

func newGrid(all []building, area orb.Bound) grid {
	const (
		usualSide = 40 // metres: a little more than a house
		mostCells = 4e6
		// Cells are made larger if huge outlines would be listed too often.
		mostListingsEach = 16
	)
	g := grid{patches: make([]patch, len(all))}
	for side := float64(usualSide); ; side = 2 * g.side {
		g.lattice = newLattice(area, side, mostCells)
		listings := 0
		for i := range all {
			g.patches[i] = g.patchOf(all[i].box)
			listings += g.patches[i].cells()
		}
		if listings <= mostCells+mostListingsEach*len(all) {
			g.list()
			return g
		}
	}
}

// list is a counting sort by cell.
func (g *grid) list() {
	cells := g.columns * g.rows
	g.starts = make([]int32, cells+1)
	for _, p := range g.patches {
		for cell := range g.cellsOf(p) {
			g.starts[cell+1]++
		}
	}
	for cell := range cells {
		g.starts[cell+1] += g.starts[cell]
	}

	g.listed = make([]int32, g.starts[cells])
	next := slices.Clone(g.starts)
	for building, p := range g.patches {
		for cell := range g.cellsOf(p) {
			g.listed[next[cell]] = int32(building)
			next[cell]++
		}
	}
}

// along yields, once each, the buildings of the cells that a line passes through.
func (g *grid) along(l *line) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		w, isInside := g.walkOf(l)
		if !isInside {
			return
		}
		lastColumn, lastRow := -1, -1
		for {
			cell := w.row*g.columns + w.column
			for _, building := range g.listed[g.starts[cell]:g.starts[cell+1]] {
				// A line does not come back to a patch that it has left.
				isNew := !g.patches[building].has(lastColumn, lastRow)
				if isNew && !yield(building) {
					return
				}
			}
			if w.column == w.endColumn && w.row == w.endRow {
				return
			}
			lastColumn, lastRow = w.column, w.row
			w.step()
		}
	}
}

// A walk goes through the cells of a line, as Amanatides and Woo's does. No line runs westwards.
type walk struct {
	column, row, endColumn, endRow int
	rowStep                        int
	// These are shares of the line: where it enters the next column and row, and how much crosses one.
	nextColumn, nextRow, perColumn, perRow float64
}

func (w *walk) step() {
	entersColumn := w.row == w.endRow || w.column != w.endColumn && w.nextColumn < w.nextRow
	if entersColumn {
		w.column++
		w.nextColumn += w.perColumn
	} else {
		w.row += w.rowStep
		w.nextRow += w.perRow
	}
}

// walkOf returns the walk along the part of a line that is within the lattice, if any is.
func (l *lattice) walkOf(ray *line) (w walk, isInside bool) {
	fromX, toX := sharesBetween(ray.x, ray.dx, l.area.Min[0], l.area.Max[0])
	fromY, toY := sharesBetween(ray.y, ray.dy, l.area.Min[1], l.area.Max[1])
	from := max(0, fromX, fromY)
	to := min(1, toX, toY)
	if from > to {
		return w, false
	}

	w = walk{
		column:    l.columnOf(ray.x + from*ray.dx),
		row:       l.rowOf(ray.y + from*ray.dy),
		endColumn: l.columnOf(ray.x + to*ray.dx),
		endRow:    l.rowOf(ray.y + to*ray.dy),
		rowStep:   1,
		perColumn: l.side / ray.dx,
		perRow:    l.side / math.Abs(ray.dy),
	}
	nextEdge := w.row + 1
	if ray.dy < 0 {
		w.rowStep = -1
		nextEdge = w.row
	}
	w.nextColumn = (l.area.Min[0] + float64(w.column+1)*l.side - ray.x) / ray.dx
	w.nextRow = (l.area.Min[1] + float64(nextEdge)*l.side - ray.y) / ray.dy
	return w, true
}

// sharesBetween returns the shares of a step for which one coordinate is from least to most.
func sharesBetween(start, step, least, most float64) (from, to float64) {
	switch {
	case step > 0:
		return (least - start) / step, (most - start) / step
	case step < 0:
		return (most - start) / step, (least - start) / step
	case least <= start && start <= most:
		return 0, 1
	}
	return 1, 0
}
