package geo

import (
	"math"
	"math/bits"
	"slices"
)

// A box bounds a node's motion in one slice of time, with half the range added
// on each side. Two nodes can be in range only if their boxes overlap.
type box struct{ left, right, bottom, top float32 }

func newBox(low, high Point, margin float64) box {
	// The extra margin outweighs the rounding to single precision.
	margin += 1e-3 + 2e-7*(math.Abs(low.X)+math.Abs(high.X)+math.Abs(low.Y)+math.Abs(high.Y)+margin)
	return box{float32(low.X - margin), float32(high.X + margin), float32(low.Y - margin), float32(high.Y + margin)}
}

// apart is 1 if the boxes do not overlap, else 0. It has no branch to mispredict.
func (a *box) apart(b *box) uint32 {
	return (math.Float32bits(a.right-b.left) | math.Float32bits(b.right-a.left) |
		math.Float32bits(a.top-b.bottom) | math.Float32bits(b.top-a.bottom)) >> 31
}

// A grid finds the boxes that overlap. It wraps round at its edges, so its
// size follows the number of boxes however far apart they lie.
type grid struct {
	side   float64 // of a cell
	covers []cover
	wide   []int32 // boxes that cover too many cells to be filed
	starts []int32
	filed  []filing
	batch  [][2]int32
}

// A cover is the range of cells under a box.
type cover struct{ column, row, columns, rows int32 }

type filing struct {
	box
	index int32
	// inner has a bit for each axis on which the cell is not the box's first.
	// Of the cells that two boxes share, exactly one has no such bit in common.
	inner uint32
}

const (
	widestCover = 8
	fewBoxes    = 32 // below this, trying every pair is quicker
	batchSize   = 1024
)

// pairs passes each overlapping pair to use, once, in batches.
func (g *grid) pairs(boxes []box, use func([][2]int32)) {
	g.file(boxes)
	g.batch = slices.Grow(g.batch[:0], batchSize+len(boxes))
	batch, count := g.batch[:cap(g.batch)], uint32(0)
	for cell := 1; cell < len(g.starts); cell++ {
		mates := g.filed[g.starts[cell-1]:g.starts[cell]]
		for i := 1; i < len(mates); i++ {
			a := mates[i]
			for j := range mates[:i] {
				b := &mates[j]
				batch[count] = [2]int32{a.index, b.index}
				count += ((a.apart(&b.box) | a.inner&b.inner) - 1) >> 31
			}
			if count >= batchSize {
				use(batch[:count])
				count = 0
			}
		}
	}
	for _, i := range g.wide {
		for j := range int32(len(boxes)) {
			if boxes[i].apart(&boxes[j]) == 0 && (j < i || g.covers[j].columns > 0) {
				batch[count] = [2]int32{i, j}
				count++
			}
		}
		if count >= batchSize {
			use(batch[:count])
			count = 0
		}
	}
	use(batch[:count])
}

// file sorts the boxes into cells by counting.
func (g *grid) file(boxes []box) {
	g.covers, g.wide, g.starts = g.covers[:0], g.wide[:0], g.starts[:0]
	shift := max(4, (bits.Len(uint(len(boxes)))+1)/2) // the grid is at least twice the widest cover
	mask, scale := int32(1)<<shift-1, 1/g.side
	if len(boxes) >= fewBoxes {
		g.starts = append(g.starts, make([]int32, 1<<(2*shift)+2)...)
	}
	cellOf := func(x float32) int64 { return int64(math.Floor(float64(x) * scale)) }
	for i, b := range boxes {
		column, row := cellOf(b.left), cellOf(b.bottom)
		columns, rows := cellOf(b.right)-column+1, cellOf(b.top)-row+1
		if max(columns, rows) > widestCover || len(boxes) < fewBoxes {
			g.covers, g.wide = append(g.covers, cover{}), append(g.wide, int32(i))
			continue
		}
		c := cover{int32(column) & mask, int32(row) & mask, int32(columns), int32(rows)}
		g.covers = append(g.covers, c)
		for y := range c.rows {
			for x := range c.columns {
				g.starts[(c.row+y)&mask<<shift+(c.column+x)&mask+2]++
			}
		}
	}
	if len(g.starts) == 0 {
		return
	}
	for cell := 1; cell < len(g.starts); cell++ {
		g.starts[cell] += g.starts[cell-1]
	}
	total := int(g.starts[len(g.starts)-1])
	g.filed = slices.Grow(g.filed[:0], total)[:total]
	for i, c := range g.covers {
		for y := range c.rows {
			for x := range c.columns {
				next := &g.starts[(c.row+y)&mask<<shift+(c.column+x)&mask+1]
				g.filed[*next] = filing{boxes[i], int32(i), uint32(min(x, 1) | min(y, 1)<<1)}
				*next++
			}
		}
	}
}
