package geo

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A box bounds a node's motion in one slice of time, with half the range added
// on each side. Two nodes can be in range only if their boxes overlap.
type box struct{ left, right, bottom, top float32 }

func newBox(low, high Point, margin float64) box {
	// The extra margin outweighs the rounding to single precision.
	const absolute, relative = 1e-3, 2e-7
	magnitude := math.Abs(low.X) + math.Abs(high.X) + math.Abs(low.Y) + math.Abs(high.Y) + margin
	margin += absolute + relative*magnitude
	return box{
		left:   float32(low.X - margin),
		right:  float32(high.X + margin),
		bottom: float32(low.Y - margin),
		top:    float32(high.Y + margin),
	}
}

// signBit is the place of the sign in 32 bits.
const signBit = 31

// apart is 1 if the boxes do not overlap, else 0. It has no branch to mispredict:
// where there is a gap, one of the four differences is negative.
func (a *box) apart(b *box) uint32 {
	across := math.Float32bits(a.right-b.left) | math.Float32bits(b.right-a.left)
	along := math.Float32bits(a.top-b.bottom) | math.Float32bits(b.top-a.bottom)
	return (across | along) >> signBit
}

// A grid finds the boxes that overlap. It wraps round at its edges, so its
// size follows the number of boxes however far apart they lie.
type grid struct {
	side   float64 // of a cell
	covers []cover // by box; empty for a wide one
	wide   []int32 // boxes that cover too many cells to be filed
	starts []int32 // by cell: its first place in filed
	filed  []filing
	batch  []pair

	// at is where the latest batch ended. The counts catch up only when the share tried is asked for.
	at         position
	tried, all pairCount
}

// A pair is the indexes of two boxes, and so of two movers.
type pair struct{ a, b int32 }

// A cover is the range of cells under a box.
type cover struct{ column, row, columns, rows int32 }

// A filing is a box in one of the cells that it covers.
type filing struct {
	box
	index int32
	// inner has a bit for each axis on which the cell is not the box's first.
	// Of the cells that two boxes share, exactly one has no such bit in common.
	inner uint32
}

const (
	widestCover = 8
	leastShift  = 4  // the grid is at least twice the widest cover
	fewBoxes    = 32 // below this, trying every pair is quicker
	batchSize   = 1024
)

// A torus numbers the cells of a square of side 1<<shift, which wraps round.
type torus struct {
	shift int
	mask  int32
}

func torusFor(boxes int) torus {
	shift := max(leastShift, (bits.Len(uint(boxes))+1)/2)
	return torus{shift: shift, mask: (1 << shift) - 1}
}

func (t torus) cells() int { return 1 << (2 * t.shift) }

func (t torus) cell(column, row int32) int32 {
	return ((row & t.mask) << t.shift) + (column & t.mask)
}

// pairs passes each overlapping pair to use, once, in batches, until use fails.
func (g *grid) pairs(boxes []box, use func([]pair) error) error {
	g.file(boxes)
	g.at = position{}
	g.tried = pairCount{}
	g.all = pairCount{}

	// One box can add a pair for every other before a full batch is noticed.
	g.batch = slices.Grow(g.batch[:0], batchSize+len(boxes))
	count, err := g.pairFiled(use)
	if err != nil {
		return err
	}
	count, err = g.pairWide(boxes, count, use)
	if err != nil {
		return err
	}
	return use(g.batch[:count])
}

// pairFiled pairs the boxes within each cell. It returns the number of pairs that it leaves in the batch.
func (g *grid) pairFiled(use func([]pair) error) (count uint32, err error) {
	batch := g.batch[:cap(g.batch)]
	for cell := 1; cell < len(g.starts); cell++ {
		mates := g.filed[g.starts[cell-1]:g.starts[cell]]
		partners := orderCrowd(mates)
		for i := 1; i < len(mates); i++ {
			a := mates[i]
			for j := range mates[:min(i, partners[a.inner])] {
				// To spare a branch, every pair is written, and kept only if nothing is against it.
				b := &mates[j]
				batch[count] = pair{a: a.index, b: b.index}
				against := a.apart(&b.box) | (a.inner & b.inner)
				count += (against - 1) >> signBit
			}
			if count >= batchSize {
				g.at.filed = int(g.starts[cell-1]) + i + 1
				if err := use(batch[:count]); err != nil {
					return 0, err
				}
				count = 0
			}
		}
	}
	g.at.filed = len(g.filed)
	return count, nil
}

// orderCrowd returns, by a filing's inner bits, how many of a cell's first filings it need be tried against.
// A crowd lies in several cells, and only one reports its pairs. In order of those bits, the others pass over them.
func orderCrowd(mates []filing) (partners [4]int) {
	const crowd = 256
	all := len(mates)
	if all < crowd {
		return [4]int{all, all, all, all}
	}
	slices.SortStableFunc(mates, func(a, b filing) int { return cmp.Compare(a.inner, b.inner) })
	var counts [4]int
	for i := range mates {
		counts[mates[i].inner]++
	}
	return [4]int{0b00: all, 0b01: counts[0b00], 0b10: counts[0b00] + counts[0b01], 0b11: counts[0b00]}
}

// pairWide tries each wide box against all. It takes and returns the number of pairs in the batch.
func (g *grid) pairWide(boxes []box, count uint32, use func([]pair) error) (uint32, error) {
	batch := g.batch[:cap(g.batch)]
	for _, wide := range g.wide {
		for other := range int32(len(boxes)) {
			if boxes[wide].apart(&boxes[other]) != 0 {
				continue
			}
			// Of two wide boxes, the later reports the pair.
			if other < wide || g.isFiled(other) {
				batch[count] = pair{a: wide, b: other}
				count++
			}
		}
		g.at.wide++
		if count >= batchSize {
			if err := use(batch[:count]); err != nil {
				return 0, err
			}
			count = 0
		}
	}
	return count, nil
}

func (g *grid) isFiled(index int32) bool { return g.covers[index].columns > 0 }

// file sorts the boxes into cells by counting.
func (g *grid) file(boxes []box) {
	g.covers = g.covers[:0]
	g.wide = g.wide[:0]
	g.starts = g.starts[:0]
	if len(boxes) < fewBoxes {
		for i := range boxes {
			g.addWide(i)
		}
		return
	}

	t := torusFor(len(boxes))
	g.count(boxes, t)
	for cell := 1; cell < len(g.starts); cell++ {
		g.starts[cell] += g.starts[cell-1]
	}
	g.deal(boxes, t)
}

func (g *grid) addWide(index int) {
	g.covers = append(g.covers, cover{})
	g.wide = append(g.wide, int32(index))
}

// count finds the covers, and counts each cell's boxes two places on in starts.
// Summing the counts brings a cell's start one place back, and dealing its boxes one more.
func (g *grid) count(boxes []box, t torus) {
	g.starts = append(g.starts, make([]int32, t.cells()+2)...)
	cellsPerMetre := 1 / g.side
	cellOf := func(x float32) int64 {
		return int64(math.Floor(float64(x) * cellsPerMetre))
	}

	for i, b := range boxes {
		column, row := cellOf(b.left), cellOf(b.bottom)
		columns := cellOf(b.right) - column + 1
		rows := cellOf(b.top) - row + 1
		if max(columns, rows) > widestCover {
			g.addWide(i)
			continue
		}

		c := cover{
			column:  int32(column) & t.mask,
			row:     int32(row) & t.mask,
			columns: int32(columns),
			rows:    int32(rows),
		}
		g.covers = append(g.covers, c)
		for y := range c.rows {
			for x := range c.columns {
				g.starts[t.cell(c.column+x, c.row+y)+2]++
			}
		}
	}
}

// deal files each box in every cell of its cover.
func (g *grid) deal(boxes []box, t torus) {
	total := int(g.starts[len(g.starts)-1])
	g.filed = slices.Grow(g.filed[:0], total)[:total]
	for i, c := range g.covers {
		for y := range c.rows {
			for x := range c.columns {
				inner := min(x, 1) | (min(y, 1) << 1)
				next := &g.starts[t.cell(c.column+x, c.row+y)+1]
				g.filed[*next] = filing{box: boxes[i], index: int32(i), inner: uint32(inner)}
				*next++
			}
		}
	}
}
